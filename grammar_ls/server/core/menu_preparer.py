"""While the user reads, the worker prepares the quick fixes of the findings on the screen."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.server.core.documents import Document
from grammar_ls.server.worker.client import WorkerError
from grammar_ls.server.worker.menus import prepare_actions
from grammar_ls.syntax.expressions import Span

if TYPE_CHECKING:
    from grammar_ls.server.core.grammar_server import GrammarServer

_PAUSE_SECONDS = 0.3
_NEAR_LINES, _MOST_PLACES = 40, 8
_TALLEST_SCREEN = 300
"""In lines. Some editors ask for the hints of the whole file."""


class MenuPreparer:
    """The protocol does not say what is on the screen, but the requests of an editor show it."""

    def __init__(self, server: GrammarServer) -> None:
        self._server = server
        self._document: Document | None = None
        """Only once its analysis has ended."""
        self._places: set[Span] = set()
        """Those of the findings whose menus are not prepared yet."""
        self._focus = 0
        self._task: asyncio.Task[None] | None = None

    def start(self, document: Document, findings: list[Diagnostic]) -> None:
        self._document, self._places = document, {found.span for found in findings}
        self._resume()

    def stop(self) -> None:
        self._document = None
        self._pause()

    def look_at(self, document: Document, visible: Span) -> None:
        first, last = map(document.snapshot.lines.line_of, visible)
        if last - first <= _TALLEST_SCREEN:
            self._focus = sum(visible) // 2
            self._resume()

    @contextmanager
    def giving_way(self, cursor: Span) -> Iterator[None]:
        """Leaves the worker to a menu that the user is waiting for."""
        self._focus = cursor[0]
        self._pause()
        try:
            yield
        finally:
            self._resume()

    def _pause(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _resume(self) -> None:
        if self._document and (not self._task or self._task.done()):
            self._task = asyncio.create_task(self._prepare(self._document))

    async def _prepare(self, document: Document) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        line_of, server = document.snapshot.lines.line_of, self._server

        def distance(place: Span) -> tuple[int, Span]:
            line = line_of(self._focus)
            return max(0, line_of(place[0]) - line, line - line_of(place[1])), place

        for _ in range(_MOST_PLACES):
            place = min(self._places, key=distance, default=None)
            if not place or distance(place)[0] > _NEAR_LINES:
                return
            # A failure shows when the user asks for the menu.
            with suppress(WorkerError):
                with_edits = server.needs_edits
                job = await server.worker.submit(
                    document.revision, prepare_actions, place, with_edits
                )
                await job.result(lambda _: None)
            self._places.remove(place)
