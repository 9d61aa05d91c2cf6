"""Whether an edited text still reads as the grammar that it was.

Readers weigh evidence from the whole file, so even a space or a new name can change how distant
text is read. Edits that must keep the grammar are checked by reading their result back.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Difference,
    Name,
    Node,
    Repeat,
    Sequence,
    children,
    walk,
)
from grammar_ls.syntax.tree import Rule, SyntaxTree


def reads_the_same(
    old: SyntaxTree, new: SyntaxTree, renamed: Mapping[str, str] | None = None
) -> bool:
    """`renamed` gives the new name for an old one."""
    names = renamed or {}
    return (
        len(old.rules) == len(new.rules)
        and _outside_rules(old, names) == _outside_rules(new, {})
        and not changed_rules(old, new, names)
    )


def changed_rules(old: SyntaxTree, new: SyntaxTree, renamed: Mapping[str, str]) -> list[Rule]:
    """The old rules that the new tree does not have in their place."""
    return [
        rule
        for rule, other in zip(old.rules, new.rules, strict=False)
        if _essence(rule, renamed) != _essence(other, {})
    ]


def _essence(rule: Rule, renamed: Mapping[str, str]) -> tuple[object, ...]:
    # A parameter is known by its place, and hides any rule of its name.
    places = {name: f"#{place}" for place, name in enumerate(rule.parameters)}
    marks = (rule.lexical, rule.fragment, rule.priority, rule.mode, rule.broken, len(places))
    body = _flattened([rule.shape], {**renamed, **places})
    return renamed.get(rule.name, rule.name), marks, body


def _outside_rules(tree: SyntaxTree, renamed: Mapping[str, str]) -> tuple[object, ...]:
    return (
        tree.notation,
        [error.kind for error in tree.errors],
        len(tree.comments),
        _flattened([tree.start] if tree.start else [], renamed),
        {renamed.get(token.name, token.name) for token in tree.tokens},
        _flattened(tree.skipped, renamed),
        [(level.associativity, _flattened(level.symbols, renamed)) for level in tree.precedence],
    )


def _flattened(roots: Iterable[Node], renamed: Mapping[str, str]) -> list[object]:
    return [_label(node, renamed) for root in roots for node in walk(root)]


def _label(node: Node, renamed: Mapping[str, str]) -> object:
    """What the node is, apart from its children."""
    match node:
        case Name():
            return renamed.get(node.name, node.name), len(node.arguments)
        case Sequence() | Choice() | Difference():
            return type(node), len(children(node))
        case Repeat():
            return node.least, node.most, node.greedy
        case Annotation():
            # Its text may hold the name that has changed.
            return node.kind
    return node
