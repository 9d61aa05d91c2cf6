"""Chooses the white space before every piece. Line breaks stay where the author put them."""

import re
from itertools import accumulate, pairwise

from grammar_ls.syntax.formatting.columns import AlignedCell, aligned, shared_columns
from grammar_ls.syntax.layout.layout import Layout, mostly
from grammar_ls.syntax.layout.outline import Anchor, LineRole, RuleOutline
from grammar_ls.syntax.layout.pieces import Piece, PieceKind, column_after
from grammar_ls.syntax.notations import Notation

_LINE_END = re.compile(r"\r\n?|\n")
_MOST_BLANK_LINES = 2
_CELLS_OF_A_TABLE = 4
_SPACED = (PieceKind.ARROW, PieceKind.BAR)
_AFTER_TAIL = (PieceKind.COMMENT, PieceKind.TERMINATOR)


def respace(layout: Layout, adds_spaces: bool) -> None:
    """Moves the layout's pieces. Without `adds_spaces`, no gap opens or closes."""
    spacer = _Spacer(layout, adds_spaces)
    spacer.tidy_line_ends()
    spacer.place_heads(prefers_columns=layout.tree.notation is Notation.TEXTBOOK)
    for rule in layout.outlines:
        spacer.place_body(rule)
    spacer.place_at_line_ends(PieceKind.TAIL)
    spacer.place_at_line_ends(PieceKind.COMMENT)
    spacer.place_comment_lines()


class _Spacer:
    def __init__(self, layout: Layout, adds_spaces: bool) -> None:
        self.layout = layout
        self.pieces = layout.pieced.pieces
        self.rules = layout.outlines
        self.blocks = dict(
            zip(self.pieces, accumulate(map(_follows_blank, self.pieces)), strict=True)
        )
        for piece in self.pieces:
            before = piece.previous
            if before and not piece.starts_line:
                # A line of prose may be read as several comments.
                is_prose = before.kind is piece.kind is PieceKind.COMMENT
                must_touch = not adds_spaces and not piece.space
                piece.is_pinned |= is_prose or must_touch or before.kind is PieceKind.FOREIGN
        self.tight_colons = adds_spaces and self.layout.tight_colons
        self.tight_terminators = adds_spaces and self.layout.tight_terminators

    def tidy_line_ends(self) -> None:
        for piece in self.pieces:
            before = piece.previous
            if (
                piece.breaks
                and not piece.is_pinned
                and not (before and before.kind is PieceKind.FOREIGN)
            ):
                most = _MOST_BLANK_LINES + 1 if before else 0
                piece.breaks = "".join(_LINE_END.findall(piece.breaks)[:most])

    def place_heads(self, prefers_columns: bool) -> None:
        layout = self.layout
        rules = [rule for rule in self.rules if rule.head.starts_line]
        for rule in rules if layout.margin is not None else ():
            rule.head.set_space(layout.margin or "")
        for rule in self.rules:
            if not rule.arrow.starts_line:
                rule.arrow.set_space("" if self.tight_colons and rule.arrow.text == ":" else " ")
        arrows = [rule.arrow for rule in rules if not rule.arrow.starts_line]
        if layout.tabs_before_arrows:
            for arrow in arrows:
                arrow.set_space(arrow.old_space if "\t" in arrow.old_space else arrow.space)
        else:
            # A stray tab says nothing of the column that its author saw.
            cells = [
                cell._replace(column=-arrow.start) if "\t" in arrow.old_space else cell
                for arrow, cell in zip(arrows, self._cells(arrows), strict=True)
            ]
            columns = aligned(cells, prefers_columns and not self.tight_colons)
            for arrow, column in zip(arrows, columns, strict=True):
                arrow.set_space(arrow.space + " " * (column - arrow.column))
        self._place_first_alternatives(rules)

    def _place_first_alternatives(self, rules: list[RuleOutline]) -> None:
        for rule in self.rules:
            if rule.body and not rule.body[0].starts_line:
                rule.body[0].set_space(self._space_before(rule.body[0]))
        firsts = [r.first for r in rules if r.first and r.first.previous is r.arrow]
        firsts = [first for first in firsts if not first.starts_line]
        cells = self._cells(firsts)
        # Bodies that are merely as far from their arrows as each other form no column of their own.
        differ = {
            a.column for a, b in pairwise(cells) if a.column == b.column and a.least != b.least
        }
        is_usual = mostly(cell.is_padded for cell in cells)
        for first, cell, is_shared in zip(firsts, cells, shared_columns(cells), strict=True):
            if self.layout.tabs_after_arrows and "\t" in first.old_space:
                first.set_space(first.old_space)
            elif is_shared and (is_usual or cell.column in differ):
                first.move_to(cell.column)

    def place_body(self, rule: RuleOutline) -> None:
        arrow, tabulated = rule.arrow, _tabulated(rule.body)
        # Code of several lines cannot move, so the lines round it do not either.
        holds_code = any(p.spans_lines and p.kind is not PieceKind.COMMENT for p in rule.body)
        if arrow.starts_line and not holds_code:
            self._place_by_role(arrow, rule, LineRole.ARROW)
        if len(tabulated) >= _CELLS_OF_A_TABLE and not holds_code:
            _keep_as_table(rule)
            return
        moves = {arrow.old_column: arrow.column}
        alternative = arrow
        for piece in rule.body:
            role = rule.role(piece)
            if piece.starts_line and (holds_code or piece.spans_lines):
                piece.set_space(piece.old_space)
            elif role:
                self._place_by_role(piece, rule, role)
            elif piece.starts_line:
                _continue(piece, rule, alternative, moves)
            elif piece.previous is arrow:
                piece.set_space(piece.space)
            else:
                piece.set_space(
                    piece.old_space if piece in tabulated else self._space_before(piece)
                )
            moves[piece.old_column] = piece.column
            if piece is rule.first or role is LineRole.AFTER_BAR:
                alternative = piece

    def _place_by_role(self, piece: Piece, rule: RuleOutline, role: LineRole) -> None:
        placement = self.layout.indents.placement(rule, role)
        if isinstance(placement, Anchor):
            piece.move_to(rule.column(placement))
        else:
            margin = rule.head.space if piece.starts_line and rule.head.starts_line else ""
            piece.set_space(margin + placement)

    def _space_before(self, piece: Piece) -> str:
        before = piece.previous
        if before is None:
            return piece.space
        if piece.kind is PieceKind.TERMINATOR and before.kind is not PieceKind.COMMENT:
            is_tight = self.tight_terminators and before.kind not in _SPACED
            return "" if is_tight else " "
        follows_comma = before.kind is PieceKind.MARK and before.text.endswith(",")
        is_spaced = piece.kind in _SPACED or before.kind in _SPACED or follows_comma
        return " " if is_spaced or piece.old_space else ""

    def place_at_line_ends(self, kind: PieceKind) -> None:
        """Actions, or comments, that follow other text on their line."""
        self._reflow()
        trailing, firsts = [], {rule.first for rule in self.rules}
        for piece, following in pairwise([*self.pieces, None]):
            ends_line = not following or following.starts_line or following.kind in _AFTER_TAIL
            if piece and piece.kind is kind and ends_line and _trails(piece, firsts):
                trailing.append(piece)
        two_spaces = mostly(p.old_space == "  " for p in trailing if len(p.old_space) <= 2)
        for piece in trailing:
            piece.set_space("  " if two_spaces and piece.old_space == "  " else " ")
        for piece, column in zip(trailing, aligned(self._cells(trailing)), strict=True):
            if "\t" in piece.old_space:
                piece.set_space(piece.old_space)
            else:
                # The later lines of code or a comment may stand under the text of its first.
                hangs = piece.spans_lines and len(piece.text.splitlines()[0].strip()) > 2
                piece.move_to(piece.old_column if hangs else column)

    def place_comment_lines(self) -> None:
        """A comment on its own line moves with the comment above it, or with the line below."""
        self._reflow()
        lines = [p for p in self.pieces if p.starts_line or p.kind is PieceKind.COMMENT]
        comments = [p for p in lines if p.kind is PieceKind.COMMENT and p.starts_line]
        movable = {piece for piece in comments if piece.old_column and not piece.spans_lines}
        for above, piece in pairwise(lines):
            continues = above.kind is PieceKind.COMMENT and above not in movable
            if piece in movable and continues and above.old_column == piece.old_column:
                piece.move_to(above.column)
                movable.remove(piece)
        for below, piece in pairwise(reversed(lines)):
            if piece in movable and below.starts_line and below.old_column == piece.old_column:
                piece.set_space(below.space)

    def _reflow(self) -> None:
        for piece in self.pieces:
            piece.set_space(piece.space)

    def _cells(self, pieces: list[Piece]) -> list[AlignedCell]:
        """The pieces must have their least space."""
        return [
            AlignedCell(
                piece.old_column - _margin_shift(piece),
                len(piece.old_space) > len(piece.space) or "\t" in piece.old_space,
                column_after(piece.gap_column, piece.space),
                self.blocks[piece],
            )
            for piece in pieces
        ]


def _follows_blank(piece: Piece) -> bool:
    return len(_LINE_END.findall(piece.breaks)) > 1


def _margin_shift(piece: Piece) -> int:
    """How far the head before an arrow has moved to the left."""
    head = piece.previous
    return head.old_column - head.column if head and head.kind is PieceKind.HEAD else 0


def _trails(piece: Piece, firsts: set[Piece | None]) -> bool:
    """Whether it follows a symbol. Straight after a bar or an arrow, it is the alternative."""
    before = piece.previous
    if before is None or piece.starts_line or piece.is_pinned or piece in firsts:
        return False
    return before.kind not in _SPACED or len(piece.old_space) > 2


def _continue(piece: Piece, rule: RuleOutline, alternative: Piece, moves: dict[int, int]) -> None:
    """Places a line that goes on with an alternative. `moves` has the columns of earlier pieces."""
    start = alternative.column
    depth = piece.old_column - alternative.old_column
    if piece.kind is PieceKind.COMMENT and not piece.old_column:
        piece.set_space("")
    elif piece.kind is PieceKind.MARK and piece.text == rule.arrow.text:
        piece.move_to(rule.arrow.column)
    elif piece.old_column in moves and (depth >= 0 or piece.is_nested):
        piece.move_to(moves[piece.old_column])
    elif "\t" in piece.old_space and rule.head.column == rule.head.old_column:
        piece.set_space(piece.old_space)
    elif depth >= 0:
        piece.move_to(start + depth * (depth > 1 or piece.is_nested))
    elif (
        piece.is_nested
        or piece.kind in (PieceKind.COMMENT, PieceKind.TAIL)
        or rule.has_plain_indent
    ):
        piece.move_to(piece.old_column + rule.head.column - rule.head.old_column)
    else:
        piece.move_to(start)


def _keep_as_table(rule: RuleOutline) -> None:
    shift = rule.arrow.column - rule.arrow.old_column
    for piece in rule.body:
        if piece.starts_line and shift:
            piece.move_to(piece.old_column + shift)
        else:
            piece.set_space(piece.old_space)


def _tabulated(body: list[Piece]) -> set[Piece]:
    """The padded symbols that stand in line with one on the line above or below."""
    lines: list[dict[int, Piece]] = [{}]
    for piece in body:
        if piece.starts_line:
            lines.append({})
        elif piece.kind in (PieceKind.SYMBOL, PieceKind.MARK, PieceKind.BAR):
            lines[-1][piece.old_column] = piece
    found = set()
    for above, below in pairwise(lines):
        for column in above.keys() & below.keys():
            one, other = above[column], below[column]
            if one.text == other.text or one.old_space != other.old_space:
                found |= {piece for piece in (one, other) if len(piece.old_space) > 1}
    return found
