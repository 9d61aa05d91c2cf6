"""Reads a transition table, or lines of the form `p a q`."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from grammar_ls.syntax.dialects.fa.parts import ARROW, BRACES, NOTHING, WORD
from grammar_ls.syntax.dialects.fa.statements import FINAL_KEY, StatementReader
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.layout.pieces import column_after
from grammar_ls.syntax.tree import Fault, Guess, ReadError

RULING = re.compile(r"[\s|+:=\-\u2500-\u257f]*+")

_ATOM = r"""\{[^{}]*+\}|\[[^\[\]]*+\]|(?<!\w)'[^']++'|"[^"]++"|[^\s|,]"""
_CELL = re.compile(rf"(?:{_ATOM})++(?:, *+(?:{_ATOM})++)*+|,")
_CSV_CELL = re.compile(rf"(?:{_ATOM})++")
_MARK = rf"{ARROW}|<-++>?|[-+*>←↔±]"
_START_MARK, _FINAL_MARK = re.compile(r"[>→↔±]|^\+?-\+?$"), re.compile(r"[*+<←↔±]")
_MARKED = re.compile(rf"((?:{_MARK}|[\s|])*+)([^\s|*+,{{\[]++|\{{[^{{}}]*+\}}|\[.*?\])( *\*|\+)?")
_CORNER = re.compile(
    r"[fIQ]|(?i:[δΔΣ/\\]|delta|move|states?|inputs?|symbols?|[QK](?=[/\\])|状态|输入|符号|字符)++"
)
_BLANK = re.compile(rf"{NOTHING}|[-/\\_×]++")
_FLAGS = {"1": True, "0": False, "yes": True, "no": False, "是": True, "否": False}
_TAB_STOP = 1_000
_MOST_TITLES = 5
_ROWS_TO_JUDGE_BY = 200


class _Field(NamedTuple):
    text: str
    span: Span
    bars: int
    """How many bars stand before it."""
    columns: range
    """Where it is seen on the screen."""


class _Row(NamedTuple):
    marks: str
    head: Span
    cells: list[tuple[int, _Field]]
    """Each with the number of its column."""


class TableReader:
    """Reads a run of lines that are no statements."""

    def __init__(self, reader: StatementReader, lines: list[Span]) -> None:
        self._reader, self._text, self._lines = reader, reader.text, lines
        self._bar = re.compile(r"\|++" if "||" in self._text[slice(*lines[0])] else r"\|")
        self._fields = {line: self._split(line) for line in lines}
        self.errors: list[ReadError] = []
        self.guesses: list[Guess] = []

    def read(self) -> list[Span]:
        """Add what the lines say to the automaton, and give back those that say nothing."""
        lines = self._lines
        if triples := self._triples():
            for line in triples:
                self._guarded(self._add_triple, line)
            return [line for line in lines if line not in triples]
        fits = [self._fit(top) for top in range(min(_MOST_TITLES, len(lines)))]
        if not max(fits):
            return lines
        # A title above the heading may fit as well, and so may the first row, with a corner.
        best = [top for top, fit in enumerate(fits) if fit == max(fits)]
        top = max(best, key=lambda top: (not self._odd_corner(top), top))
        if self._reader.automaton.rows:
            message = "This is a second table. A file holds only one automaton."
            self.errors.append(ReadError(message, lines[top]))
            return lines[:top]
        heading = self._heading(top)
        self._note_heading(top, heading)
        for line in lines[top + 1 :]:
            self._guarded(lambda line: self._add_row(self._row(line, heading), heading), line)
        return lines[:top]

    def _odd_corner(self, top: int) -> list[_Field]:
        heading, fields = self._heading(top), self._fields[self._lines[top]]
        ends = {field.span[1] for field in heading}
        return [f for f in fields if f.span[1] not in ends and not _CORNER.fullmatch(f.text)]

    def _note_heading(self, top: int, heading: list[_Field]) -> None:
        for field in heading:
            if not _is_flags(field):
                self._guarded(self._add_column, field.span)
        for field in self._odd_corner(top):
            message = f"`{field.text}` is read as the title of the states, and not as a symbol."
            self.guesses.append(Guess(message, field.span, ()))
        if not heading[-1].columns:
            message = "The last column has no heading. A `1` in it is read as an accepting state."
            self.guesses.append(Guess(message, self._lines[top], ()))

    def _add_column(self, span: Span) -> None:
        reader = self._reader
        reader.automaton.columns += filter(None, reader.within(span, reader.symbols))

    def _guarded(self, add: Callable[[Span], None], line: Span) -> None:
        try:
            add(line)
        except Fault as fault:
            self.errors.append(fault.error)

    def _split(self, line: Span) -> list[_Field]:
        text = self._text[slice(*line)]
        outside = re.sub(rf"[-=<>→←↔±*+]|{BRACES}|\[.*?\]|'.'", "", text).strip()
        has_commas = "," in outside and not re.search(r"\||[^\s,]\s++[^\s,]", outside)
        cell, bar = (_CSV_CELL, re.compile(",")) if has_commas else (_CELL, self._bar)
        start = (
            max(self._text.rfind(end, max(0, line[0] - _TAB_STOP), line[0]) for end in "\r\n") + 1
        )
        fields, bars, column, at = [], 0, 0, start
        for found in cell.finditer(self._text, *line):
            bars += len(bar.findall(self._text, at, found.start()))
            left = _advanced(column, self._reader.source[at : found.start()].lstrip("\ufeff"))
            at = found.end()
            column = _advanced(left, self._reader.source[found.start() : at])
            fields.append(_Field(found[0], found.span(), bars, range(left, column)))
        return fields

    def _triples(self) -> dict[Span, list[_Field]]:
        """The lines of the form `p a q`, unless they are the rows of a table with two columns."""
        lines = {line: fields for line, fields in self._fields.items() if len(fields) == 3}
        if 2 * len(lines) <= len(self._lines) or any(
            _MARKED.match(self._text, *line) is None or not self._text[line[0]].isalnum()
            for line in lines
        ):
            return {}
        first, *others = lines.values()
        above = self._lines[: self._lines.index(next(iter(lines)))]
        has_heading = above and len(self._fields[above[-1]]) == 2 and self._fit(len(above) - 1)
        is_state = self._reader.knows(first[0].text) or any(
            first[0].text in (source.text, target.text) for source, _, target in others
        )
        return lines if is_state and not has_heading else {}

    def _add_triple(self, line: Span) -> None:
        reader, (source, symbol, target) = self._reader, self._fields[line]
        reader.add(
            reader.within(source.span, reader.state),
            reader.within(symbol.span, reader.symbols),
            reader.within(target.span, reader.states),
        )

    def _fit(self, top: int) -> int:
        """How many rows fit under a line, if it is taken as the heading."""
        heading, rows = self._heading(top), []
        for line in self._lines[top + 1 : _ROWS_TO_JUDGE_BY] if heading else ():
            with suppress(Fault):
                rows.append(self._row(line, heading))
        targets = {name for row in rows for name in _names_in(row)}
        heads = {self._text[slice(*row.head)] for row in rows}

        def is_sure(row: _Row) -> bool:
            head = self._text[slice(*row.head)]
            leads_on = any(name in heads or _BLANK.fullmatch(name) for name in _names_in(row))
            return bool(row.marks) or head in targets or self._reader.knows(head) or leads_on

        is_row = any(corner.text in targets for corner in self._odd_corner(top))
        return 0 if is_row else sum(is_sure(row) for row in rows if row.cells or row.marks)

    def _heading(self, top: int) -> list[_Field]:
        """The fields above the columns, without the corner."""
        fields = self._fields[self._lines[top]]
        if any(re.fullmatch(rf"{ARROW}.*|\*\w+|{NOTHING}", field.text) for field in fields):
            return []
        if all(len(field.text) > 1 and _CORNER.fullmatch(field.text) for field in fields):
            return []
        rows = []
        for line in self._lines[top + 1 : _ROWS_TO_JUDGE_BY]:
            with suppress(Fault):
                rows.append(self._parts(line))
        # The subset construction of Chinese books has the columns I, Ia and Ib.
        if fields[0].text == "I" and all(re.fullmatch(r"I_?\w", f.text) for f in fields[1:]):
            return [
                f._replace(text=f.text[-1], span=(f.span[1] - 1, f.span[1])) for f in fields[1:]
            ]
        widest = max((len(cells) for _, _, cells in rows), default=0)
        first = fields[0]
        left = [field for field in fields if field.bars == first.bars]
        is_boxed = len(left) < len(fields)
        is_symbol = re.fullmatch(r"[a-eg-z\dε]|\W", first.text)
        slots = max((cells[-1].bars - head.bars for _, head, cells in rows if cells), default=0)
        if (
            is_boxed
            and not is_symbol
            and slots <= len(fields) - len(left)
            and first.bars <= min((head.bars for _, head, _ in rows), default=-1)
        ):
            fields = fields[len(left) :]
        elif len(fields) == widest + 1 and not (is_symbol or is_boxed):
            fields = fields[1:]
        while len(fields) > max(widest, 1) and _CORNER.fullmatch(fields[0].text):
            fields = fields[1:]
        if fields and all(
            len(cells) == len(fields) + 1 and cells[-1].text in "01" for _, _, cells in rows
        ):
            end = fields[-1].span[1]
            return [*fields, _Field("final", (end, end), fields[-1].bars + is_boxed, range(0))]
        return fields

    def _parts(self, line: Span) -> tuple[str, _Field, list[_Field]]:
        """The marks of a row, its state, and its cells."""
        if not (found := _MARKED.match(self._text, *line)):
            raise Fault("A row must begin with the name of a state.", line)
        fields = self._fields[line]
        head = next(field for field in fields if field.span[1] > found.start(2))
        cells = [field for field in fields if field.span[0] >= found.end()]
        if head.span[1] > found.end():
            raise Fault("A row must begin with the name of one state.", head.span)
        marks = re.sub(r"[\s|]", "", found[1] + (found[3] or ""))
        return marks, head._replace(span=found.span(2)), cells

    def _row(self, line: Span, heading: list[_Field]) -> _Row:
        marks, head, cells = self._parts(line)
        places: list[int | None]
        if len({field.bars for field in heading}) == len(heading) and any(
            cell.bars > head.bars for cell in cells
        ):
            places = [cell.bars - head.bars - 1 for cell in cells]
            if len(cells) == len(heading) and places[-1] == len(heading):
                places = list(range(len(cells)))
        elif len(cells) >= len(heading):
            places = list(range(len(cells)))
        else:
            places = [_column_above(cell, heading) for cell in cells]
            is_under_a_symbol = cells and _column_above(head, heading) is not None
            if is_under_a_symbol or len(set(places)) < len(places):
                places = [None]
        numbers = [place for place in places if place is not None and place >= 0]
        if any(number >= len(heading) for number in numbers):
            raise Fault("This row has more cells than the table has symbols.", line)
        if len(numbers) < len(places):
            message = "This row has too few cells. Write `-` in a cell that has no move."
            raise Fault(message, line)
        return _Row(marks, head.span, list(zip(numbers, cells, strict=True)))

    def _add_row(self, row: _Row, heading: list[_Field]) -> None:
        reader, automaton = self._reader, self._reader.automaton
        if _BLANK.fullmatch(self._text, *row.head) and all(
            _BLANK.fullmatch(cell.text) for _, cell in row.cells
        ):
            return
        state = reader.within(row.head, reader.state)
        automaton.rows.append(state)
        automaton.starts += [state] * bool(_START_MARK.search(row.marks))
        automaton.finals += [state] * bool(_FINAL_MARK.search(row.marks))
        if "-" in row.marks and not _START_MARK.search(row.marks) and "<" not in row.marks:
            raise Fault("Mark a start state with `->`, and an accepting state with `*`.", row.head)
        for column, cell in row.cells:
            if _is_flags(heading[column]):
                if cell.text.lower() not in _FLAGS:
                    raise Fault("Write `1` for an accepting state, or `0`.", cell.span)
                automaton.finals += [state] * _FLAGS[cell.text.lower()]
                reader.has_finals = True
            elif not _BLANK.fullmatch(cell.text):
                symbols = reader.within(heading[column].span, reader.symbols)
                reader.add(state, symbols, reader.within(cell.span, reader.states))


def _names_in(row: _Row) -> list[str]:
    """The cells of a row, and the members of those that are sets."""
    return [name for _, cell in row.cells for name in (cell.text, *re.findall(WORD, cell.text))]


def _is_flags(heading: _Field) -> bool:
    """Whether a column tells which states accept."""
    return bool(re.fullmatch(rf"{FINAL_KEY}\??", heading.text)) and heading.text != "end"


def _column_above(cell: _Field, heading: list[_Field]) -> int | None:
    """The one column whose heading the cell stands under."""
    own = cell.columns
    above = [
        n
        for n, f in enumerate(heading)
        if f.columns.start < own.stop and own.start < f.columns.stop
    ]
    return above[0] if len(above) == 1 else None


def _advanced(column: int, text: str) -> int:
    """The column after some text. Tabs count as cell borders, whatever their width."""
    first, *others = text.split("\t")
    column = column_after(column, first)
    for other in others:
        column = column_after(column + _TAB_STOP - column % _TAB_STOP, other)
    return column
