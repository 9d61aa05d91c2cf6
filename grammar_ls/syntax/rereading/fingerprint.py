"""Whether two readings of a text agree in everything, spans and spellings included."""

from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass, replace
from functools import cache
from hashlib import blake2b
from typing import Any

from grammar_ls.syntax.expressions import Choice, Literal, Name, Node, Sequence, children, per_shape
from grammar_ls.syntax.tree import UNCOMPARED, Rule, SyntaxTree

_INNER = frozenset(("span", "arguments", "item", "kept", "removed", "subject"))
"""The fields of a node that are compared apart."""


def fingerprint(value: object) -> bytes:
    """A digest of a tree, or of a part of one, that is the same in every process."""
    return _digest(_plain(value))


def facts_of(value: Any) -> list[str]:
    """The fields of a tree or a node in which two readings can differ."""
    return _facts(value.__class__)


@cache
def _facts(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.init and field.metadata != UNCOMPARED]


def with_earlier_shapes(tree: SyntaxTree, earlier: SyntaxTree) -> SyntaxTree:
    """The tree, in which each rule that reads as before has its earlier `shape` object."""
    known = {earlier.source(rule.span): rule for rule in earlier.rules}
    rules = []
    for rule in tree.rules:
        # Taken out, since no two rules may share a shape.
        twin = known.pop(tree.source(rule.span), None)
        if twin and _shape_digest(twin.shape) == _shape_digest(rule.shape):
            drift = rule.drift + rule.shape.span[0] - twin.shape.span[0]
            rule = replace(rule, shape=twin.shape, drift=drift)
        rules.append(rule)
    return replace(tree, rules=tuple(rules))


def _plain(value: object) -> object:
    if isinstance(value, str | int):
        return value
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, Set):
        return sorted(ascii(_plain(item)) for item in value)
    if isinstance(value, Mapping):
        return _plain(list(value.items()))
    if isinstance(value, Rule):
        head = [getattr(value, name) for name in facts_of(value) if name not in ("shape", "drift")]
        return head, value.shape.span[0] + value.drift, _shape_digest(value.shape)
    if is_dataclass(value):
        return type(value).__name__, [_plain(getattr(value, name)) for name in facts_of(value)]
    return value


def _digest(plain: object) -> bytes:
    return blake2b(ascii(plain).encode(), digest_size=16).digest()


@per_shape
def _shape_digest(shape: Choice) -> bytes:
    """Spans count from the start of the shape, so that it may stand anywhere."""
    origin = shape.span[0]
    found: list[object] = []
    pending: list[Node] = [shape]
    for node in pending:
        found += (node.span[0] - origin, node.span[1] - origin)
        if type(node) is Name and not node.arguments:
            found += (node.name, node.spelling)
        elif type(node) is Literal:
            found += (node.ignores_case, node.text, node.spelling)
        elif type(node) is Sequence:
            found.append(len(node.items))
            pending += node.items
        elif type(node) is Choice:
            found.append(-len(node.alternatives))
            pending += node.alternatives
        else:
            own = [getattr(node, name) for name in node.__slots__ if name not in _INNER]
            found.append((type(node).__name__, len(children(node)), own))
            pending += children(node)
    return _digest(found)
