"""What a stage proposes: the ways in which one convention could be read."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Guess, Pin

# Handicaps, in the points of `coherence.py`.
AS_LIKELY = 0.5
"""The rival is reported unless its grammar is worse, and wins if that is at all better."""
CLOSE = 1.5
"""A rival that loses by no more than this is reported."""
UNLIKELY = 2.5
"""The rival is tried only where the likely reading has faults, which it must mend."""
RULED_OUT = math.inf
"""The rival is never tried, but the user may still choose it."""


@dataclass(frozen=True)
class Suspicion(Guess):
    """What the audit of the bodies found. One cause may show in several, so they count as one."""

    is_fault: bool = True
    """It tells against the reading."""


class Rival(NamedTuple):
    """One way to read a convention."""

    pin: Pin
    message: str
    """A whole sentence that says that the file was read this way."""
    handicap: float = AS_LIKELY
    """By how much its grammar must be better than the likely one, to win."""


class Doubt(NamedTuple):
    """A convention that shows in the text. A file has at most one for each key of the comment."""

    subject: str
    """A title, such as "Brackets"."""
    span: Span
    """A place where it shows."""
    rivals: tuple[Rival, ...]
    """The way that the text was just read, whose handicap is ignored, then the others."""

    @property
    def key(self) -> str:
        return self.rivals[0].pin.key
