"""The landmarks of one rule, by which its lines can be lined up."""

from collections.abc import Callable
from enum import Enum, auto
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from grammar_ls.syntax.layout.pieces import Piece, PieceKind


class Anchor(Enum):
    """What a line of a rule is lined up with, in order of preference."""

    ARROW_END = auto()
    BEFORE_BODY = auto()
    """So that the alternative after a bar stands under the first."""
    ARROW_START = auto()
    BODY = auto()


class LineRole(Enum):
    """What a piece is to its rule, where the file's layout decides its column."""

    ARROW = auto()
    FIRST = auto()
    BAR = auto()
    AFTER_BAR = auto()
    TERMINATOR = auto()


class LineBreaks(NamedTuple):
    """Where a rule breaks its lines. Rules that break alike are indented alike."""

    arrow_below: bool
    body_below: bool
    opens_with_bar: bool
    has_bar_lines: bool


class RuleOutline:
    """One rule's pieces: its head, its arrow, and a body whose alternatives begin at `first`."""

    def __init__(self, pieces: list[Piece]) -> None:
        self.pieces = pieces
        self.head, self.arrow, *self.body = pieces
        self.first = _first_of(self.body)
        first = self.first
        self.breaks = LineBreaks(
            self.arrow.starts_line,
            bool(first and first.starts_line),
            bool(first and first.kind is PieceKind.BAR),
            any(is_bar_line(piece) for piece in self.body),
        )
        carried = (p for p in self.body if p.starts_line and not (p.is_nested or self.role(p)))
        self.has_plain_indent = {p.old_column - self.head.old_column for p in carried} in ({2}, {4})
        """Long alternatives go on after a small indent, not under their own start."""

    def column(self, anchor: Anchor, as_read: bool = False) -> int:
        """Where the anchor is now, or where it was before any piece moved."""
        column_of: Callable[[Piece], int] = attrgetter("old_column" if as_read else "column")
        first, arrow = self.first, self.arrow
        after_arrow = column_of(arrow) + len(arrow.text)
        body = column_of(first) + 2 * self.breaks.opens_with_bar if first else after_arrow + 1
        if self.breaks.opens_with_bar and first and not first.starts_line:
            body = after_arrow + 1
        match anchor:
            case Anchor.ARROW_END:
                return after_arrow - 1
            case Anchor.ARROW_START:
                return column_of(arrow)
            case Anchor.BEFORE_BODY:
                return body - 2
            case Anchor.BODY:
                return body

    def role(self, piece: Piece) -> LineRole | None:
        """None for a piece whose column the file's layout does not decide."""
        if not piece.starts_line:
            follows_bar = piece.previous and is_bar_line(piece.previous)
            return (
                LineRole.AFTER_BAR
                if follows_bar and piece.kind is not PieceKind.TERMINATOR
                else None
            )
        if piece is self.arrow:
            return LineRole.ARROW
        if piece is self.first:
            return LineRole.FIRST
        if piece.kind is PieceKind.TERMINATOR:
            return LineRole.TERMINATOR
        return LineRole.BAR if is_bar_line(piece) else None


def is_bar_line(piece: Piece) -> bool:
    return piece.kind is PieceKind.BAR and piece.starts_line and not piece.is_nested


def _first_of(body: list[Piece]) -> Piece | None:
    """A comment counts where it stands for an empty alternative."""
    for piece, following in pairwise([*body, None]):
        if piece and piece.kind not in (PieceKind.COMMENT, PieceKind.TERMINATOR):
            return piece
        if (
            piece
            and piece.kind is PieceKind.COMMENT
            and following
            and following.kind is PieceKind.BAR
        ):
            return piece
    return None
