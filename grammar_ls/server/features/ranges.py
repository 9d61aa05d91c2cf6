"""Folding ranges and selection ranges."""

from lsprotocol import types

from grammar_ls.ide.editing.folding_ranges import folds
from grammar_ls.ide.editing.selection_ranges import selection_ranges
from grammar_ls.server.core.documents import Positions
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.syntax.expressions import Span


async def on_folding(
    server: GrammarServer, params: types.FoldingRangeParams
) -> list[types.FoldingRange]:
    document = server.document(params.text_document.uri)
    comment = types.FoldingRangeKind.Comment
    return [
        types.FoldingRange(first, last, kind=comment if is_comment else None)
        for first, last, is_comment in await server.on_trees(
            document, folds, document.snapshot.lines
        )
    ]


async def on_selection(
    server: GrammarServer, params: types.SelectionRangeParams
) -> list[types.SelectionRange]:
    document = server.document(params.text_document.uri)
    positions = document.positions
    chains = []
    for offset in map(positions.offset, params.positions):
        view, spans = document.at(offset), [(offset, offset)]
        if not view.is_prose:
            spans = await server.on_tree(view, selection_ranges, offset)
        chains.append(_nested(positions, spans))
    return chains


def _nested(positions: Positions, spans: list[Span]) -> types.SelectionRange:
    chain = types.SelectionRange(positions.range(spans[-1]))
    for span in spans[-2::-1]:
        chain = types.SelectionRange(positions.range(span), chain)
    return chain
