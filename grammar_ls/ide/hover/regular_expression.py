"""A rule as a regular expression, where that is quick to find and short enough to read."""

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.regular.expressions.terms import NotRegularError
from grammar_ls.regular.language import language_of_rule

_STEPS_TO_READ = 300
_STEPS_TO_SIMPLIFY = 4_000
_LONGEST_EXPRESSION = 300


def regular_expression(snapshot: Snapshot, rule_name: str) -> str | None:
    table = snapshot.analysis.forms.table
    if rule_name not in table.by_name:
        return None
    try:
        language = language_of_rule(table, rule_name, _STEPS_TO_READ)
        expression = language.expression_as_written(_STEPS_TO_SIMPLIFY, _LONGEST_EXPRESSION)
    except NotRegularError, BudgetSpentError:
        return None
    return expression if len(expression) <= _LONGEST_EXPRESSION else None
