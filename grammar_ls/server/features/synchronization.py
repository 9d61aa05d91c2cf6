"""Keeps the server's documents in step with the editor's."""

from dataclasses import replace
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from lsprotocol import types

from grammar_ls.ide.files import SiblingLoader
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.server.core.documents import Document, path_of
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.syntax.notations import TRAITS
from grammar_ls.syntax.tree import ReadOptions

IMPORTING_SUFFIXES = tuple(
    suffix
    for traits in TRAITS.values()
    if traits.has_split_grammars or traits.imports_by_name
    for suffix in traits.suffixes
)


def on_did_open(server: GrammarServer, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    options = Options(_read_options(item.uri, item.language_id))
    snapshot = Snapshot(item.text, options)
    _update(server, Document(item.uri, item.version, snapshot, server.position_encoding))


def on_did_change(server: GrammarServer, params: types.DidChangeTextDocumentParams) -> None:
    if document := server.documents.get(params.text_document.uri):
        _update(server, document.edited(params.text_document.version, params.content_changes))
        for change in params.content_changes[-1:]:
            if isinstance(change, types.TextDocumentContentChangePartial):
                span = document.positions.span(change.range)
                server.publishers[document.uri].menus.look_at(document, span)


def on_did_save(server: GrammarServer, params: types.DidSaveTextDocumentParams) -> None:
    server.apply_settings()


def on_did_change_watched_files(
    server: GrammarServer, params: types.DidChangeWatchedFilesParams
) -> None:
    server.apply_settings()
    for change in params.changes:
        if change.uri not in server.documents:
            _update_importers(server, change.uri)


def on_did_close(server: GrammarServer, params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    server.close(uri)
    _update_importers(server, uri)
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def _update(server: GrammarServer, document: Document) -> None:
    server.update(_with_open_imports(server, document) if _can_import(document.uri) else document)
    _update_importers(server, document.uri)


def _update_importers(server: GrammarServer, uri: str) -> None:
    """Analyse again each open grammar that may import this file, itself or through another."""
    if not _can_import(uri) or not (path := path_of(uri)):
        return
    for other in list(server.documents.values()):
        text, own = other.snapshot.text, path_of(other.uri)
        is_near = (
            own and own != path and own.suffix == path.suffix and path.is_relative_to(own.parent)
        )
        if is_near and (path.stem in text or "import" in text):
            server.update(_with_open_imports(server, other))


def _with_open_imports(server: GrammarServer, document: Document) -> Document:
    if not (own := path_of(document.uri)):
        return document
    texts = {
        path: other.snapshot.text
        for other in server.documents.values()
        if (path := path_of(other.uri)) and path != own and path.suffix == own.suffix
    }
    options = document.snapshot.options
    reading = replace(options.reading, load_sibling=SiblingLoader(own.parent, texts))
    return document.with_options(replace(options, reading=reading))


def _can_import(uri: str) -> bool:
    return uri.endswith(IMPORTING_SUFFIXES)


def _file_name(uri: str) -> str:
    return PurePosixPath(unquote(urlsplit(uri).path)).name


def _read_options(uri: str, language_id: str) -> ReadOptions:
    path = path_of(uri)
    siblings = SiblingLoader(path.parent) if path else None
    language = getattr(language_id, "value", language_id)
    return ReadOptions(file_name=_file_name(uri), language_id=language, load_sibling=siblings)
