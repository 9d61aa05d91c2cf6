"""Hover."""

from lsprotocol import types

from grammar_ls.ide.hover.contents import hover
from grammar_ls.ide.markdown import without_markup
from grammar_ls.server.core.grammar_server import GrammarServer


async def on_hover(server: GrammarServer, params: types.HoverParams) -> types.Hover | None:
    document, offset = server.cursor(params.text_document, params.position)
    found = await server.in_thread(document, hover, offset)
    if found is None:
        return None
    content = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    if content.kind not in (
        server.client_supports("text_document.hover.content_format") or [content.kind]
    ):
        content = types.MarkupContent(types.MarkupKind.PlainText, without_markup(found.markdown))
    return types.Hover(content, document.positions.range(found.span))
