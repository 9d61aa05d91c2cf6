"""The server under Pyodide. Its host carries the messages, and starts the worker's interpreter."""

import asyncio
import json
import pickle
import time
from collections.abc import Callable
from typing import Any

from grammar_ls.server.app import set_up_server
from grammar_ls.server.worker.channel import SILENCE_SECONDS, Cancel, Forget, Reply, RunJob
from grammar_ls.server.worker.client import WorkerClient


class _HostedWorkerClient(WorkerClient):
    def __init__(self, host: Any) -> None:
        super().__init__()
        self._host = host
        self._worker: Any = None
        self._last_heard: float | None = None
        """None while the worker is loading."""

    async def start(self) -> None:
        if self._worker is None:
            self._worker, self._last_heard = self._host.startWorker(), None

    async def stop(self) -> None:
        self._kill()

    def hear(self, message: Any) -> None:
        """Takes a reply, or None if the worker has died."""
        if message is None:
            self._kill()
        else:
            self._last_heard = time.monotonic()
            reply: Reply = pickle.loads(message.to_bytes())
            self._receive(reply)
            if reply.job not in self._jobs:
                self._worker.withdraw(reply.job)

    def _cancel(self, job: int) -> None:
        # The job may be waiting for its turn, so only silence shows that the worker hangs.
        def kill_if_silent() -> None:
            if job not in self._jobs:
                return
            if self._last_heard and time.monotonic() - self._last_heard > SILENCE_SECONDS:
                self._kill()
            else:
                asyncio.get_running_loop().call_later(SILENCE_SECONDS / 5, kill_if_silent)

        self._send(Cancel(job))
        asyncio.get_running_loop().call_later(SILENCE_SECONDS, kill_if_silent)

    def _kill(self) -> None:
        if self._worker is not None:
            self._worker.stop()
        self._worker = None
        self._abandon_jobs()

    def _send(self, message: RunJob | Cancel | Forget) -> None:
        if self._worker is not None:
            job = message.job if isinstance(message, RunJob) else None
            self._worker.send(pickle.dumps(message, pickle.HIGHEST_PROTOCOL), job)
            if isinstance(message, Cancel):
                self._worker.withdraw(message.job)


class _Writer:
    def __init__(self, host: Any) -> None:
        self._host = host

    def write(self, data: bytes) -> None:
        self._host.send(data.decode())

    def close(self) -> None:
        pass


def start(host: Any) -> tuple[Callable[[str], None], Callable[[Any], None]]:
    """Gives the functions that take the editor's messages and the worker's.

    `host` is a `ServerHost` of `interpreters.ts`.
    """
    server = set_up_server()
    server.worker = worker = _HostedWorkerClient(host)
    server.protocol.set_writer(_Writer(host), include_headers=False)

    def receive(text: str) -> None:
        try:
            server.protocol.handle_message(json.loads(text))
        except SystemExit as request:
            host.exit(request.code)
        except Exception as error:
            server.report_server_error(error, type(error))

    return receive, worker.hear
