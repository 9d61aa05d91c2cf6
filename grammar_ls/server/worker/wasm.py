"""The worker under Pyodide, which has no threads: jobs take turns, a step at a time."""

import asyncio
import gc
import pickle
import time
from collections.abc import Callable, Iterator
from contextvars import Context
from dataclasses import dataclass, field
from typing import Any

from grammar_ls.server.worker.channel import Reply, ReplyKind, RunJob
from grammar_ls.server.worker.process import (
    IDLE_SECONDS,
    Worker,
    is_collection_due,
    warm_up,
)

_SECONDS_BETWEEN_LOOKS = 0.03
_SECONDS_BETWEEN_STEPS = 0.001
"""Enough for the host to deliver its messages."""


@dataclass(eq=False)
class _Turn:
    run: RunJob
    steps: Iterator[None]
    context: Context = field(default_factory=Context)
    """Holds the job's own `checkpoint`."""
    steps_done: int = 0

    @property
    def size(self) -> int:
        return len(self.run.revision.text)


class _TurnTakingWorker(Worker):
    def __init__(self, host: Any) -> None:
        super().__init__()
        self._host = host
        self._waiting: list[_Turn] = []
        self._running: list[_Turn] = []
        self._timer: asyncio.TimerHandle | None = None
        self._next_look = 0.0

    def receive(self, message: Any) -> None:
        self.handle(pickle.loads(message.to_bytes()))

    def _start(self, run: RunJob, steps: Iterator[None]) -> None:
        self._waiting.append(_Turn(run, steps))
        self._call_later(_SECONDS_BETWEEN_STEPS, self._continue)

    def _send(self, reply: Reply) -> None:
        self._host.send(pickle.dumps(reply, pickle.HIGHEST_PROTOCOL))

    def _is_cancelled(self, run: RunJob) -> bool:
        if time.monotonic() > self._next_look:
            self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
            self._send(Reply(-1, ReplyKind.HEARTBEAT))
            while message := self._host.takeWaiting():
                self.receive(message)
            if self._host.isWithdrawn(run.job):
                return True
            while self._step():
                pass
        return super()._is_cancelled(run)

    def _continue(self) -> None:
        self._step()
        if self._waiting:
            self._call_later(_SECONDS_BETWEEN_STEPS, self._continue)
        else:
            self._call_later(0 if is_collection_due() else IDLE_SECONDS, gc.collect)

    def _step(self) -> bool:
        """Takes one step of the smallest document's youngest job, if any may run."""
        ready = [turn for turn in self._waiting if self._may_interrupt(turn)]
        if not ready:
            return False
        turn = min(ready, key=lambda turn: (turn.size, turn.steps_done))
        self._waiting.remove(turn)
        self._running.append(turn)
        is_over = turn.context.run(next, turn.steps, True)
        self._running.pop()
        turn.steps_done += 1
        if not is_over:
            self._waiting.append(turn)
        return True

    def _may_interrupt(self, turn: _Turn) -> bool:
        # A job in the middle of a step holds the locks of its document's snapshot.
        uri = turn.run.revision.uri
        return all(turn.size < t.size and uri != t.run.revision.uri for t in self._running)

    def _call_later(self, seconds: float, function: Callable[[], object]) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(seconds, function)


def start(host: Any) -> Callable[[Any], None]:
    """Gives the function that takes each message. `host` is a `WorkerHost` of `interpreters.ts`."""
    warm_up()
    return _TurnTakingWorker(host).receive
