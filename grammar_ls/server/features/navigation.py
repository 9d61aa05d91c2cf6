"""Definition, references, highlights and rename."""

import asyncio

from lsprotocol import types

from grammar_ls.ide.actions.action import WithheldError
from grammar_ls.ide.in_place import document_edits
from grammar_ls.ide.navigation.definition import Definition, definition
from grammar_ls.ide.navigation.occurrences import OccurrenceRole
from grammar_ls.ide.navigation.references import references
from grammar_ls.ide.navigation.rename import RenameError, prepare_rename, rename
from grammar_ls.server.core.documents import Document, Positions
from grammar_ls.server.core.grammar_server import GrammarServer, RequestFailedError
from grammar_ls.server.features.split_grammars import shared_name_at, sibling_uri
from grammar_ls.syntax.lines import Lines


async def on_definition(
    server: GrammarServer, params: types.DefinitionParams
) -> list[types.Location] | list[types.LocationLink]:
    document, offset = server.cursor(params.text_document, params.position)
    reading = document.snapshot.options.reading
    targets = await server.on_tree(document, definition, offset, reading)
    links = [_link(server, document, target) for target in targets]
    if server.client_supports("text_document.definition.link_support"):
        return links
    return [types.Location(link.target_uri, link.target_selection_range) for link in links]


async def on_references(
    server: GrammarServer, params: types.ReferenceParams
) -> list[types.Location]:
    document, offset = server.cursor(params.text_document, params.position)
    with_definitions = params.context.include_declaration
    if shared := await shared_name_at(server, document, offset):
        return shared.references(with_definitions)
    found = await server.on_tree(document, references, offset, with_definitions)
    return [types.Location(document.uri, document.positions.range(one.span)) for one in found]


async def on_highlight(
    server: GrammarServer, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    document, offset = server.cursor(params.text_document, params.position)
    kinds = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(
            document.positions.range(one.span),
            kinds.Read if one.role is OccurrenceRole.USE else kinds.Write,
        )
        for one in await server.on_tree(document, references, offset)
    ]


async def on_prepare_rename(
    server: GrammarServer, params: types.PrepareRenameParams
) -> types.Range | None:
    document, offset = server.cursor(params.text_document, params.position)
    if document.is_prose:
        return None
    if shared := await shared_name_at(server, document, offset):
        return document.positions.range(shared.span)
    try:
        return document.positions.range(await server.on_tree(document, prepare_rename, offset))
    except RenameError as error:
        raise RequestFailedError(str(error)) from None


async def on_rename(server: GrammarServer, params: types.RenameParams) -> types.WorkspaceEdit:
    whole = await server.settled(params.text_document.uri)
    offset = whole.positions.offset(params.position)
    document = whole.at(offset)
    reading = document.snapshot.options.reading
    try:
        if shared := await shared_name_at(server, document, offset):
            return await asyncio.to_thread(shared.rename, params.new_name)
        edits = await server.on_tree(document, rename, offset, params.new_name, reading)
        edits = await server.in_thread(document, document_edits, edits)
    except (RenameError, WithheldError) as error:
        raise RequestFailedError(str(error)) from None
    return server.workspace_edit(document, edits)


def _link(server: GrammarServer, document: Document, target: Definition) -> types.LocationLink:
    uri, positions = document.uri, document.positions
    if target.file_name:
        uri = sibling_uri(uri, target.file_name)
        positions = Positions(Lines(target.text), server.position_encoding)
    return types.LocationLink(
        uri,
        positions.range(target.span),
        positions.range(target.name_span),
        document.positions.range(target.origin),
    )
