"""Mistakes in the `grammar-ls:` comment, which would otherwise be ignored in silence."""

from collections.abc import Iterator

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.directive_keys import DIRECTIVE_KEYS
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.expressions import Span

_NO_GOAL = (
    "{} cannot be production 0, so a new start rule was added.\n"
    "Production 0 is a rule with one alternative. It is not empty, and no rule uses it."
)


def directive_mistakes(snapshot: Snapshot) -> Iterator[Diagnostic]:
    for directive in snapshot.directives:
        key = directive.key
        if key not in DIRECTIVE_KEYS:
            keys = quoted_list([f"{known}=" for known in DIRECTIVE_KEYS], "or", most=20)
            yield _mistake(f"{quoted(key)} is not a setting. Use {keys}.", directive.span)
            continue
        if not directive.values:
            yield _mistake(
                f"`{key}` needs a value. Write `{key}=…` with no space around the `=`.",
                directive.span,
            )
        allowed = DIRECTIVE_KEYS[key].values
        for value in directive.values:
            if allowed and value.text not in allowed:
                choices = quoted_list(allowed, "or", most=20)
                message = f"{quoted(value.text)} is not a value of `{key}`. Use {choices}."
                yield _mistake(message, value.span)
            elif (key, value.text) == ("augmented", "yes") and _lacks_goal(snapshot):
                yield _mistake(_NO_GOAL.format(quoted(snapshot.analysis.start or "")), value.span)


def _lacks_goal(snapshot: Snapshot) -> bool:
    try:
        return snapshot.analysis.is_whole and not snapshot.analysis.bottom_up.goal
    except BudgetSpentError:
        return False


def _mistake(message: str, span: Span) -> Diagnostic:
    return Diagnostic(Code.SYNTAX_ERROR, Severity.WARNING, message, span)
