"""Right-hand sides: an alternative as a plain tuple of expressions, as transforms handle it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
    children,
    walk,
)

Rhs = tuple[Expression, ...]


def alternatives_of(node: Expression) -> list[Rhs]:
    """The alternatives of a group. Anything else is its own only alternative."""
    return [one.items for one in node.alternatives] if isinstance(node, Choice) else [(node,)]


def alternatives_inside(node: Choice | Repeat) -> list[Rhs]:
    """The alternatives of a group, or of what a repeat holds."""
    return alternatives_of(node.item if isinstance(node, Repeat) else node)


def choice_of(alternatives: Iterable[Rhs]) -> Choice:
    return Choice(tuple(Sequence(rhs) for rhs in alternatives))


def as_one(alternatives: list[Rhs]) -> Expression:
    """The alternatives as one expression: a group, unless there is only one item."""
    is_single = len(alternatives) == 1 and len(alternatives[0]) == 1
    return alternatives[0][0] if is_single else choice_of(alternatives)


def distinct(alternatives: Iterable[Rhs]) -> list[Rhs]:
    return list(dict.fromkeys(alternatives))


def ungrouped(alternatives: list[Rhs]) -> list[Rhs]:
    """`a | (b | c)` as `a | b | c`."""
    inner = (alternatives_of(rhs[0]) if len(rhs) == 1 else [rhs] for rhs in alternatives)
    return distinct(rhs for group in inner for rhs in group)


def without_annotations(rhs: Rhs) -> Rhs:
    return tuple(item for item in rhs if not isinstance(item, Annotation))


def plain_name(item: Expression) -> str | None:
    """The item's name, if it is a name and not the use of a template."""
    return item.name if type(item) is Name and not item.arguments else None


def nodes_in(alternatives: Iterable[Rhs]) -> Iterator[Node]:
    for rhs in alternatives:
        for item in rhs:
            if type(item) is Name and not item.arguments:
                yield item
            else:
                yield from walk(item)


def names_used(alternatives: Iterable[Rhs]) -> list[str]:
    return [node.name for node in nodes_in(alternatives) if type(node) is Name]


def size(alternatives: list[Rhs]) -> int:
    """How much there is to write: the number of alternatives and of nodes."""
    return len(alternatives) + sum(1 for _ in nodes_in(alternatives))


def depth(node: Node) -> int:
    return 1 + max(map(depth, children(node)), default=0)


def common_prefix[T](alternatives: list[tuple[T, ...]]) -> tuple[T, ...]:
    first = alternatives[0]
    for length, column in enumerate(zip(*alternatives, strict=False)):
        if any(item != column[0] for item in column):
            return first[:length]
    return first[: min(map(len, alternatives))]


def after_first_iteration(node: Repeat) -> Rhs:
    """What is left of a repeat once its item has matched."""
    least, most = max(0, node.least - 1), node.most and node.most - 1
    if most == 0:
        return ()
    if (least, most) == (node.least, node.most):
        return (node,)
    return (
        (node.item,)
        if least == most == 1
        else (Repeat(node.item, least, most, greedy=node.greedy),)
    )


def in_every_choice(alternatives: list[Rhs], change: Callable[[list[Rhs]], list[Rhs]]) -> list[Rhs]:
    """Changes the alternatives of each group, innermost first, and then those that are given.

    Nodes that do not change stay the same objects. Differences and templates are left alone.
    """

    def changed(item: Expression) -> Rhs:
        if not isinstance(item, Choice | Repeat):
            return (item,)
        old = alternatives_inside(item)
        new = in_every_choice(old, change)
        if new == old:
            return (item,)
        if isinstance(item, Repeat):
            return repeated(new, item)
        return new[0] if len(new) == 1 else (choice_of(new),)

    inside = [tuple([part for item in rhs for part in changed(item)]) for rhs in alternatives]
    return change(inside)


def repeated(alternatives: list[Rhs], model: Repeat) -> Rhs:
    """The alternatives in place of what a repeat holds, with no option directly inside."""
    least = model.least
    if () in alternatives:
        least, alternatives = 0, [rhs for rhs in alternatives if rhs]
        if not alternatives:
            return ()
    item = as_one(alternatives)
    if isinstance(item, Repeat) and item.least == 0 and item.greedy and model.greedy:
        if item.most == 1:
            return (Repeat(item.item, 0, model.most),)
        if item.most is None and model.most != 0:
            return (item,)
    return (replace(model, item=item, least=least),)
