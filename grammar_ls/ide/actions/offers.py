"""The actions on offer at a place."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.set_target import set_target
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.locate import overlaps
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.expressions import Span

Assist = Callable[[Snapshot, Span, list[Diagnostic]], Iterable[Action]]
"""Given the selection and the diagnostics that it touches."""

_ASSISTS: tuple[Assist, ...] = (set_target,)


def actions_at(snapshot: Snapshot, span: Span) -> list[Action]:
    here = [found for found in all_diagnostics(snapshot) if overlaps(found.span, span)]
    return [action for assist in _ASSISTS for action in assist(snapshot, span, here)]
