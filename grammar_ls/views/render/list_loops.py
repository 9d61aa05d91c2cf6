"""A list that is written by recursion, as the loop that books draw.

L → L , x | x      x (, x)*
R → + T R | ε      (+ T)*
L → x [, L]        x (, x)*
"""

from collections.abc import Iterable

from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Choice,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
    Symbol,
)

_Items = tuple[Expression, ...]
_EMPTY_GROUP = Choice((Sequence(()),))


def is_drawn(node: Node) -> bool:
    if isinstance(node, Annotation):
        return node.kind is AnnotationKind.PREDICATE
    return node != _EMPTY_GROUP


def as_loop(name: str, body: Choice) -> Choice | None:
    """The same language without the recursion. None if the rule is no list."""
    itself = Name(name)
    rows = [row for one in body.alternatives for row in _variants(_drawn(one), itself)]
    bases = [row for row in rows if itself not in (*row[:1], *row[-1:])]
    after = [row[1:] for row in rows if row[:1] == (itself,)]
    before = [row[:-1] for row in rows if row[-1:] == (itself,)]
    # With recursion at both ends, as in `E → E + E`, a loop would hide the ambiguity.
    if not bases or bool(after) == bool(before):
        return None
    steps = after or before
    items = _list(bases, steps, is_left=bool(after))
    if not items and after:
        items = (_choice(bases), Repeat(_choice(steps), 0, None))
    elif not items and (len(rows) == 2 or () in bases or max(map(len, steps)) == 1):
        # Any other right recursion is nesting, as in `stmt → while e do stmt | …`.
        items = (Repeat(_choice(steps), 0, None), _choice(bases))
    return Choice((Sequence(items),)) if items else None


def _drawn(alternative: Sequence) -> _Items:
    return tuple(filter(is_drawn, alternative.items))


def _variants(row: _Items, itself: Name) -> list[_Items]:
    """The row, with an option or a group written out if the recursion is at its outer end."""
    for end in (-1, 0) if row else ():
        node = row[end]
        is_option = isinstance(node, Repeat) and (node.least, node.most) == (0, 1)
        inner = node.item if isinstance(node, Repeat) and is_option else node
        group = inner if isinstance(inner, Choice) else _choice([(inner,)])
        ways = list(map(_drawn, group.alternatives))
        if any(way and way[end] == itself for way in ways):
            ways += [()] * is_option
            return [(*row[:-1], *way) if end else (*way, *row[1:]) for way in ways]
    return [row]


def _list(bases: list[_Items], steps: list[_Items], is_left: bool) -> _Items:
    """One loop through the elements, if each step is a separator and an element."""
    if bases == [()]:
        return (Repeat(_choice(steps), 0, None),)
    size, element = len(bases[0]), _choice(bases)
    if is_left:
        separators = [step[:-size] for step in steps if step[-size:] == bases[0]]
    else:
        separators = [step[size:] for step in steps if step[:size] == bases[0]]
    joined = {mark + base if is_left else base + mark for mark in separators for base in bases}
    if joined != set(steps) or not all(map(is_separator, map(Sequence, separators))):
        return ()
    if not any(separators):
        return (Repeat(element, 1, None),)
    return element, Repeat(_choice([(_choice(separators), element)]), 0, None)


def is_separator(node: Node) -> bool:
    """Whether it reads the same on a track that runs backwards."""
    if isinstance(node, Choice):
        return all(map(is_separator, node.alternatives))
    if isinstance(node, Sequence):
        return len(node.items) <= 1 and all(map(is_separator, node.items))
    return isinstance(node, Symbol)


def _choice(rows: Iterable[_Items]) -> Choice:
    return Choice(tuple(map(Sequence, dict.fromkeys(rows))))
