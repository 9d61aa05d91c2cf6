"""Starts the worker, hands it jobs, and replaces it when it dies or hangs."""

import asyncio
import os
import pickle
import subprocess
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from itertools import count
from typing import Any

from grammar_ls.server.worker.channel import (
    HEADER,
    SILENCE_SECONDS,
    Cancel,
    Forget,
    Reply,
    ReplyKind,
    Revision,
    RunJob,
    framed,
)

# A new interpreter on every platform, never a fork. Unlike multiprocessing's `spawn`, it does not
# import from the current folder, which is often the user's workspace.
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[1:];"
    " from grammar_ls.server.worker.process import main; main()"
)
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class WorkerError(Exception):
    """A job failed. The message is for people."""


class WorkerDiedError(WorkerError):
    """The process ended, or did not start. The job may succeed in a new one."""


class Job:
    """The server's handle on one call that runs in the worker."""

    def __init__(self, number: int, cancel: Callable[[int], None]) -> None:
        self.number = number
        self.replies: asyncio.Queue[Reply | None] = asyncio.Queue()
        self._cancel = cancel

    def cancel(self) -> None:
        """The job ends at its next checkpoint."""
        self._cancel(self.number)

    async def result(self, on_progress: Callable[[str], None]) -> Any:
        """The one value of the call. If the task that waits for it is cancelled, so is the job."""
        try:
            [value] = [value async for value in self.values(on_progress)]
        except asyncio.CancelledError:
            self.cancel()
            raise
        return value

    async def values(self, on_progress: Callable[[str], None]) -> AsyncIterator[Any]:
        while reply := await self.replies.get():
            if reply.kind is ReplyKind.DONE:
                return
            if reply.kind is ReplyKind.FAILED:
                raise WorkerError(reply.value)
            if reply.kind is ReplyKind.PROGRESS:
                on_progress(reply.value)
            else:
                yield reply.value
        raise WorkerDiedError("the analysis process ended unexpectedly")


class WorkerClient:
    def __init__(self) -> None:
        self._process: asyncio.subprocess.Process | None = None
        self._listener: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()
        self._jobs: dict[int, Job] = {}
        self._job_numbers = count()
        self.losses = 0
        """How many workers have ended. With each, its snapshots are gone."""

    async def start(self) -> None:
        async with self._starting:
            if self._process is None:
                pipe = asyncio.subprocess.PIPE
                command = (sys.executable, "-I", "-c", _BOOTSTRAP, *filter(None, sys.path))
                # glibc would give each job's thread a heap of its own, and keep them all.
                env = {"MALLOC_ARENA_MAX": "1", **os.environ}
                try:
                    process = await asyncio.create_subprocess_exec(
                        *command, stdin=pipe, stdout=pipe, env=env, creationflags=_NO_CONSOLE
                    )
                except OSError as error:
                    raise WorkerDiedError(f"the analysis process did not start: {error}") from None
                self._process, self._listener = process, asyncio.create_task(self._listen(process))

    async def submit(
        self, revision: Revision, function: Callable[..., Any], *arguments: object
    ) -> Job:
        await self.start()
        job = Job(next(self._job_numbers), self._cancel)
        self._jobs[job.number] = job
        self._send(RunJob(job.number, revision, function, arguments))
        return job

    def forget(self, uri: str) -> None:
        self._send(Forget(uri))

    async def stop(self) -> None:
        if self._process and self._listener:
            self._kill()
            await self._listener

    def _cancel(self, job: int) -> None:
        def kill_unless_ended() -> None:
            if job in self._jobs:
                self._kill()

        self._send(Cancel(job))
        # A job that never comes to a checkpoint would hold up its document for good.
        asyncio.get_running_loop().call_later(SILENCE_SECONDS, kill_unless_ended)

    def _kill(self) -> None:
        if self._process:
            with suppress(ProcessLookupError):
                self._process.kill()

    def _send(self, message: RunJob | Cancel | Forget) -> None:
        if self._process and self._process.stdin:
            self._process.stdin.write(framed(message))

    async def _listen(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdout is not None
        with suppress(asyncio.IncompleteReadError):
            while True:
                silence = asyncio.get_running_loop().call_later(SILENCE_SECONDS, self._kill)
                try:
                    (length,) = HEADER.unpack(await process.stdout.readexactly(HEADER.size))
                    reply: Reply = pickle.loads(await process.stdout.readexactly(length))
                finally:
                    silence.cancel()
                self._receive(reply)
        self._process = None
        self._abandon_jobs()
        await process.wait()

    def _receive(self, reply: Reply) -> None:
        if reply.kind is not ReplyKind.HEARTBEAT:
            self._jobs[reply.job].replies.put_nowait(reply)
        if reply.kind in (ReplyKind.DONE, ReplyKind.FAILED):
            del self._jobs[reply.job]

    def _abandon_jobs(self) -> None:
        self.losses += 1
        for job in self._jobs.values():
            job.replies.put_nowait(None)
        self._jobs.clear()
