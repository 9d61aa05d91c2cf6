"""Formatting of a grammar inside a document, block by block."""

from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.embedding.blocks import Block, Markup
from grammar_ls.syntax.embedding.covering import new_lines, reads_as, row_edits
from grammar_ls.syntax.embedding.uncovering import Embedded
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.formatting import formatted
from grammar_ls.syntax.reading import read


def embedded_formatting_edits(embedded: Embedded, within: Span | None = None) -> list[TextEdit]:
    """The edits to the document, for all blocks or for the rows that `within` meets."""
    start, end = within or (0, len(embedded.document))
    met = [block for block in embedded.blocks if block.start <= end and start <= block.end]
    by_block = [
        [edit for edit in _edits(embedded, block) if start <= edit.span[1] and edit.span[0] <= end]
        for block in met
    ]
    everything = [edit for edits in by_block for edit in edits]
    if not everything or reads_as(embedded, everything, embedded.text):
        return everything
    safe: list[TextEdit] = []
    for edits in filter(None, by_block):
        if reads_as(embedded, safe + edits, embedded.text):
            safe += edits
    return safe


def _edits(embedded: Embedded, block: Block) -> list[TextEdit]:
    """Nothing where markup stands between the symbols, as white space does not show there."""
    rows = block.rows
    if any(row.atoms or row.markup is Markup.LATEX or row.remark for row in rows):
        return []
    if not block.is_fenced and any(row.joint.strip(" \t\r\n>") for row in rows):
        return []
    text, done = "", rows[0].span[0]
    for row in rows:
        text += "\n" * embedded.text.count("\n", done, row.span[0]) + row.plain
        done = row.span[1]
    tidy = formatted(read(text + "\n", embedded.options), embedded.options)
    return row_edits(embedded, rows, new_lines(tidy), is_padded=False)
