"""Keeps one document's published diagnostics in step with its text."""

import asyncio
from typing import TYPE_CHECKING, NamedTuple

from lsprotocol import types

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.stand_ins import completed, moved
from grammar_ls.server.core.diagnostics import as_json
from grammar_ls.server.core.documents import Document
from grammar_ls.server.core.menu_preparer import MenuPreparer
from grammar_ls.server.core.progress import ProgressReport
from grammar_ls.server.core.settling import settle_after_pause
from grammar_ls.server.worker.client import Job, WorkerDiedError, WorkerError
from grammar_ls.server.worker.jobs import LARGE_TEXT, Findings, Status, analyse

if TYPE_CHECKING:
    from grammar_ls.server.core.grammar_server import GrammarServer

STATUS = "grammar-ls/status"

_SETTLE_SECONDS = 0.004
"""Long enough for the several changes of one editor command to arrive."""
_PATIENCE_SECONDS = 0.5
"""How long a small file waits for its own slow findings, before the earlier ones stand in."""
_ATTEMPTS = 3


class _Publication(NamedTuple):
    document: Document
    diagnostics: list[Diagnostic]


class Publisher:
    """Has the worker analyse each new version, and sends the editor the results as they come."""

    def __init__(self, server: GrammarServer, uri: str) -> None:
        self._server = server
        self._uri = uri
        self._changed = asyncio.Event()
        self._job: Job | None = None
        self._held: asyncio.TimerHandle | None = None
        self._answered = asyncio.Event()
        self._settling: asyncio.Task[None] | None = None
        self._shown: _Publication | None = None
        self._found: _Publication | None = None
        """The latest findings, without stand-ins."""
        self.menus = MenuPreparer(server)
        self._task = asyncio.create_task(self._follow_edits())

    def refresh(self) -> None:
        """The document has a new version: drop the work on the old one."""
        self.analyse_again()
        if self._settling:
            self._settling.cancel()
        document = self._server.documents[self._uri]
        self._answered = asyncio.Event()
        settling = settle_after_pause(self._server, document, self._answered)
        self._settling = asyncio.create_task(settling)

    def analyse_again(self) -> None:
        self.menus.stop()
        self._changed.set()
        if self._job:
            self._job.cancel()

    def stop(self) -> None:
        self.analyse_again()
        self._task.cancel()
        if self._settling:
            self._settling.cancel()

    async def _follow_edits(self) -> None:
        # One analysis at a time, so of a burst of versions only the last is started.
        while await self._changed.wait():
            while self._changed.is_set():
                self._changed.clear()
                await asyncio.sleep(_SETTLE_SECONDS)
            document = self._server.documents[self._uri]
            for attempts_left in reversed(range(_ATTEMPTS)):
                try:
                    await self._analyse(document)
                    break
                except WorkerError as error:
                    if not attempts_left or not isinstance(error, WorkerDiedError):
                        self._give_up(document, error)
                        break

    async def _analyse(self, document: Document) -> None:
        self._job = await self._server.worker.submit(document.revision, analyse)
        if not self._is_current(document):
            self._job.cancel()
        with ProgressReport(self._server, self._uri) as progress:
            async for result in self._job.values(progress.show):
                if isinstance(result, Findings):
                    self._receive(document, result)
                else:
                    self._send_status(document, result)
        self._job = None

    def _receive(self, document: Document, findings: Findings) -> None:
        if not self._is_current(document):
            return
        if findings.is_last:
            self.menus.start(document, findings.diagnostics)
        if not findings.pending:
            self._answered.set()
        if self._held:
            self._held.cancel()
        self._found = _Publication(document, findings.diagnostics)
        shown, text = findings.diagnostics, document.snapshot.text
        if self._shown and not findings.is_last:
            earlier = moved(self._shown.diagnostics, self._shown.document.snapshot.text, text)
            shown = completed(shown, earlier, findings.pending)
        if len(shown) > len(findings.diagnostics) and len(text) < LARGE_TEXT:
            loop = asyncio.get_running_loop()
            self._held = loop.call_later(_PATIENCE_SECONDS, self._publish, document, shown)
        else:
            self._publish(document, shown)

    def _publish(self, document: Document, diagnostics: list[Diagnostic]) -> None:
        if self._is_current(document) and self._shown != (document, diagnostics):
            self._shown = _Publication(document, diagnostics)
            converted = as_json(self._server, document, diagnostics)
            params = {"uri": self._uri, "version": document.version, "diagnostics": converted}
            self._server.protocol.notify_plainly(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _send_status(self, document: Document, status: Status) -> None:
        if self._is_current(document):
            params = {"uri": self._uri, "version": document.version, **vars(status)}
            del params["left_out"]
            params["leftOut"] = list(map(document.positions.json_range, status.left_out))
            self._server.protocol.notify_plainly(STATUS, params)

    def _give_up(self, document: Document, error: WorkerError) -> None:
        if self._held:
            self._held.cancel()
        known = self._found.diagnostics if self._found and self._found.document is document else []
        message = f"The analysis did not finish: {error}. It starts again at the next edit."
        self._publish(document, [*known, Diagnostic(Code.LIMIT, Severity.WARNING, message, (0, 0))])

    def _is_current(self, document: Document) -> bool:
        return self._server.documents.get(self._uri) is document
