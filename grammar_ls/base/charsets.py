"""Sets of Unicode characters, as sorted inclusive ranges that neither overlap nor touch."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence

from grammar_ls.base.budget import Budget

Ranges = tuple[tuple[int, int], ...]

LAST_CODE_POINT = 0x10FFFF
ANY: Ranges = ((0, LAST_CODE_POINT),)


def normalized(ranges: Iterable[tuple[int, int]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        elif low <= high:
            merged.append((low, high))
    return tuple(merged)


def of_characters(characters: Iterable[str]) -> Ranges:
    return normalized((ord(character), ord(character)) for character in characters)


def either_case(character: str) -> Ranges:
    cases = (character, character.lower(), character.upper())
    return of_characters(case for case in cases if len(case) == 1)


def complement(ranges: Ranges) -> Ranges:
    lows = [0, *(high + 1 for _, high in ranges)]
    highs = [*(low - 1 for low, _ in ranges), LAST_CODE_POINT]
    return tuple((low, high) for low, high in zip(lows, highs, strict=True) if low <= high)


def difference(kept: Ranges, removed: Ranges) -> Ranges:
    return complement(normalized(complement(kept) + removed))


def intersection(one: Ranges, other: Ranges) -> Ranges:
    return difference(one, complement(other))


def contains(ranges: Ranges, code_point: int) -> bool:
    at = bisect_right(ranges, (code_point, LAST_CODE_POINT))
    return at > 0 and code_point <= ranges[at - 1][1]


def size(ranges: Ranges) -> int:
    return sum(high - low + 1 for low, high in ranges)


def partition(
    sets: Sequence[Ranges], budget: Budget | None = None
) -> tuple[list[Ranges], list[list[int]]]:
    """The coarsest disjoint blocks that make up every set, and the blocks of each set."""
    toggles: dict[int, set[int]] = defaultdict(set)
    for index, ranges in enumerate(sets):
        for low, high in ranges:
            toggles[low].add(index)
            toggles[high + 1].add(index)
    by_owners: dict[frozenset[int], list[tuple[int, int]]] = defaultdict(list)
    owners: frozenset[int] = frozenset()
    previous = 0
    for point in sorted(toggles):
        if budget:
            budget.spend(len(owners))
        if owners:
            by_owners[owners].append((previous, point - 1))
        owners, previous = owners ^ frozenset(toggles[point]), point
    blocks_of: list[list[int]] = [[] for _ in sets]
    for block, block_owners in enumerate(by_owners):
        for index in block_owners:
            blocks_of[index].append(block)
    return [tuple(ranges) for ranges in by_owners.values()], blocks_of


def example(ranges: Ranges) -> str:
    """A member of a set that is not empty, easy to read where there is a choice."""
    for wanted in ((0x61, 0x7A), (0x30, 0x39), (0x41, 0x5A), (0x21, 0x7E), (0xA1, 0xD7FF)):
        if common := intersection(ranges, (wanted,)):
            return chr(common[0][0])
    return chr(ranges[0][0])


def as_class(ranges: Ranges) -> str:
    """The set as a character class for people to read, such as `[a-f0-9]` or `[^"]`."""
    negated = bool(ranges) and ranges[-1][1] == LAST_CODE_POINT and ranges[0][0] == 0
    shown = complement(ranges) if negated and ranges != ANY else ranges
    parts = (
        _in_class(low) + "-" * (high > low + 1) + _in_class(high) * (high > low)
        for low, high in shown
    )
    return f"[{'^' * (shown != ranges)}{''.join(parts)}]"


def _in_class(code_point: int) -> str:
    character = chr(code_point)
    if character in "\\[]^-":
        return "\\" + character
    if character.isprintable():
        return character
    return character.encode("unicode_escape").decode("ascii")
