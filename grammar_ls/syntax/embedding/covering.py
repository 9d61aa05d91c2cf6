"""A change of a grammar's plain text, carried back into its document.

Only rows are ever edited, added or removed, so prose is out of reach. The plain text is compared
line by line, which ignores what a writer did with the blanks that stand for prose.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.syntax.directives import MARK, read_directives
from grammar_ls.syntax.edits import TextEdit, applied, difference
from grammar_ls.syntax.embedding.blocks import Block, Face, Markup, Row
from grammar_ls.syntax.embedding.evidence import COMMENT, HEAD, STRING, name_of
from grammar_ls.syntax.embedding.spelling import Speller
from grammar_ls.syntax.embedding.uncovering import Embedded, is_markdown, uncover
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import line_end, line_start
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import reads_the_same

_LINE_END = re.compile(r"\r\n?|\n")
_BLANK_LINE = re.compile(r"[ \t>]*(?:\r\n?|\n)")
_CLOSING_LINE = re.compile(r"[ \t>]*(?:```|~~~|\Z)")
_SETTINGS = re.compile(rf"{MARK}.*?(?=\s*(?:\*[/)])?\s*$)")
_HAS_PROSE = "This edit is not safe. The rule has remarks between its parts, which could be lost."


class CoveringError(Exception):
    """An edit that cannot be written in the document. The message gives the reason."""


class NewLine(NamedTuple):
    text: str
    follows_blank: bool = False


def covered(embedded: Embedded, plain: str) -> list[TextEdit]:
    """The edits to the document after which its grammar reads as `plain`, or `CoveringError`."""
    if plain == embedded.text:
        return []
    lines = new_lines(plain)
    for layout in dict.fromkeys((tuple(lines), _unwrapped(embedded, lines))):
        edits = row_edits(embedded, embedded.rows, list(layout), is_padded=True)
        if reads_as(embedded, edits, plain) and not _cuts_a_group(embedded, edits):
            return edits
    raise CoveringError(
        "This edit is not safe. Inside this document's Markdown or LaTeX, the new rules "
        "would be read differently."
    )


def _unwrapped(embedded: Embedded, lines: list[NewLine]) -> tuple[NewLine, ...]:
    """The lines, with each new part of a rule on the line above. A bullet would cut it off."""
    old = {row.plain.strip() for row in embedded.rows}
    whole: list[NewLine] = []
    for line in lines:
        part = line.text.strip()
        if not whole or part in old or HEAD.match(part) or COMMENT.match(part):
            whole.append(line)
        else:
            whole[-1] = whole[-1]._replace(text=f"{whole[-1].text} {part}")
    return tuple(whole)


def reads_as(embedded: Embedded, edits: list[TextEdit], plain: str) -> bool:
    """Whether the edited document has a grammar that is the same as a plain text."""
    document, options = applied(embedded.document, edits), embedded.document_options
    meant = read(plain, embedded.options)
    texts = [(found.text, found.options) for found in uncover(document, options)]
    return any(
        _settings(text) == _settings(plain) and reads_the_same(meant, read(text, its_options))
        for text, its_options in texts or [(document, options)]
    )


def _cuts_a_group(embedded: Embedded, edits: list[TextEdit]) -> bool:
    """Whether the edits make a bullet or a line of `cases` stand for a bar inside brackets."""

    def count(grammars: Sequence[Embedded]) -> int:
        above = (
            STRING.sub("", row.plain[: atom.span[0] - row.span[0]])
            for grammar in grammars
            for row in grammar.rows
            for atom in row.atoms
            if atom.is_implied and atom.plain == "|"
        )
        return sum(sum(map(one.count, "([{")) > sum(map(one.count, ")]}")) for one in above)

    if not any(row.is_laid_out for row in embedded.rows):
        return False
    old, options = embedded.document, embedded.document_options
    return count(uncover(applied(old, edits), options)) > count(uncover(old, options))


def _settings(text: str) -> list[tuple[str, list[str]]]:
    return [(one.key, [value.text for value in one.values]) for one in read_directives(text)]


def new_lines(text: str) -> list[NewLine]:
    lines = pairwise(["", *_LINE_END.split(text)])
    return [NewLine(line.rstrip(), not above.strip()) for above, line in lines if line.strip()]


def row_edits(
    embedded: Embedded, rows: Sequence[Row], lines: list[NewLine], is_padded: bool
) -> list[TextEdit]:
    """The edits that turn rows into lines. Lines that are padded have blanks for a row's prefix."""
    editor = _Editor(embedded, is_padded)
    kept: Row | None = None
    waiting: list[NewLine] = []
    for row, line in _aligned(rows, lines):
        if row and line and (MARK in row.plain) == (MARK in line.text):
            editor.insert(waiting, kept, row)
            editor.change(row, line)
            kept, waiting = row, []
            continue
        if row:
            editor.remove(row)
        if line:
            waiting.append(line)
    editor.insert(waiting, kept, None)
    return editor.edits()


def _aligned(
    rows: Sequence[Row], lines: list[NewLine]
) -> Iterator[tuple[Row | None, NewLine | None]]:
    """Each row with the line that it becomes: one with its text, or else one of its rule."""
    old, new = [row.plain for row in rows], [line.text for line in lines]
    old_owners, new_owners = _owners(old), _owners(new)
    for i, i_end, j, j_end in _runs([s.strip() for s in old], [s.strip() for s in new]):
        for a, a_end, b, b_end in _runs(old_owners[i:i_end], new_owners[j:j_end]):
            yield from _paired(rows[i + a : i + a_end], lines[j + b : j + b_end])


def _paired(
    rows: Sequence[Row], lines: list[NewLine]
) -> Iterator[tuple[Row | None, NewLine | None]]:
    """In a formula a head and a bar stand in different columns, so neither becomes the other."""
    waiting = list(rows)
    for line in lines:
        row = waiting[0] if waiting else None
        is_head = bool(HEAD.match(line.text))
        if row and row.markup is Markup.LATEX and bool(HEAD.match(row.plain)) != is_head:
            yield None, line
        else:
            yield waiting.pop(0) if row else None, line
    yield from ((row, None) for row in waiting)


def _runs(old: list[str], new: list[str]) -> Iterator[tuple[int, int, int, int]]:
    if old == new:
        yield 0, len(old), 0, len(new)
    else:
        yield from (run[1:] for run in SequenceMatcher(None, old, new).get_opcodes())


def _owners(lines: list[str]) -> list[str]:
    """For each line, the rule that it starts or goes on with."""
    owners, name = [], ""
    for line in lines:
        head = None if COMMENT.match(line) else HEAD.match(line)
        name = name_of(head) if head else name
        owners.append(name if head else MARK if MARK in line else f"{name} |")
    return owners


def _has_prose(row: Row) -> bool:
    """Whether a remark belongs to one part of a rule. One at its end stays there."""
    implied = [atom for atom in row.atoms if atom.is_implied]
    is_at_end = len(implied) == 1 and not row.plain[implied[0].span[0] - row.span[0] :].strip()
    return not is_at_end and any(atom.face is Face.ASIDE for atom in implied)


def _shape(plain: str) -> str:
    """What a new name leaves as it is."""
    return "".join(re.sub(r"[\w' -]+", " ", plain).split())


class _Editor:
    def __init__(self, embedded: Embedded, is_padded: bool) -> None:
        self._embedded = embedded
        self._document = embedded.document
        self._is_padded = is_padded
        self._blocks = {row.span: block for block in embedded.blocks for row in block.rows}
        self._spellers: dict[tuple[int, Markup, bool], Speller] = {}
        self._edits: list[TextEdit] = []
        self._removed: list[Span] = []

    def edits(self) -> list[TextEdit]:
        removals = [TextEdit(self._with_blank_line(span), "") for span in self._removed]
        edits: list[TextEdit] = []
        for edit in sorted([*self._edits, *removals], key=lambda edit: edit.span):
            if edits and edit.span[0] <= edits[-1].span[1]:
                last = edits.pop()
                span = (last.span[0], max(last.span[1], edit.span[1]))
                edit = TextEdit(span, last.text + edit.text)
            edits.append(edit)
        return edits

    def change(self, row: Row, line: NewLine) -> None:
        content = self._content(row, line)
        is_verbatim = row.markup is Markup.NONE and not row.atoms
        if content == row.plain.rstrip() or (
            self._is_padded and not is_verbatim and content.split() == row.plain.split()
        ):
            return
        source = self._document[row.span[0] : row.span[1]]
        if _has_prose(row) and _shape(content) != _shape(row.plain):
            raise CoveringError(_HAS_PROSE)
        if row.atoms or is_verbatim or row.markup is Markup.LATEX or self._is_padded:
            content = self._speller(row).changed_row(row, content)
        edit = difference(source.rstrip(), content.rstrip())
        span = (row.span[0] + edit.span[0], row.span[0] + edit.span[1])
        self._edits.append(TextEdit(span, edit.text))

    def remove(self, row: Row) -> None:
        asides = (self._document[slice(*a.span)] for a in row.atoms if a.face is Face.ASIDE)
        if any(re.search(r"(?<![\\\w])[^\W\d]", aside) for aside in asides):
            raise CoveringError(_HAS_PROSE)
        start, end = row.outer
        if row.remark is None and self._removed:
            between = self._document[self._removed[-1][1] : start]
            start = self._removed.pop()[0] if not between.strip(" \t\r\n>") else start
        self._removed.append((start, end))

    def insert(self, lines: list[NewLine], above: Row | None, below: Row | None) -> None:
        """New lines follow the row above, but comments at their end go with the row below."""
        above = above if above and above.joint else None
        are_settings = all(MARK in line.text for line in lines)
        below = below if below and (below.joint or are_settings) else None
        count = len(lines) if above else 0
        while below and count and COMMENT.match(lines[count - 1].text):
            count -= 1
        if above and count:
            text = "".join(self._joint(above, one) + self._new(above, one) for one in lines[:count])
            at = above.span[0] + len(self._document[slice(*above.span)].rstrip())
            if above.remark:
                closer = _LINE_END.split(above.joint)[0]
                at, text = above.remark[1], text.removeprefix(closer) + closer
            elif above.markup is Markup.MARKDOWN:
                at = above.span[1]
            self._edits.append(TextEdit((at, at), text))
        if below:
            for line in lines[count:]:
                self._insert_above(below, line)

    def _insert_above(self, row: Row, line: NewLine) -> None:
        block, settings = self._blocks[row.span], _SETTINGS.search(line.text)
        at = line_start(self._document, row.span[0])
        margin = re.match(r"\ufeff?([ \t>]*)", self._document[at : row.span[0]])
        assert margin
        if settings and (not block.is_fenced or row.is_laid_out or at == block.start):
            is_in_formula = at > block.start and row.joint.lstrip().startswith("\\\\")
            if row is block.rows[0] and not is_in_formula:
                at = block.start  # A comment would end a table.
            is_hidden = is_markdown(self._embedded.document_options) and not is_in_formula
            comment = f"<!-- {settings[0]} -->" if is_hidden else f"% {settings[0]}"
            if not is_hidden and row.markup is not Markup.LATEX:
                comment = line.text.strip()
            newline = "\r\n" if "\r\n" in self._document else "\n"
            at += margin.start(1)
            self._edits.append(TextEdit((at, at), margin[1] + comment + newline))
        else:
            at = row.span[0]
            self._edits.append(TextEdit((at, at), self._new(row, line) + row.joint))

    def _new(self, model: Row, line: NewLine) -> str:
        return self._speller(model).new_row(self._content(model, line))

    def _content(self, row: Row, line: NewLine) -> str:
        """The line without the blanks that stand for the row's prefix."""
        plain = self._embedded.text
        width = row.span[0] - line_start(plain, row.span[0]) if self._is_padded else 0
        return line.text[:width].lstrip() + line.text[width:]

    def _joint(self, row: Row, line: NewLine) -> str:
        """What leads to a new row, with a blank line where the block sets its rules apart."""
        found = re.fullmatch(r"(.*?)(\r\n?|\n)([ \t>]*)(.*)", row.joint)
        if found and line.follows_blank and self._has_blank_lines(self._blocks[row.span]):
            closer, newline, margin, opener = found.groups()
            return closer + newline + margin.rstrip() + newline + margin + opener
        # Markdown would run two lines of a paragraph together.
        is_lone = len(self._blocks[row.span].rows) == 1 and not self._blocks[row.span].is_fenced
        if found and is_lone and is_markdown(self._embedded.document_options):
            closer, newline, margin, opener = found.groups()
            if not re.match(r"[-*+\d]", opener) and "\\\\" not in closer and "  " not in closer:
                return closer + newline + margin.rstrip() + newline + margin + opener
        return row.joint

    def _has_blank_lines(self, block: Block) -> bool:
        plain = self._embedded.text
        gaps = (plain[one.span[1] : other.span[0]] for one, other in pairwise(block.rows))
        return any(len(_LINE_END.findall(gap)) > 1 for gap in gaps)

    def _speller(self, row: Row) -> Speller:
        block = self._blocks.get(row.span, Block(-1, -1, ()))
        key = (row.span[0] if row.is_laid_out else block.start, row.markup, row.is_laid_out)
        if key not in self._spellers:
            near = (*[row] * row.is_laid_out, *block.rows, *self._embedded.rows)
            models = () if row.markup is Markup.NONE else near
            rows = [one for one in models if one is row or not _has_prose(one)]
            rows = [one for one in rows if row.is_laid_out or not one.is_laid_out]
            self._spellers[key] = Speller(self._document, rows, row.markup)
        return self._spellers[key]

    def _with_blank_line(self, span: Span) -> Span:
        """Whole lines take a blank line with them, if else two would meet, or one end a fence."""
        text, (start, end) = self._document, span
        if start != line_start(text, start) or (end < len(text) and end != line_start(text, end)):
            return span
        above = line_start(text, max(0, start - 1 - text.endswith("\r\n", 0, start)))
        is_after_blank = start > 0 and not text[above : line_end(text, above)].strip(" \t>")
        if is_after_blank and (blank := _BLANK_LINE.match(text, end)):
            return start, blank.end()
        return (above, end) if is_after_blank and _CLOSING_LINE.match(text, end) else span
