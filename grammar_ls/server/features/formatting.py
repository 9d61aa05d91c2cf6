"""Formatting of a document, or of a range in it."""

import asyncio

from lsprotocol import types

from grammar_ls.ide.in_place import document_formatting
from grammar_ls.server.core.grammar_server import GrammarServer


async def _formatting(
    server: GrammarServer, uri: str, where: types.Range | None
) -> list[types.TextEdit]:
    document = await server.settled(uri)
    within = document.positions.span(where) if where else None
    # This reads the text again, so it does not make the document's other requests wait.
    await server.on_tree(document, lambda tree: tree)
    edits = await asyncio.to_thread(document_formatting, document.snapshot, within)
    return document.positions.text_edits(edits)


async def on_format(
    server: GrammarServer, params: types.DocumentFormattingParams
) -> list[types.TextEdit]:
    return await _formatting(server, params.text_document.uri, None)


async def on_format_range(
    server: GrammarServer, params: types.DocumentRangeFormattingParams
) -> list[types.TextEdit]:
    return await _formatting(server, params.text_document.uri, params.range)
