"""A spinner on the terminal for work that takes more than a moment."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from grammar_ls.base.budget import checkpoint
from grammar_ls.cli.output import printable

_QUIET_SECONDS = 0.5


@contextmanager
def progress(subject: str) -> Iterator[None]:
    """Shows the task of whichever budget is being spent. Print results after the block."""
    if not sys.stderr.isatty():
        yield
        return
    began = time.monotonic()
    status: Any = None

    def show(task: str, _steps: int) -> None:
        nonlocal status
        if time.monotonic() - began < _QUIET_SECONDS:
            return
        # Importing rich takes longer than most whole runs.
        from rich.console import Console
        from rich.text import Text

        text = Text(printable(f"{subject}: working on {task}"))
        status = status or cleanup.enter_context(Console(stderr=True).status(text))
        status.update(text)

    with ExitStack() as cleanup:
        cleanup.callback(checkpoint.reset, checkpoint.set(show))
        yield
