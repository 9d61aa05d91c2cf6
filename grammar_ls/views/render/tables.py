"""One model for every table. `table_formats` writes it as text, and `parts.html` as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple


class Entry(NamedTuple):
    text: str
    link: str = ""
    """From `page.link` or `Page.source_link`. Only HTML shows it."""
    title: str = ""
    """What HTML says of it when the pointer rests on it."""


class Cell(NamedTuple):
    entries: tuple[Entry, ...] = ()
    mark: Literal["", "conflict", "accepting"] = ""


EMPTY = Cell()


def cell(*texts: str) -> Cell:
    return Cell(tuple(map(Entry, texts)))


@dataclass(frozen=True)
class Table:
    """Each row has one cell for each column, and the first is the row's heading."""

    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    groups: Sequence[str] = ()
    """For each column, a heading above it that neighbours share, such as ACTION."""
    joiner: str = "\n"
    """Between the entries of a cell."""
    notes: Sequence[str] = ()

    def text_of(self, cell: Cell) -> str:
        return self.joiner.join([entry.text for entry in cell.entries])

    @property
    def spans(self) -> list[tuple[str, int]]:
        """Each group, with its number of columns."""
        spans: list[tuple[str, int]] = []
        for group in self.groups:
            before = spans.pop()[1] if spans and spans[-1][0] == group else 0
            spans.append((group, before + 1))
        return spans

    @property
    def filled_columns(self) -> list[int]:
        """The columns with any entry, the column of headings aside."""
        return [n for n in range(1, len(self.columns)) if any(r[n].entries for r in self.rows)]

    def filled_cells(self, row: Sequence[Cell]) -> dict[str, tuple[str, ...]]:
        return {
            column: tuple(entry.text for entry in cell.entries)
            for column, cell in zip(self.columns[1:], row[1:], strict=True)
            if cell.entries
        }

    def with_columns(self, numbers: Sequence[int]) -> Table:
        kept = [0, *numbers]
        return replace(
            self,
            columns=[self.columns[n] for n in kept],
            rows=[[row[n] for n in kept] for row in self.rows],
            groups=[self.groups[n] for n in kept] if self.groups else (),
        )
