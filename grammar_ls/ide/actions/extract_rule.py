"""Make the selected symbols or alternatives, or the group at the cursor, a rule."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule, offered
from grammar_ls.ide.locate import path_at
from grammar_ls.rewrite.engine.safety import Transform
from grammar_ls.rewrite.transforms.extract import extract_alternatives, extract_items
from grammar_ls.syntax.expressions import (
    Choice,
    Difference,
    Name,
    Node,
    Repeat,
    Sequence,
    Span,
    children,
)


@in_a_parser_rule
def extract_rule(context: ActionContext) -> Iterator[Action]:
    """Offered on a selection of whole items or alternatives, and on a cursor in a group."""
    selected = context.snapshot.tree.source(context.span)
    start = context.span[0] + len(selected) - len(selected.lstrip())
    span = (start, start + len(selected.strip()))
    path = path_at(context.rule.body, span[0])
    if any(isinstance(node, Name | Difference) for node in path[:-1]):
        return
    transform = _selection(context, path, span) if selected.strip() else _group(context, path)
    if transform:
        title = (
            "Extract the selection as a rule" if selected.strip() else "Extract the group as a rule"
        )
        yield from offered(context.propose(("extract", span), transform), title)


def _group(context: ActionContext, path: list[Node]) -> Transform | None:
    groups = [node for node in path[1:] if isinstance(node, Choice)]
    return partial(extract_items, rule=context.name, part=(groups[-1],)) if groups else None


def _selection(context: ActionContext, path: list[Node], span: Span) -> Transform | None:
    """The outermost run of whole alternatives or items that the selection is exactly."""
    for node in path:
        inside = [c for c in children(node) if span[0] <= c.span[0] and c.span[1] <= span[1]]
        if not inside or (inside[0].span[0], inside[-1].span[1]) != span:
            continue
        alternatives = [child.items for child in inside if isinstance(child, Sequence)]
        if len(alternatives) > 1:
            is_all = node is context.rule.body and len(alternatives) == len(children(node))
            return (
                None
                if is_all
                else partial(extract_alternatives, rule=context.name, part=alternatives)
            )
        rhs = tuple(child for child in inside if not isinstance(child, Sequence))
        if len(rhs) > 1 or (rhs and isinstance(rhs[0], Choice | Repeat)):
            return partial(extract_items, rule=context.name, part=rhs)
    return None
