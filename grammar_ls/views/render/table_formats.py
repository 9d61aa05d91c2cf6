"""A table as text, Markdown, CSV, LaTeX or JSON. In each, the user's text stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, zip_longest

from grammar_ls.views.render.tables import Cell, Table
from grammar_ls.views.render.text import padded, visible, width

_WIDEST_GRID = 240
_GAP = "  "
_BAR = " | "


def as_text(table: Table) -> str:
    """A grid; or, when no screen would hold that, a list of each row's filled cells."""
    widths = [width(visible(column)) for column in table.columns]
    for row in table.rows:
        for number, cell in enumerate(row):
            if cell.entries:
                widths[number] = max(widths[number], *map(width, _lines(table, cell)))
    fits = sum(widths) + len(_GAP) * len(widths) <= _WIDEST_GRID
    body = _grid(table, widths) if fits else _records(table)
    parts = [[visible(table.caption)], body if table.rows else [], map(visible, table.notes)]
    texts = ("".join(line.rstrip() + "\n" for line in part) for part in parts)
    return "\n".join(filter(None, texts))


def _lines(table: Table, cell: Cell) -> list[str]:
    texts = [visible(entry.text) for entry in cell.entries]
    return texts if table.joiner == "\n" else [table.joiner.join(texts)]


def _grid(table: Table, widths: list[int]) -> Iterator[str]:
    starts = [0, *accumulate(count for _, count in table.spans)]
    for (group, _), start, end in zip(table.spans, starts, starts[1:], strict=False):
        room = sum(widths[start:end]) + len(_GAP) * (end - start - 1)
        widths[end - 1] += max(0, width(group) - room)
    gaps = [_BAR if n == 1 or n in starts else _GAP for n in range(1, len(widths))] + [""]

    def line(texts: Sequence[str]) -> str:
        return "".join(padded(t, w) + gap for t, w, gap in zip(texts, widths, gaps, strict=True))

    if table.groups:
        yield _BAR.join(
            padded(group, sum(widths[start:end]) + len(_GAP) * (end - start - 1))
            for (group, _), start, end in zip(table.spans, starts, starts[1:], strict=False)
        )
    yield line([visible(column) for column in table.columns])
    yield line([""] * len(widths)).replace(" ", "-").replace("|", "+")
    for row in table.rows:
        yield from map(line, zip_longest(*(_lines(table, cell) for cell in row), fillvalue=""))


def _records(table: Table) -> Iterator[str]:
    for row in table.rows:
        yield visible(f"{table.columns[0]} {table.text_of(row[0])}".strip())
        filled = [(visible(table.columns[n]), c) for n, c in enumerate(row) if n and c.entries]
        room = max((width(column) for column, _ in filled), default=0)
        for column, cell in filled:
            yield from (f"    {padded(column, room)}  {text}" for text in _lines(table, cell))


def as_markdown(table: Table) -> str:
    def text(cell: Cell) -> str:
        if not cell.entries:
            return ""
        joined = "<br>".join(map(_markdown, _lines(table, cell)))
        return f"**{joined}**" if cell.mark == "conflict" else joined

    rows = [
        list(map(_markdown, table.columns)),
        ["---"] * len(table.columns),
        *(list(map(text, row)) for row in table.rows),
    ]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return (
        "\n\n".join([f"**{_markdown(table.caption)}**", grid, *map(_markdown, table.notes)]) + "\n"
    )


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#@]|:(?=[\w/])|(?<=www)\.", r"\\\g<0>", visible(text))


def as_csv(table: Table) -> str:
    """The grid as CSV, without the caption and the notes."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(_never_a_formula(visible(column)) for column in table.columns)
    for row in table.rows:
        writer.writerow(
            _never_a_formula("\n".join(_lines(table, c))) if c.entries else "" for c in row
        )
    return output.getvalue()


def _never_a_formula(text: str) -> str:
    """The text, after an apostrophe if a spreadsheet would take it for a formula."""
    return "'" + text if re.match(r"\s*[-+=@].", text, re.DOTALL) else text


_LATEX = str.maketrans(
    {mark: "\\" + mark for mark in "#$%&"}
    # Braces stop ligatures, and stop a row's first mark from being read as an argument of \\.
    | {mark: "{" + mark + "}" for mark in "[]*-!?,"}
    # The typewriter font has all of ASCII at its own codes, whatever the encoding.
    | {mark: f"\\texttt{{\\char{ord(mark)}}}" for mark in '\\{}_^~<>|"`'}
    | {digit: f"$_{number}$" for number, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {
        "→": r"$\rightarrow$",
        "ε": r"$\varepsilon$",
        "•": r"$\bullet$",
        "⟨": r"$\langle$",
        "⟩": r"$\rangle$",
        "′": r"$'$",
        "∅": r"$\emptyset$",
        "…": r"\ldots{}",
    }
)


def as_latex(table: Table) -> str:
    """A `tabular` that needs no package."""

    def text(cell: Cell) -> str:
        if not cell.entries:
            return ""
        lines = list(map(_latex, _lines(table, cell)))
        joined = lines[0] if len(lines) == 1 else r"\shortstack[l]{" + r" \\ ".join(lines) + "}"
        return rf"\fbox{{{joined}}}" if cell.mark == "conflict" else joined

    def line(texts: Sequence[str]) -> str:
        return " & ".join(texts) + r" \\"

    counts = [count for _, count in table.spans] or [1, len(table.columns) - 1]
    groups = [
        rf"\multicolumn{{{count}}}{{c{'|' * (number < len(counts))}}}{{{_latex(group)}}}"
        for number, (group, count) in enumerate(table.spans, 1)
    ]
    lines = [
        f"% {visible(table.caption)}",
        rf"\begin{{tabular}}{{{'|'.join('l' * count for count in counts)}}}",
        r"\hline",
        *([line(groups)] if groups else []),
        line(list(map(_latex, table.columns))),
        r"\hline",
        *(line(list(map(text, row))) for row in table.rows),
        r"\hline",
        r"\end{tabular}",
        *(f"% {visible(note)}" for note in table.notes),
    ]
    return "\n".join(lines) + "\n"


def as_titled_latex(table: Table) -> str:
    """As `as_latex`, with the caption and the notes as paragraphs."""
    grid = [line for line in as_latex(table).splitlines() if not line.startswith("%")]
    if any(r"\shortstack" in line for line in grid):
        # Rows of several lines would run together.
        grid[4:-3] = [rf"{line} \hline" for line in grid[4:-3]]
    parts = [rf"\medskip\textbf{{{_latex(table.caption)}}}", "\n".join(grid) * bool(table.rows)]
    return "\n\n".join(filter(None, [*parts, *map(_latex, table.notes)])) + "\n"


def _latex(text: str) -> str:
    return visible(text).translate(_LATEX)


def as_json(table: Table) -> dict[str, object]:
    """The column names, and each row's filled cells by column name."""
    rows = [{"name": table.text_of(row[0]), "cells": table.filled_cells(row)} for row in table.rows]
    return {"columns": list(table.columns[1:]), "rows": rows}


TEXT_FORMATS: dict[str, Callable[[Table], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "csv": as_csv,
    "latex": as_latex,
}
