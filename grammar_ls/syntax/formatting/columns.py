"""Arrows, actions and comments that the author has lined up stay lined up, and strays join them."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

_NEIGHBOURS = 3
_POPULAR = 4
_MOST_WIDENING = 10


class AlignedCell(NamedTuple):
    """An arrow, an action or a comment, which may form a column with others of its kind."""

    column: int
    """Where the cell stood."""
    is_padded: bool
    least: int
    """Where the cell would stand with no padding."""
    block: int
    """The same for cells with no blank line between them."""


def shared_columns(cells: Sequence[AlignedCell]) -> list[bool]:
    """For each cell, whether it was put in line with one nearby, or with many anywhere."""
    padded = Counter(cell.column for cell in cells if cell.is_padded)

    def is_shared(index: int, cell: AlignedCell) -> bool:
        nearby = range(max(0, index - _NEIGHBOURS), min(len(cells), index + _NEIGHBOURS + 1))
        others = (cells[n] for n in nearby if n != index and cells[n].column == cell.column)
        is_popular = cell.is_padded and padded[cell.column] >= _POPULAR
        return is_popular or any(cell.is_padded or other.is_padded for other in others)

    return [is_shared(index, cell) for index, cell in enumerate(cells)]


def aligned(cells: Sequence[AlignedCell], prefers_columns: bool = False) -> list[int]:
    """The column for each cell. Blocks with no padding are lined up only if that is preferred."""
    shared = shared_columns(cells)
    columns: list[int] = []
    for _, group in groupby(range(len(cells)), key=lambda index: cells[index].block):
        block = list(group)
        sides = [n for n in (block[0] - 1, block[-1] + 1) if 0 <= n < len(cells)]
        around = [cells[n].column if shared[n] else None for n in sides]
        members = [cells[n] for n in block]
        if any(shared[n] for n in block):
            columns += _joined(members, [shared[n] for n in block], around)
        elif len(around) == 2 and around[0] and around[0] == around[1]:
            columns += [around[0]] * len(block)
        elif prefers_columns or any(cell.is_padded for cell in members):
            columns += _fresh(members)
        else:
            columns += [0] * len(block)
    return [max(column, cell.least) for column, cell in zip(columns, cells, strict=True)]


def _joined(block: list[AlignedCell], shared: list[bool], around: list[int | None]) -> list[int]:
    column = block[shared.index(True)].column
    columns = []
    for cell, is_shared in zip(block, shared, strict=True):
        column = cell.column if is_shared else column
        columns.append(column)
    widest = max(cell.least for cell in block)
    is_its_own = len(set(columns)) == 1 and column not in around
    if is_its_own and column < widest <= column + _MOST_WIDENING:
        return [widest] * len(block)
    return columns


def _fresh(block: list[AlignedCell]) -> list[int]:
    widths = [cell.least for cell in block]
    return [max(widths)] * len(block) if max(widths) - min(widths) <= _MOST_WIDENING else widths
