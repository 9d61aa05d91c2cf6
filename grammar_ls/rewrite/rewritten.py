"""What a rewrite of a whole text takes and gives."""

from collections.abc import Sequence
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.rewrite.engine.steps import Step
from grammar_ls.syntax.tree import ReadOptions


class ReadSettings(NamedTuple):
    """How the user has the file read. Each new text is read back in the same way."""

    options: ReadOptions
    start: str | None = None


class Rewritten(NamedTuple):
    analysis: Analysis
    """Of the new text, which has been verified."""
    notes: list[str]
    """Sentences on what was done, and on how the trees change."""
    declined: list[str]
    """The reasons for what was left undone."""
    steps: Sequence[Step] = ()
