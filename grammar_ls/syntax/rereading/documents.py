"""Uncovers only the lines of a Markdown or LaTeX document that an edit touched.

The lines are judged as a small document, between the first and last lines of their block. Which
blocks are rules, and which form one grammar, is kept until the version is settled.
"""

import re
from dataclasses import replace

from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.syntax.edits import TextEdit, differences
from grammar_ls.syntax.embedding import markdown
from grammar_ls.syntax.embedding.blocks import Block, Row
from grammar_ls.syntax.embedding.uncovering import Embedded
from grammar_ls.syntax.expressions import Span, moved_span
from grammar_ls.syntax.lines import line_end, line_start
from grammar_ls.syntax.rereading.window import LARGEST_EDIT, DoubtError, expect

_LEAST_LENGTH = 5_000
"""A shorter document is quick to uncover."""
_LINES_AROUND = 2


def uncover_again(grammars: tuple[Embedded, ...], text: str) -> tuple[Embedded, ...] | None:
    """The provisional grammars of an edited document. None if it must be uncovered whole."""
    edits = differences(grammars[0].document, text)
    try:
        expect(edits and _LEAST_LENGTH <= len(text) <= MAX_FILE_SIZE)
        expect(sum(len(edit.text) for edit in edits) <= LARGEST_EDIT)
        for edit in reversed(edits):
            grammars = _after_edit(grammars, edit)
    except DoubtError:
        return None
    return grammars


def _after_edit(grammars: tuple[Embedded, ...], edit: TextEdit) -> tuple[Embedded, ...]:
    old = grammars[0].document
    text = old[: edit.span[0]] + edit.text + old[edit.span[1] :]
    growth = len(text) - len(old)
    block, (start, end) = _window([b for one in grammars for b in one.blocks], old, edit.span)
    lines = old[start:end], text[start : end + growth]
    expect(not any("grammar-ls" in one for one in lines))
    head = old[block.start : min(start, _next_line(old, block.start))] if block else ""
    tail = old[max(end, line_start(old, block.end)) : block.end] if block else ""
    before, after = (
        Embedded(small, grammars[0].options, tuple(markdown.blocks(small, keeps_prose=False)))
        for small in (head + one + tail for one in lines)
    )
    expect(_frame(before) == _frame(after))
    inside = slice(len(head), len(head) + len(lines[1]))
    old_rows, new_rows = (
        [
            _moved_row(row, start - len(head))
            for row in one.rows
            if len(head) <= row.span[0] < len(one.document) - len(tail)
        ]
        for one in (before, after)
    )
    rows = block.rows if block else ()
    expect(old_rows == [row for row in rows if start <= row.span[1] and row.span[0] < end])
    expect(block or not new_rows)

    def moved_block(one: Block) -> Block:
        if one is block:
            above = (row for row in rows if row.span[1] < start)
            below = (_moved_row(row, growth) for row in rows if row.span[0] >= end)
            return replace(one, end=one.end + growth, rows=(*above, *new_rows, *below))
        if one.start < end or not growth:
            return one
        moved = tuple([_moved_row(row, growth) for row in one.rows])
        return replace(one, start=one.start + growth, end=one.end + growth, rows=moved)

    def edited(grammar: Embedded) -> Embedded:
        places = ((one, one.start() + growth * (one.start() >= end)) for one in grammar.comments)
        comments = tuple(filter(None, (one.re.match(text, at) for one, at in places)))
        blocks = tuple(map(moved_block, grammar.blocks))
        new = replace(grammar, document=text, blocks=blocks, comments=comments)
        is_owner = any(one is block for one in grammar.blocks)
        plain = after.text[inside] if is_owner else re.sub(r"[^\r\n]", " ", lines[1])
        vars(new)["text"] = grammar.text[:start] + plain + grammar.text[end:]
        return new

    return tuple(map(edited, grammars))


def _window(blocks: list[Block], text: str, edited: Span) -> tuple[Block | None, Span]:
    """The block that holds an edit, and whole lines round the edit that reach into no other."""
    start, end = line_start(text, edited[0]), _next_line(text, edited[1])
    for _ in range(_LINES_AROUND):
        start = line_start(text, max(0, start - (2 if text.endswith("\r\n", 0, start) else 1)))
        end = _next_line(text, end)
    for block in blocks:
        if block.start <= edited[0] and edited[1] <= block.end:
            return block, (max(start, block.start), min(end, _next_line(text, block.end)))
    for block in blocks:
        if block.start < end and start <= block.end:
            # A line beside a block with no fence may join it.
            expect(block.is_fenced and (edited[1] < block.start or block.end < edited[0]))
            if block.end < edited[0]:
                start = _next_line(text, block.end)
            else:
                end = block.start
    expect(start <= edited[0] and edited[1] <= end)
    return None, (start, end)


def _next_line(text: str, offset: int) -> int:
    end = line_end(text, offset)
    return min(len(text), end + 1 + text.startswith("\r\n", end))


def _frame(small: Embedded) -> object:
    """All that an edit inside a block leaves as it is."""
    length = len(small.document)
    return [(block.start, length - block.end, block.tag, block.is_fenced) for block in small.blocks]


def _moved_row(row: Row, distance: int) -> Row:
    return replace(
        row,
        span=moved_span(row.span, distance),
        outer=moved_span(row.outer, distance),
        atoms=row.atoms and tuple(a._replace(span=moved_span(a.span, distance)) for a in row.atoms),
        remark=row.remark and moved_span(row.remark, distance),
    )
