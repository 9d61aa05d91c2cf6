"""Repair an LR conflict with the smallest edits that a search finds."""

from collections.abc import Iterator

from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.base.budget import Budget
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.effects import effect_under, titled
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.rewrite.lr.repairs import TASK, repairs_of
from grammar_ls.rewrite.lr.search import STEPS
from grammar_ls.rewrite.rewritten import ReadSettings
from grammar_ls.syntax.expressions import Span

_MOST_FINDINGS = 3


def repair_conflict(snapshot: Snapshot, span: Span, findings: list[Diagnostic]) -> Iterator[Action]:
    """Offered on an LR conflict. A selection of many gets repairs for the first few."""
    if not snapshot.analysis.is_whole:
        return
    known = snapshot.memoized(_searched)
    for finding in [found for found in findings if _conflicts(found)][:_MOST_FINDINGS]:
        # Only the actions are kept, since each repair holds the tables of its new text.
        if finding not in known:
            known[finding] = list(_repairs(snapshot, finding))
        yield from known[finding]


def _repairs(snapshot: Snapshot, finding: Diagnostic) -> Iterator[Action]:
    conflicts, fixes = _conflicts(finding), (finding,)
    method = conflicts[0].method
    reading = ReadSettings(snapshot.options.reading, snapshot.options.start)
    repairs = repairs_of(snapshot.analysis, reading, method, conflicts, Budget(STEPS, TASK))
    for place, repair in enumerate(repairs.found):
        if repair.result is None:
            yield Action(
                repair.title, list, fixes, disabled=repair.advice, is_unsafe=repair.is_unsafe
            )
            continue
        edits = repair.result.edits
        effect = effect_under(method, snapshot, repair.result.analysis)
        title = titled(repair.title, effect, "; ".join(repair.remarks))
        yield Action(
            title,
            edits.copy,
            fixes,
            preferred=not place,
            needs_no_warning=not repair.remarks,
            known_edits=tuple(edits),
        )


def _conflicts(finding: Diagnostic) -> tuple[LrConflict, ...]:
    subjects = [one.subject for one in finding.symptoms if isinstance(one.subject, LrConflict)]
    return tuple(one for one in subjects if one.method is subjects[0].method)


def _searched(snapshot: Snapshot) -> dict[Diagnostic, list[Action]]:
    return {}
