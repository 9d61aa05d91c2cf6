"""A quick fix or a refactoring, as plain data over offsets."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span


class WithheldError(Exception):
    """An edit that turned out to be unsafe. The message gives the reason."""


def once(edits: Callable[[], list[TextEdit]]) -> Callable[[], list[TextEdit]]:
    """Works edits out at the first call, and keeps them or the reason for withholding them."""

    @cache
    def outcome() -> list[TextEdit] | str:
        try:
            return edits()
        except WithheldError as error:
            return str(error)

    def known() -> list[TextEdit]:
        if isinstance(found := outcome(), str):
            raise WithheldError(found)
        return found

    return known


@dataclass(frozen=True)
class Action:
    title: str
    """Unique among the actions at one place: it is how an action is found again."""
    edits: Callable[[], list[TextEdit]]
    """Called only when the edit is needed. It may raise WithheldError."""
    fixes: tuple[Diagnostic, ...] = ()
    """With none, the action is a refactoring."""
    preferred: bool = False
    disabled: str = ""
    """Why it cannot be applied here."""
    is_unsafe: bool = False
    """Whether it is disabled because its new text failed the check, and not for the grammar."""
    needs_no_warning: bool = False
    """It keeps the language, the grouping and the time of each action, so it may run unseen."""
    known_edits: tuple[TextEdit, ...] = ()
    """The edits, if they have been worked out. Of several actions with the same, one is listed."""


Assist = Callable[[Snapshot, Span, list[Diagnostic]], Iterable[Action]]
"""Gives the actions for a selection, and for the diagnostics that it touches."""
