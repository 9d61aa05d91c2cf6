"""Work-done progress for one long job."""

import asyncio
from urllib.parse import unquote
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer


class ProgressReport:
    """The editor's progress bar for a job. It appears at the first call of `show`."""

    def __init__(self, server: LanguageServer, uri: str) -> None:
        self._server = server
        self._title = f"Analysing {unquote(uri.rpartition('/')[2])}"
        self._tasks: asyncio.Queue[str | None] = asyncio.Queue()
        self._reporter: asyncio.Task[None] | None = None

    def __enter__(self) -> ProgressReport:
        return self

    def __exit__(self, *_: object) -> None:
        self._tasks.put_nowait(None)

    def show(self, task: str) -> None:
        window = self._server.client_capabilities.window
        if window and window.work_done_progress:
            self._tasks.put_nowait(task)
            self._reporter = self._reporter or asyncio.create_task(self._report())

    async def _report(self) -> None:
        server, token = self._server, str(uuid4())
        try:
            await server.window_work_done_progress_create_async(
                types.WorkDoneProgressCreateParams(token)
            )
        except JsonRpcException:
            return
        server.progress(types.ProgressParams(token, types.WorkDoneProgressBegin(self._title)))
        while task := await self._tasks.get():
            server.progress(types.ProgressParams(token, types.WorkDoneProgressReport(message=task)))
        server.progress(types.ProgressParams(token, types.WorkDoneProgressEnd()))
