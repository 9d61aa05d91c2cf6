"""Answer an LR conflict with a setting of the generator: `%expect`, or IELR(1) tables."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from grammar_ls.analysis.expectations import expectable_counts
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.writing.conflict_declarations import (
    expect_edits,
    ielr_edits,
    is_bison,
    is_glr,
)


def ask_for_ielr(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterator[Action]:
    """Offered on a reduce/reduce conflict that comes only from merging LR(1) states."""
    tree = snapshot.tree
    if tree.wants_lr1 or not is_bison(tree, snapshot.options.reading):
        return
    with suppress(BudgetSpentError):
        if fixes := tuple(found for found in diagnostics if _is_from_merging(snapshot, found)):
            title = "Ask Bison for IELR(1) tables, which do not have this conflict"
            yield Action(title, partial(ielr_edits, tree), fixes, preferred=True)


def _is_from_merging(snapshot: Snapshot, found: Diagnostic) -> bool:
    subjects = (symptom.subject for symptom in found.symptoms)
    conflicts = [one for one in subjects if isinstance(one, LrConflict)]
    if not conflicts or any(c.method is not Method.LALR1 or c.shifted_items for c in conflicts):
        return False
    table = snapshot.analysis.lr.table(Method.LR1)
    contested: dict[int, int] = {}
    for state in table.conflicting_states:
        core = table.automaton.core(state)
        contested[core] = contested.get(core, 0) | table.actions(state).contested
    return not any(
        cell.tokens & contested.get(cell.state, 0) for c in conflicts for cell in c.cells
    )


def expect_conflicts(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on a shift/reduce conflict in yacc, and on an `%expect` that is out of date."""
    tree, analysis = snapshot.tree, snapshot.analysis
    fixes = tuple(d for d in diagnostics if d.code is Code.LR_CONFLICT and d.severity.is_fault)
    if not fixes or not tree.traits.has_declarations_section or not analysis.is_whole:
        return
    with suppress(BudgetSpentError):
        _, count, reduce_reduce = expectable_counts(analysis)
        # With `%expect`, Bison takes a reduce/reduce conflict for an error.
        allowed = (tree.expected_reduce_reduce or 0) if is_glr(tree) else 0
        # IELR(1) splits states, and may count a conflict more than once.
        is_ielr = tree.wants_lr1 and not tree.wants_canonical_lr
        if reduce_reduce != allowed or is_ielr or count == (tree.expected_shift_reduce or 0):
            return
        title = (
            f"Accept the shift/reduce conflicts with `%expect {count}` (the parser still shifts)"
            if count
            else "Change to `%expect 0`"
        )
        yield Action(title, partial(expect_edits, tree, count), fixes)
