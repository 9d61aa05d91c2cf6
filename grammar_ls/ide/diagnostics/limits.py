"""Work that was given up, or done loosely, because the grammar is past a limit."""

from collections.abc import Iterator

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.limits import MAX_REPEAT_COUNT
from grammar_ls.grammar.model import Caveat
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.places import node_span
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted


def spent_budget(snapshot: Snapshot, spent: BudgetSpentError, consequence: str) -> Diagnostic:
    """A `limit` on the start rule. `consequence` is a sentence on what the user does not get."""
    rules = snapshot.tree.definitions.get(snapshot.analysis.start or "")
    message = f"The grammar is too large for {spent.task} (work limit). {consequence}"
    return Diagnostic(
        Code.LIMIT, Severity.WARNING, message, rules[0].name_span if rules else (0, 0)
    )


def oversized_expressions(snapshot: Snapshot) -> Iterator[Diagnostic]:
    grammar = snapshot.analysis.written
    for caveat, rule, node in grammar.approximations:
        if caveat is Caveat.TOO_LARGE and not rule.broken:
            yield Diagnostic(
                Code.LIMIT,
                Severity.WARNING,
                f"{quoted(grammar.excerpt(rule, node))} is too large to analyse exactly, so it is"
                " not known which parsers can use the grammar.\n"
                f"The limit for one repeat count is {MAX_REPEAT_COUNT:,}. There is also a limit on"
                " how much all counts and templates may add together.",
                node_span(grammar, rule, node),
                (rule.name,),
            )
