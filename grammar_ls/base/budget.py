"""Work counted in steps, so that a result never depends on the speed of the machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from grammar_ls.base.errors import GrammarError

_STEPS_BETWEEN_CHECKPOINTS = 5_000

checkpoint: ContextVar[Callable[[str, int], None] | None] = ContextVar("checkpoint", default=None)
"""Called now and then with the task under way, and the steps that its budget has spent since: to
show progress, or to abandon the task by raising."""


def pass_checkpoint(task: str, steps: int = 0) -> None:
    if notify := checkpoint.get():
        notify(task, steps)


class TooSlowError(Exception):
    """Not a BudgetSpentError, which a search would take for its own limit, and remember."""


@contextmanager
def hurry() -> Iterator[None]:
    """Inside, work that comes to a checkpoint is given up with `TooSlowError`."""

    def give_up(task: str, _steps: int) -> None:
        raise TooSlowError(task)

    token = checkpoint.set(give_up)
    try:
        yield
    finally:
        checkpoint.reset(token)


class BudgetSpentError(GrammarError):
    """A task ran out of steps, so its result is unknown."""

    def __init__(self, task: str) -> None:
        super().__init__(task)
        self.task = task

    def __str__(self) -> str:
        return f"the grammar is past the work limit for {self.task}"


class Budget:
    """The steps left for one task, named by a noun phrase such as "the LR(1) automaton"."""

    __slots__ = ("_next_stop", "left", "task")

    def __init__(self, steps: int, task: str) -> None:
        self.left = steps
        self.task = task
        self._next_stop = max(0, steps - _STEPS_BETWEEN_CHECKPOINTS)

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < self._next_stop:
            if self.left < 0:
                raise BudgetSpentError(self.task)
            self._next_stop = max(0, self.left - _STEPS_BETWEEN_CHECKPOINTS)
            pass_checkpoint(self.task, _STEPS_BETWEEN_CHECKPOINTS)
