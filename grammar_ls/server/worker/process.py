"""The worker's main loop: it keeps a snapshot of each document, and runs jobs on them.

Each job has a thread, so the interpreter shares time between a large file and a small one.
"""

import faulthandler
import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import BinaryIO

from grammar_ls.base.budget import BudgetSpentError, checkpoint
from grammar_ls.ide.snapshot import Snapshot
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

_QUIET_SECONDS = 0.5
IDLE_SECONDS = 1.0
_WORTH_COLLECTING, _MOST_UNCOLLECTED = 50_000, 250_000
"""In objects. A collection stops all jobs, for a tenth of a second in a large grammar."""


class _Cancelled(BaseException):
    """Not an Exception, so that nothing on the way takes it for a failure of its own."""


class Worker(ABC):
    """The snapshots and the jobs. A subclass decides how the jobs share the time."""

    def __init__(self) -> None:
        self._snapshots: dict[str, tuple[int, Snapshot]] = {}
        self._replaced: list[Snapshot] = []
        """Freeing a large version takes milliseconds, so it waits until something is sent."""
        self._cancellations: dict[int, threading.Event] = {}

    def handle(self, message: RunJob | Cancel | Forget) -> None:
        if isinstance(message, Forget):
            self._snapshots.pop(message.uri, None)
        elif isinstance(message, RunJob):
            self._cancellations[message.job] = threading.Event()
            self._start(message, self._steps(message, self._snapshot(message.revision)))
        elif cancellation := self._cancellations.get(message.job):
            cancellation.set()

    @abstractmethod
    def _start(self, run: RunJob, steps: Iterator[None]) -> None:
        """Runs the job, now or later. Each step ends when it has sent a value."""

    @abstractmethod
    def _send(self, reply: Reply) -> None: ...

    def _is_cancelled(self, run: RunJob) -> bool:
        return self._cancellations[run.job].is_set()

    def _snapshot(self, revision: Revision) -> Snapshot:
        serial, known = self._snapshots.get(revision.uri, (-1, None))
        if known and serial == revision.serial:
            return known
        text, options = revision.text, revision.options
        snapshot = known.edited(text, options) if known else Snapshot(text, options)
        if revision.serial > serial:
            self._snapshots[revision.uri] = (revision.serial, snapshot)
            self._replaced += [known] if known else []
        return snapshot

    def _steps(self, run: RunJob, snapshot: Snapshot) -> Iterator[None]:
        last = Reply(run.job, ReplyKind.DONE)
        try:
            yield from self._run(run, snapshot)
        except _Cancelled:
            pass
        except BudgetSpentError as spent:
            reason = f"the grammar is past the work limit for {spent.task}"
            last = Reply(run.job, ReplyKind.FAILED, reason)
        except Exception as error:
            traceback.print_exc()
            last = Reply(run.job, ReplyKind.FAILED, f"{type(error).__name__}: {error}")
        del self._cancellations[run.job]
        self._send(last)
        self._retire()

    def _retire(self) -> None:
        replaced, self._replaced = self._replaced, []
        for snapshot in replaced:
            snapshot.retire()

    def _run(self, run: RunJob, snapshot: Snapshot) -> Iterator[None]:
        began, reported = time.monotonic(), ""

        def stop_if_cancelled() -> None:
            if self._is_cancelled(run):
                raise _Cancelled

        def on_checkpoint(task: str, _steps: int) -> None:
            nonlocal reported
            stop_if_cancelled()
            if task != reported and time.monotonic() - began > _QUIET_SECONDS:
                reported = task
                self._send(Reply(run.job, ReplyKind.PROGRESS, task))

        checkpoint.set(on_checkpoint)
        stop_if_cancelled()
        is_urgent = getattr(run.function, "is_urgent", False)
        result = run.function(snapshot.latest if is_urgent else snapshot.settled, *run.arguments)
        for value in result if isinstance(result, Generator) else [result]:
            stop_if_cancelled()
            self._send(Reply(run.job, ReplyKind.VALUE, value))
            self._retire()
            yield
            stop_if_cancelled()


class _ThreadedWorker(Worker):
    def __init__(self, pipe: BinaryIO) -> None:
        super().__init__()
        self._pipe = pipe
        self._sending = threading.Lock()
        self._ended_jobs = 0

    def beat(self) -> None:
        """Tells the server that we are alive, and ends this process if that ever stops."""
        with suppress(OSError):
            while True:
                # This timer needs no interpreter lock, so it fires with no server to kill us.
                faulthandler.dump_traceback_later(SILENCE_SECONDS, exit=True)
                self._send(Reply(-1, ReplyKind.HEARTBEAT))
                time.sleep(SILENCE_SECONDS / 5)

    def _start(self, run: RunJob, steps: Iterator[None]) -> None:
        def run_and_tidy() -> None:
            for _ in steps:
                pass
            self._collect_when_idle()

        threading.Thread(target=run_and_tidy, daemon=True).start()

    def _collect_when_idle(self) -> None:
        """The collector is off, to keep its pauses out of the analyses: so run it between them."""
        count = self._ended_jobs = self._ended_jobs + 1
        if gc.get_count()[0] < _WORTH_COLLECTING:
            return
        if not is_collection_due():
            time.sleep(IDLE_SECONDS)
            if self._cancellations or count != self._ended_jobs:
                return
        gc.collect()

    def _send(self, reply: Reply) -> None:
        frame = framed(reply)
        with self._sending:
            self._pipe.write(frame)
            self._pipe.flush()


def is_collection_due() -> bool:
    return gc.get_count()[0] > _MOST_UNCOLLECTED


def warm_up() -> None:
    """Loads the analyses now, while the user is still opening a file."""
    gc.disable()
    import grammar_ls.ide.advice
    import grammar_ls.ide.status
    import grammar_ls.server.worker.menus
    import grammar_ls.syntax.bnf.comparison  # noqa: F401

    gc.freeze()


def main() -> None:
    """Serves until standard input closes, which it does however the server ends."""
    requests, worker = sys.stdin.buffer, _ThreadedWorker(sys.stdout.buffer)
    sys.stdout = sys.stderr
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=worker.beat, daemon=True).start()
    warm_up()
    try:
        while len(header := requests.read(HEADER.size)) == HEADER.size:
            worker.handle(pickle.loads(requests.read(HEADER.unpack(header)[0])))
    except Exception:
        traceback.print_exc()
    os._exit(0)
