"""The steps round a left recursion or a cycle, as a message shows them."""

from grammar_ls.analysis.recursion import Recursion
from grammar_ls.grammar.model import BodyPosition, Grammar, HelperKind
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.diagnostics.places import production_span, rule_of, symbol_span
from grammar_ls.ide.wording import INDENT, shortened, written_production

_MOST_STEPS = 50
_MOST_LINES = 4


def rules_along(grammar: Grammar, recursion: Recursion) -> list[str]:
    """The rules along the cycle, with the first again at the end."""
    names = [rule_of(grammar, step.production).name for step in _rule_steps(grammar, recursion)]
    return [*names, names[0]]


def chain(names: list[str], arrow: str) -> str:
    return f" {arrow} ".join(names if len(names) <= 9 else [*names[:5], "…", *names[-3:]])


def step_lines(grammar: Grammar, recursion: Recursion) -> list[str]:
    """The alternatives along the cycle, if they are few."""
    steps = _rule_steps(grammar, recursion)
    shown = steps if len(steps) <= _MOST_LINES else []
    return [INDENT + shortened(written_production(grammar, step.production)) for step in shown]


def recursion_diagnostic(
    code: Code, severity: Severity, message: str, grammar: Grammar, recursion: Recursion
) -> Diagnostic:
    step = "`{}` can be just `{}`" if code is Code.CYCLE else "`{}` can begin with `{}`"
    related = tuple(
        Related(
            symbol_span(grammar, production, position),
            step.format(
                rule_of(grammar, production).name,
                grammar.name(grammar.bodies[production][position]),
            ),
        )
        for production, position in _rule_steps(grammar, recursion)[:_MOST_STEPS]
    )
    span = production_span(grammar, recursion.cycle[0].production)
    return Diagnostic(code, severity, message, span, recursion.rules, related, subject=recursion)


def _rule_steps(grammar: Grammar, recursion: Recursion) -> list[BodyPosition]:
    """The steps that name a rule, rather than a group on the way to one."""
    helpers = (grammar.helpers.get(grammar.bodies[p][at]) for p, at in recursion.cycle)
    return [
        step
        for step, helper in zip(recursion.cycle, helpers, strict=True)
        if helper is None or helper.kind is HelperKind.TEMPLATE
    ]
