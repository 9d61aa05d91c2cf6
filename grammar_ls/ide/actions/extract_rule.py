"""Make the selected symbols or alternatives, or the group at the cursor, a rule."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule, offered
from grammar_ls.ide.locate import path_at
from grammar_ls.rewrite.extract import extract_alternatives, extract_items
from grammar_ls.rewrite.safety import Step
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


@in_a_rule
def extract_rule(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    selected = site.snapshot.tree.source(site.span)
    start = site.span[0] + len(selected) - len(selected.lstrip())
    span = (start, start + len(selected.strip()))
    path = path_at(site.rule.body, span[0])
    if any(isinstance(node, Name | Difference) for node in path[:-1]):
        return
    step = _selection(site, path, span) if selected.strip() else _group(site, path)
    if step:
        what = "selection" if selected.strip() else "group"
        yield from offered(site.propose(("extract", span), step), f"Extract the {what} as a rule")


def _group(site: Site, path: list[Node]) -> Step | None:
    groups = [node for node in path[1:] if isinstance(node, Choice)]
    return partial(extract_items, rule=site.name, part=(groups[-1],)) if groups else None


def _selection(site: Site, path: list[Node], span: Span) -> Step | None:
    """The outermost run of whole alternatives or items that the selection is exactly."""
    for node in path:
        inside = [c for c in children(node) if span[0] <= c.span[0] and c.span[1] <= span[1]]
        if not inside or (inside[0].span[0], inside[-1].span[1]) != span:
            continue
        alternatives = [child.items for child in inside if isinstance(child, Sequence)]
        if len(alternatives) > 1:
            is_all = node is site.rule.body and len(alternatives) == len(children(node))
            return (
                None if is_all else partial(extract_alternatives, rule=site.name, part=alternatives)
            )
        items = tuple(child for child in inside if not isinstance(child, Sequence))
        if len(items) > 1 or (items and isinstance(items[0], Choice | Repeat)):
            return partial(extract_items, rule=site.name, part=items)
    return None
