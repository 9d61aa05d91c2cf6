"""Completion."""

from lsprotocol import types

from grammar_ls.ide.editing.completion import Completions, SuggestionKind, completions
from grammar_ls.server.core.documents import Document
from grammar_ls.server.core.grammar_server import GrammarServer

_ITEM_KINDS = {
    SuggestionKind.RULE: types.CompletionItemKind.Function,
    SuggestionKind.TOKEN: types.CompletionItemKind.EnumMember,
    SuggestionKind.PARAMETER: types.CompletionItemKind.TypeParameter,
    SuggestionKind.UNDEFINED: types.CompletionItemKind.Variable,
    SuggestionKind.EMPTY: types.CompletionItemKind.Keyword,
    SuggestionKind.KEY: types.CompletionItemKind.Property,
    SuggestionKind.VALUE: types.CompletionItemKind.Value,
}

_FIRST_KINDS = range(1, 19)
"""The kinds that a client knows when it lists none."""

OPTIONS = types.CompletionOptions(trigger_characters=["<", "⟨", "＜", "=", ","])


async def on_completion(
    server: GrammarServer, params: types.CompletionParams
) -> list[types.CompletionItem]:
    document, offset = server.cursor(params.text_document, params.position)
    if document.is_prose:
        return []
    trigger = (params.context and params.context.trigger_character) or ""
    return _items(server, document, await server.on_tree(document, completions, offset, trigger))


def _items(
    server: GrammarServer, document: Document, found: Completions
) -> list[types.CompletionItem]:
    known = server.client_supports("text_document.completion.completion_item_kind.value_set")
    known = known or _FIRST_KINDS
    replaced = document.positions.range(found.span)
    return [
        types.CompletionItem(
            suggestion.text,
            kind=kind if (kind := _ITEM_KINDS[suggestion.kind]) in known else None,
            detail=suggestion.detail or None,
            filter_text=suggestion.typed_as
            if suggestion.typed_as not in ("", suggestion.text)
            else None,
            text_edit=types.TextEdit(replaced, suggestion.text),
        )
        for suggestion in found.suggestions
    ]
