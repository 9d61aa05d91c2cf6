"""The state that all features share: open documents, settings and the worker."""

import asyncio
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.io_ import StdinAsyncReader, StdoutWriter, run_async
from pygls.lsp.server import LanguageServer

from grammar_ls import __version__
from grammar_ls.ide.navigation.workspace_symbols import FolderIndex
from grammar_ls.ide.project import Project, project_of
from grammar_ls.ide.snapshot import Settings
from grammar_ls.server.core.documents import Document, path_of
from grammar_ls.server.core.progress import ProgressReport
from grammar_ls.server.core.protocol import StrictProtocol, is_bad_json
from grammar_ls.server.core.publisher import Publisher
from grammar_ls.server.worker.client import WorkerClient, WorkerDiedError, WorkerError
from grammar_ls.syntax.edits import TextEdit

_MOST_WARNINGS = 3


class RequestFailedError(JsonRpcException):
    """A request that cannot be met, with the reason for people."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class GrammarServer(LanguageServer):
    protocol: StrictProtocol

    def __init__(self) -> None:
        super().__init__("grammar-ls", __version__, protocol_cls=StrictProtocol)
        self.documents: dict[str, Document] = {}
        self.publishers: dict[str, Publisher] = {}
        self.settings = Settings()
        self.initial_settings = Settings()
        """From the initialization options. They hold where the editor's settings are silent."""
        self.folder_index = FolderIndex()
        self.has_workbench = False
        self._projects: dict[Path, Project] = {}
        """Each file of settings as it was last read, so that its mistakes are told once."""
        self.worker = WorkerClient()
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def talk(self) -> None:
        """What `start_io` does, but in the event loop that has started the worker."""
        self._stop_event = threading.Event()
        self.protocol.set_writer(StdoutWriter(sys.stdout.buffer))
        reader = StdinAsyncReader(sys.stdin.buffer, self.thread_pool)
        await run_async(self._stop_event, reader, self.protocol, None, self.report_server_error)

    @property
    def position_encoding(self) -> str:
        encoding = self.workspace.position_encoding or types.PositionEncodingKind.Utf16
        return types.PositionEncodingKind(encoding).value

    @property
    def needs_edits(self) -> bool:
        """Whether each action must come with its edit, since the client cannot ask for it later."""
        resolvable = self.client_supports("text_document.code_action.resolve_support.properties")
        return "edit" not in (resolvable or ())

    def client_supports(self, path: str) -> Any:
        """The capability at a dotted path, such as `workspace.configuration`, or None."""
        value: object = self.client_capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def report_server_error(self, error: Exception, source: Any) -> None:
        if is_bad_json(error):
            self.protocol.send_error(
                None, types.ErrorCodes.ParseError, f"This is not valid JSON: {error}"
            )
        else:
            super().report_server_error(error, source)

    def document(self, uri: str) -> Document:
        if uri not in self.documents:
            raise JsonRpcInvalidParams(f"{uri} is not open")
        return self.documents[uri]

    def cursor(
        self, identifier: types.TextDocumentIdentifier, position: types.Position
    ) -> tuple[Document, int]:
        """The document that a request names, as seen from its position, and the offset of that."""
        document = self.document(identifier.uri)
        offset = document.positions.offset(position)
        return document.at(offset), offset

    async def settled(self, uri: str) -> Document:
        """The document as a full read gives it. An edit to the text must rest on nothing less."""
        document = self.document(uri)
        if await self.in_thread(document, lambda snapshot: snapshot.is_provisional):
            # This reads the text again, so it does not make the document's other requests wait.
            await asyncio.to_thread(lambda: document.snapshot.settled)
        document.snapshot = document.snapshot.latest
        return document

    def update(self, document: Document) -> None:
        """Make this the document's current version, and start its analysis."""
        self.documents[document.uri] = self._with_current_settings(document)
        if document.uri not in self.publishers:
            self.publishers[document.uri] = Publisher(self, document.uri)
        self.publishers[document.uri].refresh()

    def apply_settings(self) -> None:
        """Analyse again each document whose settings have changed."""
        stale = [d for d in self.documents.values() if self._with_current_settings(d) is not d]
        for document in stale:
            self.update(document)
        if stale and self.client_supports("workspace.inlay_hint.refresh_support"):
            self.workspace_inlay_hint_refresh(None)

    def warn(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def _with_current_settings(self, document: Document) -> Document:
        settings, options = self.settings, document.snapshot.options
        if path := path_of(document.uri):
            project = project_of(path.parent)
            if self._projects.get(project.file) != project:
                self._projects[project.file] = project
                for mistake in project.mistakes[:_MOST_WARNINGS]:
                    # The user's text must not become a link in a notification.
                    self.warn(f"{project.file}: {mistake}".replace("](", "] ("))
            settings = project.settings_for(path, settings)
        if settings == options.settings:
            return document
        return document.with_options(replace(options, settings=settings))

    def close(self, uri: str) -> None:
        if publisher := self.publishers.pop(uri, None):
            publisher.stop()
        self.documents.pop(uri, None)
        self._turns.pop(uri, None)
        self.worker.forget(uri)

    async def in_thread[T](
        self, document: Document, function: Callable[..., T], *args: object
    ) -> T:
        """`function(snapshot, *args)` off the event loop: for work in proportion to the text."""
        # Requests on one document take turns, or each would read the text for itself.
        async with self._turns[document.uri]:
            return await asyncio.to_thread(function, document.snapshot, *args)

    async def on_tree[T](self, document: Document, function: Callable[..., T], *args: object) -> T:
        """`function(tree, *args)` off the event loop."""
        return await self.in_thread(document, lambda snapshot: function(snapshot.tree, *args))

    async def on_trees[T](
        self, document: Document, function: Callable[..., Iterable[T]], *args: object
    ) -> list[T]:
        """All that `function(tree, *args)` gives for each grammar of a document."""
        return await self.in_thread(
            document, lambda whole: [x for one in whole.grammars for x in function(one.tree, *args)]
        )

    async def in_worker[T](self, uri: str, function: Callable[..., T], *args: object) -> T:
        """`function(snapshot, *args)` in the worker. It must be importable without pygls."""
        document = self.document(uri)
        try:
            try:
                return await self._call_worker(document, function, args)
            except WorkerDiedError:
                return await self._call_worker(document, function, args)
        except WorkerError as error:
            raise RequestFailedError(f"grammar-ls could not finish: {error}.") from None

    async def _call_worker[T](
        self, document: Document, function: Callable[..., T], args: tuple[object, ...]
    ) -> T:
        job = await self.worker.submit(document.revision, function, *args)
        with ProgressReport(self, document.uri) as progress:
            return cast(T, await job.result(progress.show))

    def workspace_edit(self, document: Document, edits: list[TextEdit]) -> types.WorkspaceEdit:
        """One undo step, which a client that checks versions refuses on a newer text."""
        changes = document.positions.text_edits(edits)
        if not self.client_supports("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={document.uri: changes})
        target = types.OptionalVersionedTextDocumentIdentifier(document.uri, document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(target, changes)])
