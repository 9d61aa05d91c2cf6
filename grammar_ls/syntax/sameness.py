"""Whether text that we wrote reads back as the rules that were meant.

Readers weigh evidence from the whole file, so even a space or a new name can change how distant
text is read. So rename, formatting, conversion and rewrites all read their result back, and ask
`misread_rules`. They differ in how much they leave to the writer, which is a `Likeness`.
"""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from enum import Enum, auto
from functools import partial

from grammar_ls.base import charsets
from grammar_ls.syntax.expressions import (
    Annotation,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Node,
    Prose,
    Repeat,
    Sequence,
    mapped,
    mapped_inside,
    walk,
)
from grammar_ls.syntax.tree import Rule, SyntaxTree

_Row = tuple[Hashable, ...]
"""A sequence in canonical form. A choice in it is a frozenset of rows."""


class Likeness(Enum):
    """How alike two bodies must be to count as the same."""

    EXACT = auto()
    """Node for node, for text that was only moved."""
    MEANING = auto()
    """Brackets and the order of alternatives aside: `a [b]` is `a (ε | b)`."""
    SYMBOLS = auto()
    """The same names and strings, where the writer may unroll `a+` to `a {a}`."""


def misread_rules[Key: Hashable](
    meant: Iterable[tuple[Key, Choice]], found: Mapping[Key, Choice], likeness: Likeness
) -> list[Key]:
    """The keys, usually rule names, whose bodies were not found as they were meant."""
    return [
        key
        for key, body in meant
        if key not in found or _canonical(body, likeness) != _canonical(found[key], likeness)
    ]


def bodies(tree: SyntaxTree) -> dict[str, Choice]:
    """For each name, the alternatives of all its definitions."""
    return {
        name: Choice(tuple(one for rule in rules for one in rule.shape.alternatives))
        for name, rules in tree.definitions.items()
    }


def reads_the_same(
    old: SyntaxTree, new: SyntaxTree, renamed: Mapping[str, str] | None = None
) -> bool:
    """Whether two files have the same rules and declarations, once `old` has been `renamed`."""
    names = renamed or {}
    return (
        len(old.rules) == len(new.rules)
        and _outside_rules(old, names) == _outside_rules(new, {})
        and not changed_rules(old, new, names)
    )


def changed_rules(old: SyntaxTree, new: SyntaxTree, renamed: Mapping[str, str]) -> list[Rule]:
    """The old rules in whose place the new tree has something else."""
    meant, found = [], {}
    for rule, other in zip(old.rules, new.rules, strict=False):
        # Formatting leaves most bodies equal, and those need not be copied.
        is_untouched = not (renamed or rule.parameters) and rule.shape == other.shape
        meant.append((rule, rule.shape if is_untouched else _body(rule, renamed)))
        if _head(rule, renamed) == _head(other, {}):
            found[rule] = rule.shape if is_untouched else _body(other, {})
    return misread_rules(meant, found, Likeness.EXACT)


def _head(rule: Rule, renamed: Mapping[str, str]) -> Hashable:
    marks = (rule.lexical, rule.fragment, rule.priority, rule.mode, rule.broken)
    return renamed.get(rule.name, rule.name), len(rule.parameters), marks


def _body(rule: Rule, renamed: Mapping[str, str]) -> Choice:
    # A parameter is known by its place, and hides any rule of its name.
    places = {name: f"#{place}" for place, name in enumerate(rule.parameters)}
    return mapped_inside(rule.shape, partial(_renamed, {**renamed, **places}))


def _outside_rules(tree: SyntaxTree, renamed: Mapping[str, str]) -> tuple[object, ...]:
    def symbols(nodes: Iterable[Expression]) -> list[Expression]:
        return [mapped(node, partial(_renamed, renamed)) for node in nodes]

    return (
        tree.notation,
        [error.kind for error in tree.errors],
        len(tree.comments),
        symbols([tree.start] if tree.start else []),
        set(symbols(tree.tokens)),
        symbols(tree.skipped),
        [(level.associativity, symbols(level.symbols)) for level in tree.precedence],
    )


def _renamed(names: Mapping[str, str], node: Expression) -> Expression:
    if isinstance(node, Name) and node.name in names:
        return replace(node, name=names[node.name])
    if isinstance(node, Annotation):
        # Its text may hold the name that has changed.
        subject = node.subject
        if isinstance(subject, Name):
            subject = Name(names.get(subject.name, subject.name))
        return Annotation(node.kind, "", subject=subject)
    return node


def _canonical(body: Choice, likeness: Likeness) -> object:
    """A value that is equal for bodies that are so alike."""
    match likeness:
        case Likeness.EXACT:
            return body
        case Likeness.MEANING:
            return _row(body)
        case Likeness.SYMBOLS:
            symbols = (node for node in walk(body) if isinstance(node, Name | Literal))
            return {node.name if isinstance(node, Name) else node.text for node in symbols}


def _row(node: Node) -> _Row:
    match node:
        case Sequence():
            return tuple(part for item in node.items for part in _row(item))
        case Choice():
            return _either(map(_row, node.alternatives))
        case Repeat(least=0, most=1):
            return _either([_row(node.item), ()])
        case Repeat():
            return ((_row(node.item), node.least, node.most),)
        case Difference():
            return (("-", _row(node.kept), _row(node.removed)),)
        case Annotation():
            return ()
        case Prose():
            return (Prose(" ".join(node.text.split())),)
    return (node,)


def _either(rows: Iterable[_Row]) -> _Row:
    """A choice of the rows, with inner choices opened and character sets joined."""
    found: set[_Row] = set()
    for row in rows:
        found |= row[0] if len(row) == 1 and isinstance(row[0], frozenset) else {row}
    sets = {row: row[0] for row in found if len(row) == 1 and isinstance(row[0], CharacterSet)}
    if sets:
        ranges = charsets.normalized(part for one in sets.values() for part in one.ranges)
        found = found - sets.keys() | {(CharacterSet(ranges),)}
    return found.pop() if len(found) == 1 else (frozenset(found),)
