"""`%expect` and `%expect-rr`: the numbers of conflicts that a file says it has."""

import re
from collections.abc import Iterator
from contextlib import suppress

from grammar_ls.analysis.expectations import expectable_counts, may_count
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import counted
from grammar_ls.syntax.writing.conflict_declarations import declaration_match, is_bison, is_glr

_SHIFT_REDUCE = re.compile(r"%expect[\s=]+\w+")
_REDUCE_REDUCE = re.compile(r"%expect[-_]rr[\s=]+\w+")
_ONLY_GLR = (
    "Bison ignores %expect-rr unless the file has %glr-parser, so the reduce/reduce conflicts"
    " still count."
)


def excuse_if_expected(snapshot: Snapshot, conflict: LrConflict) -> str:
    """A sentence to add to a conflict that the declared numbers account for, or nothing."""
    shift_reduce, reduce_reduce = snapshot.memoized(_are_met)
    if conflict.shifted_items and not shift_reduce:
        return ""
    if len(conflict.reductions) > 1:
        return "The file expects this conflict, with %expect-rr." if reduce_reduce else ""
    return "The file expects this conflict, with %expect."


def unmet_expectations(snapshot: Snapshot) -> Iterator[Diagnostic]:
    tree, (shift_reduce, reduce_reduce) = snapshot.tree, snapshot.memoized(_are_met)
    wrong_shifts = tree.expected_shift_reduce and not shift_reduce
    wrong_reductions = tree.expected_reduce_reduce and not reduce_reduce
    if not (wrong_shifts or wrong_reductions) or not snapshot.analysis.is_whole:
        return
    counts = expectable_counts(snapshot.analysis)
    if wrong_shifts:
        message = _mismatch("shift/reduce", tree.expected_shift_reduce, counts.shift_reduce)
        yield _finding(snapshot, _SHIFT_REDUCE, message)
    if wrong_reductions and _reads_expect_rr(snapshot):
        message = _mismatch("reduce/reduce", tree.expected_reduce_reduce, counts.reduce_reduce)
        yield _finding(snapshot, _REDUCE_REDUCE, message)
    elif wrong_reductions and counts.reduce_reduce:
        yield _finding(snapshot, _REDUCE_REDUCE, _ONLY_GLR)


def _are_met(snapshot: Snapshot) -> tuple[bool, bool]:
    """Whether the file has each of the two declarations, with the right number."""
    tree, analysis = snapshot.tree, snapshot.analysis
    shifts, reductions = tree.expected_shift_reduce, tree.expected_reduce_reduce
    if reductions is not None and not _reads_expect_rr(snapshot):
        reductions = None
    with suppress(BudgetSpentError):
        return (
            shifts is not None and may_count(analysis, shifts, of_shifts=True),
            reductions is not None and may_count(analysis, reductions, of_shifts=False),
        )
    # The states are too many to count, so the file is believed.
    return bool(shifts), bool(reductions)


def _reads_expect_rr(snapshot: Snapshot) -> bool:
    return is_glr(snapshot.tree) or not is_bison(snapshot.tree, snapshot.options.reading)


def _mismatch(kind: str, expected: int | None, found: int) -> str:
    return f"The file expects {counted(expected or 0, kind + ' conflict')}, but has {found:,}."


def _finding(snapshot: Snapshot, declaration: re.Pattern[str], message: str) -> Diagnostic:
    found = declaration_match(snapshot.tree, declaration)
    return Diagnostic(
        Code.LR_CONFLICT, Severity.WARNING, message, found.span() if found else (0, 0)
    )
