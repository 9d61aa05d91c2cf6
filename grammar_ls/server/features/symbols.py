"""The outline, workspace symbols and the call hierarchy."""

import asyncio
from collections.abc import Callable
from pathlib import Path

from lsprotocol import types

from grammar_ls.ide.navigation.call_hierarchy import (
    Call,
    callable_at,
    incoming_calls,
    outgoing_calls,
)
from grammar_ls.ide.navigation.outline import EntryKind, OutlineEntry, outline
from grammar_ls.ide.navigation.workspace_symbols import FileSymbols, search, symbols_of
from grammar_ls.server.core.documents import Document, Positions, path_of
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.syntax.tree import SyntaxTree

_KINDS = {
    EntryKind.RULE: types.SymbolKind.Function,
    EntryKind.TOKEN: types.SymbolKind.Constant,
    EntryKind.ALTERNATIVE: types.SymbolKind.Field,
}
"""Every client knows these."""


async def on_outline(
    server: GrammarServer, params: types.DocumentSymbolParams
) -> types.DocumentSymbolResult:
    document = server.document(params.text_document.uri)
    entries = await server.on_trees(document, outline)
    nests = "text_document.document_symbol.hierarchical_document_symbol_support"
    if server.client_supports(nests):
        return [_symbol(document.positions, entry) for entry in entries]
    return [_information(document.uri, document.positions, entry) for entry in entries]


async def on_search(
    server: GrammarServer, params: types.WorkspaceSymbolParams
) -> list[types.SymbolInformation]:
    files: dict[str, FileSymbols] = {}
    for document in list(server.documents.values()):
        files[document.uri] = await server.on_tree(document, symbols_of, document.snapshot.lines)
    on_disk = await asyncio.to_thread(server.folder_index.symbols, _folders(server))
    opened = {path_of(uri) for uri in files}
    files |= {_uri(path): found for path, found in on_disk.items() if path not in opened}
    found = await asyncio.to_thread(search, files, params.query)
    encoding = server.position_encoding
    positions = {uri: Positions(files[uri].lines, encoding) for uri, _ in found}
    return [_information(uri, positions[uri], entry) for uri, entry in found]


async def on_prepare_calls(
    server: GrammarServer, params: types.CallHierarchyPrepareParams
) -> list[types.CallHierarchyItem]:
    document, offset = server.cursor(params.text_document, params.position)
    entry = await server.on_tree(document, callable_at, offset)
    return [_item(document, entry)] if entry else []


async def _calls(
    server: GrammarServer,
    item: types.CallHierarchyItem,
    find: Callable[[SyntaxTree, str], list[Call]],
) -> list[tuple[types.CallHierarchyItem, list[types.Range]]]:
    if not (document := server.documents.get(item.uri)):
        return []
    document = document.at(document.positions.offset(item.selection_range.start))
    return [
        (_item(document, call.other), [document.positions.range(span) for span in call.spans])
        for call in await server.on_tree(document, find, item.name)
    ]


async def on_incoming_calls(
    server: GrammarServer,
    params: types.CallHierarchyIncomingCallsParams,
) -> list[types.CallHierarchyIncomingCall]:
    return [
        types.CallHierarchyIncomingCall(*c)
        for c in await _calls(server, params.item, incoming_calls)
    ]


async def on_outgoing_calls(
    server: GrammarServer,
    params: types.CallHierarchyOutgoingCallsParams,
) -> list[types.CallHierarchyOutgoingCall]:
    return [
        types.CallHierarchyOutgoingCall(*c)
        for c in await _calls(server, params.item, outgoing_calls)
    ]


def _uri(path: Path) -> str:
    # Under Pyodide, `Path` does not know that `//server/share` names a machine.
    return path.as_uri().replace("file:////", "file://")


def _folders(server: GrammarServer) -> list[Path]:
    workspace = server.workspace
    uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
    return [path for uri in uris if (path := path_of(uri))]


def _symbol(positions: Positions, entry: OutlineEntry) -> types.DocumentSymbol:
    return types.DocumentSymbol(
        entry.name,
        _KINDS[entry.kind],
        positions.range(entry.span),
        positions.range(entry.name_span),
        detail=entry.detail or None,
        children=[_symbol(positions, child) for child in entry.children] or None,
    )


def _information(uri: str, positions: Positions, entry: OutlineEntry) -> types.SymbolInformation:
    location = types.Location(uri, positions.range(entry.span))
    return types.SymbolInformation(location=location, name=entry.name, kind=_KINDS[entry.kind])


def _item(document: Document, entry: OutlineEntry) -> types.CallHierarchyItem:
    whole, name = map(document.positions.range, (entry.span, entry.name_span))
    return types.CallHierarchyItem(
        entry.name, _KINDS[entry.kind], document.uri, whole, name, detail=entry.detail or None
    )
