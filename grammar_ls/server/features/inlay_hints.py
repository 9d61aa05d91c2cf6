"""Inlay hints."""

from lsprotocol import types

from grammar_ls.ide.hover.inlay_hints import inlay_hints
from grammar_ls.server.core.grammar_server import GrammarServer


async def on_hints(server: GrammarServer, params: types.InlayHintParams) -> list[types.InlayHint]:
    document = server.document(params.text_document.uri)
    positions = document.positions
    span = positions.span(params.range)
    server.publishers[document.uri].menus.look_at(document, span)
    hints = await server.in_thread(
        document, lambda whole: [hint for one in whole.grammars for hint in inlay_hints(one, span)]
    )
    return [
        types.InlayHint(positions.position(offset), label, tooltip=tooltip, padding_left=True)
        for offset, label, tooltip in hints
    ]
