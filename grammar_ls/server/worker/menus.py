"""The worker's jobs for the menu of quick fixes. Only the worker loads what they import."""

from contextlib import suppress
from dataclasses import dataclass, replace

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.actions.action import Action, WithheldError, once
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.in_place import document_action
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.worker.jobs import urgent
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span

_MOST_REMEMBERED = 500


@dataclass(frozen=True)
class OfferedAction:
    """An `Action` as plain data. `edits` is None until they are asked for."""

    title: str
    fixes: list[Diagnostic]
    preferred: bool
    disabled: str
    edits: list[TextEdit] | None


@urgent
def offered_actions(snapshot: Snapshot, span: Span, with_edits: bool) -> list[OfferedAction]:
    """Without edits, a large grammar's menu does not wait for what has not been prepared."""
    snapshot = snapshot.settled if with_edits else snapshot
    try:
        actions = _actions(snapshot, span, may_hurry=not with_edits)
    except BudgetSpentError:
        # A `limit` diagnostic says so already, and editors ask at every move of the cursor.
        return []
    return [_offered(action, with_edits) for action in actions]


def prepare_actions(snapshot: Snapshot, span: Span, with_edits: bool) -> None:
    """Does the slow work of a menu, which the snapshot keeps."""
    from grammar_ls.ide.actions.effects import is_small

    grammar = snapshot.grammar_at(span)
    if grammar and not is_small(grammar):
        with suppress(BudgetSpentError):
            for action in _actions(snapshot, span):
                _offered(action, with_edits)


def resolved_action(snapshot: Snapshot, span: Span, title: str) -> OfferedAction | None:
    # A title gains details when its action is prepared, so a new list may not have the old one.
    action = snapshot.memoized(_listed).get((span, title))
    for may_hurry in (True, False):
        action = action or {a.title: a for a in _actions(snapshot, span, may_hurry)}.get(title)
    return _offered(action, with_edits=True) if action else None


def safe_fixes(snapshot: Snapshot) -> list[TextEdit]:
    from grammar_ls.ide.actions.fix_all import fix_all

    return fix_all(snapshot)


def _listed(_: Snapshot) -> dict[tuple[Span, str], Action]:
    return {}


def _actions(snapshot: Snapshot, span: Span, may_hurry: bool = False) -> list[Action]:
    from grammar_ls.ide.actions.effects import is_small
    from grammar_ls.ide.actions.offers import actions_at

    if not (grammar := snapshot.grammar_at(span)):
        return []
    listed, actions = snapshot.memoized(_listed), []
    for action in actions_at(grammar, span, may_hurry and not is_small(grammar)):
        action = document_action(grammar, action)
        key = (span, action.title)
        first = listed[key] = listed.pop(key, replace(action, edits=once(action.edits)))
        actions.append(replace(action, edits=first.edits))
    for key in list(listed)[:-_MOST_REMEMBERED]:
        listed.pop(key, None)
    return actions


def _offered(action: Action, with_edits: bool) -> OfferedAction:
    edits, disabled = None, action.disabled
    if with_edits and not disabled:
        try:
            edits = action.edits()
        except WithheldError as error:
            disabled = str(error)
    fixes = [found.for_display() for found in action.fixes]
    return OfferedAction(action.title, fixes, action.preferred and not disabled, disabled, edits)
