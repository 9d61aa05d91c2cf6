"""Work that was given up."""

from __future__ import annotations

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot


def spent_budget(snapshot: Snapshot, spent: BudgetSpentError, consequence: str) -> Diagnostic:
    rules = snapshot.tree.definitions.get(snapshot.analysis.start or "")
    message = f"The grammar is past the work limit for {spent.task}, so {consequence}."
    return Diagnostic(
        Code.LIMIT, Severity.WARNING, message, rules[0].name_span if rules else (0, 0)
    )
