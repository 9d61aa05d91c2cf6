"""Which new alternatives are which old ones, changed or not, so that they stay in their place."""

from collections.abc import Sequence as Listing
from difflib import SequenceMatcher
from typing import NamedTuple

from grammar_ls.syntax.expressions import NOWHERE, Node, Sequence, Span, walk


class Pairing(NamedTuple):
    old_index: int | None
    """The old alternative whose place the new one takes, if any."""
    new: Sequence


Pairings = list[Pairing]
"""One for each new alternative, in order. The old indexes rise."""


def comes_from(node: Node, span: Span) -> bool:
    """Whether any part of the node was read inside the span."""
    return any(
        part.span != NOWHERE and span[0] <= part.span[0] and part.span[1] <= span[1]
        for part in walk(node)
    )


def paired(old: Listing[Sequence], new: Listing[Sequence]) -> Pairings:
    pairs: dict[int, int] = {}
    for kind, low, high, new_low, new_high in SequenceMatcher(None, old, new, False).get_opcodes():
        if kind == "equal":
            pairs.update(zip(range(low, high), range(new_low, new_high), strict=True))
        elif kind == "replace":
            pairs.update(_by_origin(old, new, range(low, high), range(new_low, new_high)))
    places = {index: place for place, index in pairs.items()}
    return [Pairing(places.get(index), alternative) for index, alternative in enumerate(new)]


def _by_origin(
    old: Listing[Sequence], new: Listing[Sequence], olds: range, news: range
) -> dict[int, int]:
    pairs: dict[int, int] = {}
    unused = olds.start
    for index in news:
        # The first part tells best: `T { + T }` is the old `T`, not the old `E + T`.
        starts = (part.span[0] for part in walk(new[index]) if part.span != NOWHERE)
        inside = (start for start in starts if old[0].span[0] <= start < old[-1].span[1])
        start = next(inside, None)
        if start is None:
            continue
        for candidate in range(unused, olds.stop):
            if old[candidate].span[0] <= start < old[candidate].span[1]:
                pairs[candidate], unused = index, candidate + 1
                break
    return pairs or dict(zip(olds, news, strict=False))
