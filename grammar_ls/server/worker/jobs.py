"""What the worker computes for the server, as data that can be pickled."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.actions.offers import actions_at
from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.diagnostics.stages import (
    all_diagnostics,
    explained_diagnostics,
    quick_diagnostics,
    summarized,
)
from grammar_ls.ide.in_place import document_action, document_diagnostics
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.status import target_verdicts
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span

_MOST_DIMMED = 2_000


class DiagnosticStage(Enum):
    """The rounds in which diagnostics come: the cheap ones, all, with examples, with advice."""

    QUICK = auto()
    ALL = auto()
    EXPLAINED = auto()
    ADVISED = auto()


@dataclass(frozen=True)
class Findings:
    stage: DiagnosticStage
    diagnostics: list[Diagnostic]


@dataclass(frozen=True)
class Status:
    """What the editor's status bar shows of a grammar."""

    notation: str
    start: str | None
    targets: list[str]
    classes: dict[str, bool | None]
    pending: bool
    verdicts: list[str]
    """How it stands with its targets, in words."""
    left_out: tuple[Span, ...]


@dataclass(frozen=True)
class OfferedAction:
    """An `Action` as plain data. `edits` is None until they are asked for."""

    title: str
    fixes: list[Diagnostic]
    preferred: bool
    disabled: str
    edits: list[TextEdit] | None


@dataclass(frozen=True)
class Settlement:
    """What a full read has shown."""

    is_correction: bool
    """The worker's provisional reading was wrong, so its findings may be."""
    fingerprint: bytes


def urgent[JobFunction: Callable[..., object]](job: JobFunction) -> JobFunction:
    """Marks a job that may get a provisional snapshot. Any other waits for a full read."""
    vars(job)["is_urgent"] = True
    return job


@urgent
def settle(snapshot: Snapshot, wants_fingerprint: bool) -> Settlement:
    settled = snapshot.settled
    return Settlement(settled.is_correction, settled.fingerprint if wants_fingerprint else b"")


@urgent
def analyse(snapshot: Snapshot) -> Iterator[Findings | Status]:
    if not snapshot.grammars:
        unread = document_diagnostics(snapshot, quick_diagnostics)
        yield _findings(DiagnosticStage.EXPLAINED, unread)
        return
    # Freeing a large grammar's old tables takes milliseconds, so it waits for the findings.
    old_tables = snapshot.analysis.reusable.lr
    yield _findings(DiagnosticStage.QUICK, document_diagnostics(snapshot, quick_diagnostics))
    yield _status(snapshot.main, pending=True)
    yield _findings(DiagnosticStage.ALL, document_diagnostics(snapshot, all_diagnostics))
    del old_tables
    yield _findings(
        DiagnosticStage.EXPLAINED, document_diagnostics(snapshot, explained_diagnostics)
    )
    yield _status(snapshot.main, pending=False)
    yield _findings(DiagnosticStage.ADVISED, document_diagnostics(snapshot, advised_diagnostics))


def _findings(stage: DiagnosticStage, diagnostics: list[Diagnostic]) -> Findings:
    return Findings(stage, [found.for_display() for found in summarized(diagnostics)])


def _status(snapshot: Snapshot, pending: bool) -> Status:
    analysis = snapshot.analysis
    classes = {m.value: None if pending else analysis.is_in_class(m) for m in Method}
    notation = snapshot.tree.notation.value
    verdicts = [] if pending else target_verdicts(snapshot)
    left_out = snapshot.tree.left_out[:_MOST_DIMMED]
    return Status(
        notation, analysis.start, snapshot.targets.names, classes, pending, verdicts, left_out
    )


@urgent
def offered_actions(snapshot: Snapshot, span: Span, with_edits: bool) -> list[OfferedAction]:
    snapshot = snapshot.settled if with_edits else snapshot
    try:
        return [_offered(action, with_edits) for action in _actions(snapshot, span)]
    except BudgetSpentError:
        # A `limit` diagnostic says so already, and editors ask at every move of the cursor.
        return []


def resolved_action(snapshot: Snapshot, span: Span, title: str) -> OfferedAction | None:
    same = (action for action in _actions(snapshot, span) if action.title == title)
    return next((_offered(action, with_edits=True) for action in same), None)


def _actions(snapshot: Snapshot, span: Span) -> list[Action]:
    grammar = snapshot.grammar_at(span)
    return [document_action(grammar, one) for one in actions_at(grammar, span)] if grammar else []


def _offered(action: Action, with_edits: bool) -> OfferedAction:
    edits, disabled = None, action.disabled
    if with_edits and not disabled:
        try:
            edits = action.edits()
        except WithheldError as error:
            disabled = str(error)
    fixes = [found.for_display() for found in action.fixes]
    return OfferedAction(action.title, fixes, action.preferred and not disabled, disabled, edits)


def page_at(snapshot: Snapshot, place: str) -> str:
    # The views load only once a workbench opens.
    from grammar_ls.views.pages.links import place_of
    from grammar_ls.views.workbench import render_page

    return str(render_page(snapshot, place_of(place)))


def sentence_run(snapshot: Snapshot, method: str, sentence: str) -> dict[str, object]:
    from grammar_ls.views.pages.sentence import run_sentence

    return run_sentence(snapshot, method, sentence)
