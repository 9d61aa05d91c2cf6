"""What to say when a result rests on a part of the grammar that is not analysed exactly."""

from collections.abc import Iterable

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.grammar.model import Approximation, Caveat, Grammar, ProductionId
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.expressions import walk

_CAVEATS = {
    Caveat.DIFFERENCE: "Only the left side of {text} in {rule} is analysed.",
    Caveat.PREDICATE: "The condition {text} in {rule} is not analysed.",
    Caveat.TOO_LARGE: "The part {text} in {rule} is too large to analyse exactly.",
    Caveat.BROKEN: "The rule {rule} has a syntax error.",
}


def caveat(analysis: Analysis, *rules: str) -> str:
    """A sentence that says what is inexact under these rules, or nothing."""
    for rule in rules:
        for found in analysis.approximations_under(rule):
            return caveat_sentence(analysis.written, found)
    return ""


def caveat_sentence(grammar: Grammar, found: Approximation) -> str:
    text = quoted(grammar.excerpt(found.rule, found.node))
    return _CAVEATS[found.caveat].format(text=text, rule=found.rule.name)


def doubt(analysis: Analysis, *rules: str) -> list[str]:
    """A line to add to a finding that may come from an approximation, or none."""
    reason = caveat(analysis, *rules)
    return [f"This conflict may not be real. {reason}"] if reason else []


def approximation_in(grammar: Grammar, productions: Iterable[ProductionId]) -> Approximation | None:
    """The first approximation that one of these productions rests on."""
    if not grammar.approximations:
        return None
    by_node = {id(found.node): found for found in grammar.approximations}
    for rule, alternative, _ in map(grammar.sources.__getitem__, sorted(productions)):
        for node in (rule.shape, *walk(alternative)):
            if id(node) in by_node:
                return by_node[id(node)]
    return None
