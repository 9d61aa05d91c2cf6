"""What the worker computes for the server, as data that can be pickled.

Each job imports what it needs, so that the server, which only names the job, starts sooner.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.in_place import document_diagnostics
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.expressions import Span

LARGE_TEXT = 20_000
"""From this many characters on, the analysis takes long enough to show more of its stages."""
_MOST_DIMMED = 2_000


@dataclass(frozen=True)
class Findings:
    """The diagnostics after one stage."""

    diagnostics: list[Diagnostic]
    pending: tuple[Code, ...] = ()
    """The codes of which more may come."""
    is_last: bool = False
    """Otherwise examples or advice may yet be added to the messages."""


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
    from grammar_ls.ide.advice import advised_diagnostics
    from grammar_ls.ide.diagnostics import stages

    def findings(stage: Callable[[Snapshot], list[Diagnostic]], *pending: Code) -> Findings:
        shown = [
            one.for_display() for one in stages.summarized(document_diagnostics(snapshot, stage))
        ]
        return Findings(shown, pending, stage is advised_diagnostics)

    if not snapshot.grammars:
        yield findings(advised_diagnostics)
        return
    # Freeing a large grammar's old tables takes milliseconds, so it waits for the findings.
    old_tables = snapshot.analysis.reusable.lr
    is_large = len(snapshot.text) >= LARGE_TEXT
    if is_large and Method.LL1 in snapshot.main.targets.methods:
        yield findings(stages.early_diagnostics, Code.LL1_CONFLICT, *stages.SLOW_CODES)
    yield findings(stages.quick_diagnostics, *stages.SLOW_CODES)
    if is_large:
        yield findings(stages.previewed_diagnostics, *stages.SLOW_CODES)
    yield _status(snapshot.main, pending=True)
    yield findings(stages.all_diagnostics)
    del old_tables
    yield findings(stages.explained_diagnostics)
    yield _status(snapshot.main, pending=False)
    yield findings(advised_diagnostics)
    import grammar_ls.ide.actions.offers  # noqa: F401  # Now, so that the first menu need not wait.


def _status(snapshot: Snapshot, pending: bool) -> Status:
    from grammar_ls.ide.status import target_verdicts

    analysis = snapshot.analysis
    classes = {m.value: None if pending else analysis.is_in_class(m) for m in Method}
    notation = snapshot.tree.notation.value
    verdicts = [] if pending else target_verdicts(snapshot)
    left_out = snapshot.tree.left_out[:_MOST_DIMMED]
    return Status(
        notation, analysis.start, snapshot.targets.names, classes, pending, verdicts, left_out
    )


def page_at(snapshot: Snapshot, place: str) -> str:
    from grammar_ls.views.pages.links import place_of
    from grammar_ls.views.workbench import render_page

    return str(render_page(snapshot, place_of(place)))


def sentence_run(snapshot: Snapshot, method: str, sentence: str) -> dict[str, object]:
    from grammar_ls.views.pages.sentence import run_sentence

    return run_sentence(snapshot, method, sentence)
