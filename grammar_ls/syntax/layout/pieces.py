"""A file as pieces of text that never change, and the white space before each, which may."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Choice, Span, Symbol, walk
from grammar_ls.syntax.tree import Rule, SyntaxTree

_TAB_STOP = 8
_WORD = re.compile(r"[^\s\ufeff]+")
_BAR = re.compile(r"=/|[|/!｜¦∣]")
_TERMINATORS = (";", ".", "；", "。")
_TAILS = (AnnotationKind.ACTION, AnnotationKind.ALIAS, AnnotationKind.COMMAND)


class PieceKind(Enum):
    HEAD = auto()
    """All of a rule before its arrow."""
    ARROW = auto()
    BAR = auto()
    SYMBOL = auto()
    TAIL = auto()
    """An action, an alias or a lexer command."""
    MARK = auto()
    """Brackets, operators, commas and the sign for nothing."""
    TERMINATOR = auto()
    COMMENT = auto()
    FOREIGN = auto()
    """Declarations, code and broken rules, which are left as they are."""


class _Stretch(NamedTuple):
    """Text that is to become a piece."""

    start: int
    end: int
    kind: PieceKind


@dataclass(slots=True, eq=False)
class Piece:
    """Text and the gap before it. `old_space` and `old_column` stay as they were read."""

    kind: PieceKind
    start: int
    text: str
    previous: Piece | None
    breaks: str
    """The gap before the piece, through its last line end."""
    space: str
    """The rest of the gap."""
    old_space: str = ""
    column: int = 0
    old_column: int = 0
    is_nested: bool = False
    """Inside brackets."""
    is_pinned: bool = False
    """The gap before it must stay."""

    @property
    def starts_line(self) -> bool:
        return bool(self.breaks) or self.previous is None

    @property
    def spans_lines(self) -> bool:
        return "\n" in self.text or "\r" in self.text

    @property
    def gap_column(self) -> int:
        """Where the white space before the piece begins."""
        before = self.previous
        if self.breaks or before is None:
            return 0
        if before.spans_lines:
            return column_after(0, re.split(r"[\r\n]", before.text)[-1])
        return column_after(before.column, before.text)

    def set_space(self, space: str) -> None:
        if not self.is_pinned:
            self.space = space
        self.column = column_after(self.gap_column, self.space)

    def move_to(self, column: int) -> None:
        """Pads up to the column, with the author's tabs if they reach it."""
        start = self.gap_column
        width = max(column - start, 0 if self.starts_line else 1)
        fits = column_after(start, self.old_space) == start + width
        self.set_space(self.old_space if fits and "\t" in self.old_space else " " * width)


@dataclass
class PiecedText:
    pieces: list[Piece] = field(default_factory=list)
    rules: list[list[Piece]] = field(default_factory=list)
    """The pieces of each rule that may be laid out. The first two are its head and its arrow."""


def column_after(column: int, text: str) -> int:
    if text.isascii() and "\t" not in text:
        return column + len(text)
    for character in text:
        if character == "\t":
            column += _TAB_STOP - column % _TAB_STOP
        elif not unicodedata.combining(character):
            column += 2 if unicodedata.east_asian_width(character) in "WF" else 1
    return column


def split(tree: SyntaxTree, spared: Collection[Rule] = ()) -> PiecedText:
    """The file as pieces. `spared` rules, like broken ones, are `FOREIGN` text."""
    splitter = _Splitter(tree)
    for rule in tree.rules:
        if not rule.broken and rule not in spared:
            splitter.add_rule(rule)
    splitter.add_between(len(tree.text))
    return splitter.pieced


class _Splitter:
    def __init__(self, tree: SyntaxTree) -> None:
        self.tree = tree
        self.text = tree.text
        self.pieced = PiecedText()
        self.done = int(tree.text.startswith("\ufeff"))

    def add_rule(self, rule: Rule) -> None:
        start, end = rule.span
        arrow = self._trimmed(rule.arrow_span, PieceKind.ARROW)
        if not self.done <= start < arrow.start < arrow.end <= end:
            return
        self.add_between(start)
        pieces = self.pieced.pieces
        first = len(pieces)
        self._add(*self._trimmed((start, arrow.start), PieceKind.HEAD))
        self._add(*arrow)
        for part in sorted(self._known_parts(rule), key=lambda part: (part.start, -part.end)):
            # What lies inside another part, or was made up by the reader, is passed over.
            if self.done <= part.start < part.end <= end:
                self._add_marks(part.start)
                self._add(*part)
        self._add_marks(end)
        self.pieced.rules.append(pieces[first:])
        _mark_roles(rule, pieces[first + 2 :])

    def add_between(self, end: int) -> None:
        """Comments before the first and after the last foreign text, and all else as one piece."""
        comments = self._comments((self.done, end))
        edges = [
            self.done,
            *(edge for comment in comments for edge in (comment.start, comment.end)),
            end,
        ]
        gaps = (
            self._trimmed(gap, PieceKind.FOREIGN)
            for gap in zip(edges[::2], edges[1::2], strict=True)
        )
        foreign = [gap for gap in gaps if gap.start < gap.end]
        whole = [_Stretch(foreign[0].start, foreign[-1].end, PieceKind.FOREIGN)] if foreign else []
        for part in sorted(comments + whole, key=lambda part: part.start):
            if self.done <= part.start < part.end:
                self._add(*part)

    def _known_parts(self, rule: Rule) -> Iterator[_Stretch]:
        comments = self._comments(rule.span)
        yield from comments
        for node in walk(rule.body):
            if isinstance(node, Symbol):
                yield _Stretch(*node.span, PieceKind.SYMBOL)
            elif isinstance(node, Annotation):
                yield _Stretch(
                    *node.span, PieceKind.TAIL if node.kind in _TAILS else PieceKind.SYMBOL
                )
            elif isinstance(node, Choice):
                for one, other in pairwise(node.alternatives):
                    yield from self._bar((one.span[1], other.span[0]))

    def _bar(self, gap: Span) -> Iterator[_Stretch]:
        comments = self._comments(gap)
        for bar in _BAR.finditer(self.text, *gap):
            if not any(start <= bar.start() < end for start, end, _ in comments):
                yield _Stretch(*bar.span(), PieceKind.BAR)
                return

    def _comments(self, span: Span) -> list[_Stretch]:
        comments = self.tree.comments
        found = comments[bisect_left(comments, (span[0], 0)) : bisect_left(comments, (span[1], 0))]
        return [
            self._trimmed(comment, PieceKind.COMMENT) for comment in found if comment[1] <= span[1]
        ]

    def _trimmed(self, span: Span, kind: PieceKind) -> _Stretch:
        text = self.text[span[0] : span[1]]
        start = span[1] - len(text.lstrip())
        return _Stretch(start, start + len(text.strip()), kind)

    def _add_marks(self, end: int) -> None:
        for word in _WORD.finditer(self.text, self.done, end):
            self._add(*word.span(), PieceKind.MARK)

    def _add(self, start: int, end: int, kind: PieceKind) -> None:
        pieces, gap = self.pieced.pieces, self.text[self.done : start]
        cut = max(gap.rfind("\n"), gap.rfind("\r")) + 1
        previous = pieces[-1] if pieces else None
        piece = Piece(kind, start, self.text[start:end], previous, gap[:cut], gap[cut:], gap[cut:])
        # A form feed is a page break, and other rare spaces may be line ends to some tool.
        piece.is_pinned = bool(gap.strip(" \t\r\n\xa0\u3000"))
        piece.set_space(piece.space)
        piece.old_column = piece.column
        pieces.append(piece)
        self.done = end


def _mark_roles(rule: Rule, body: list[Piece]) -> None:
    items = [item.span for alternative in rule.body.alternatives for item in alternative.items]
    starts = [start for start, _ in items]
    for piece in body:
        index = bisect_left(starts, piece.start) - 1
        piece.is_nested = index >= 0 and piece.start < items[index][1]
    if body and body[0].kind is PieceKind.MARK and body[0].text == "|":
        body[0].kind = PieceKind.BAR
    last = body[-1] if body else None
    if last and last.kind is PieceKind.MARK and last.text in _TERMINATORS and not last.is_nested:
        last.kind = PieceKind.TERMINATOR
