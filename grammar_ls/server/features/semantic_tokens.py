"""Semantic tokens, by which the editor colours a grammar."""

from lsprotocol import types

from grammar_ls.ide.editing.semantic_tokens import Modifier, TokenType, semantic_tokens
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.core.documents import Positions
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.syntax.expressions import Span

_MODIFIERS = {
    Modifier.DEFINITION: "definition",
    Modifier.DECLARATION: "declaration",
    Modifier.DEFAULT_LIBRARY: "defaultLibrary",
    Modifier.ALTERNATE: "alternate",
}


LEGEND = types.SemanticTokensLegend(
    [kind.value for kind in TokenType], [_MODIFIERS[modifier] for modifier in Modifier]
)
_TYPE_NUMBERS = {kind: number for number, kind in enumerate(TokenType)}


async def on_tokens(
    server: GrammarServer, params: types.SemanticTokensParams
) -> types.SemanticTokens:
    document = server.document(params.text_document.uri)
    return await server.in_thread(document, _encoded_tokens, document.positions, None)


async def on_tokens_in_range(
    server: GrammarServer, params: types.SemanticTokensRangeParams
) -> types.SemanticTokens:
    document = server.document(params.text_document.uri)
    span = document.positions.span(params.range)
    return await server.in_thread(document, _encoded_tokens, document.positions, span)


def _encoded_tokens(
    snapshot: Snapshot, positions: Positions, within: Span | None
) -> types.SemanticTokens:
    """LSP's five numbers for each token, whose place counts from the token before."""
    text, lines = snapshot.text, positions.lines
    length = len if text.isascii() else positions.length
    data: list[int] = []
    last_line = last_start = 0
    tokens = [
        token
        for grammar in snapshot.grammars
        for token in semantic_tokens(grammar.tree, within)
        # Markup keeps the colours that the editor gives it.
        if not grammar.embedded or grammar.embedded.is_verbatim(token.span)
    ]
    for (start, end), kind, modifiers in sorted(tokens, key=lambda token: token.span):
        line = lines.line_of(start)
        step = length(text[max(last_start, lines.starts[line]) : start])
        data += line - last_line, step, length(text[start:end]), _TYPE_NUMBERS[kind], int(modifiers)
        last_line, last_start = line, start
    return types.SemanticTokens(data)
