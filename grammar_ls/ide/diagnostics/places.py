"""Where in the text a finding about a production belongs."""

from __future__ import annotations

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.grammar.model import Approximation, Caveat, Grammar
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.expressions import NOWHERE, Annotation, AnnotationKind, Node, Sequence, Span
from grammar_ls.syntax.tree import Rule

_CAVEATS = {
    Caveat.DIFFERENCE: "{text} in {rule} is analysed as its left side alone",
    Caveat.PREDICATE: "the condition {text} in {rule} is not analysed",
    Caveat.TOO_LARGE: "{text} in {rule} is too large to analyse exactly",
    Caveat.BROKEN: "{rule} has a syntax error",
}


def node_span(grammar: Grammar, rule: Rule, node: Node) -> Span:
    """Something visible: the rule's name for an unwritten ε, the top for a borrowed rule."""
    span = grammar.span(rule, node)
    if span[0] < span[1]:
        return span
    return (0, 0) if span == NOWHERE else rule.name_span


def production_span(grammar: Grammar, production: int) -> Span:
    """Without a closing action, which may run to many lines."""
    rule, node, _ = grammar.sources[production]
    start, end = node_span(grammar, rule, node)
    if isinstance(node, Sequence) and node.items and isinstance(last := node.items[-1], Annotation):
        action = grammar.span(rule, last)[0]
        if last.kind is AnnotationKind.ACTION and (
            before := grammar.tree.text[start:action].rstrip()
        ):
            end = min(end, start + len(before))
    return start, end


def symbol_span(grammar: Grammar, production: int, position: int) -> Span:
    rule, _, items = grammar.sources[production]
    return node_span(grammar, rule, items[position])


def rule_of(grammar: Grammar, production: int) -> Rule:
    return grammar.sources[production][0]


def is_own_and_sound(grammar: Grammar, production: int) -> bool:
    """Whether findings there are worth showing: it is in this file, and was read whole."""
    rule = rule_of(grammar, production)
    return not rule.broken and rule.name in grammar.tree.definitions


def caveat(analysis: Analysis, *rules: str) -> str:
    """A clause that says what is inexact under these rules, or nothing."""
    for rule in rules:
        for found in analysis.approximations_under(rule):
            return caveat_clause(analysis.written, found)
    return ""


def caveat_clause(grammar: Grammar, found: Approximation) -> str:
    text = quoted(grammar.excerpt(found.rule, found.node))
    return _CAVEATS[found.caveat].format(text=text, rule=found.rule.name)


def doubt(analysis: Analysis, *rules: str) -> str:
    clause = caveat(analysis, *rules)
    return f" This may not be real: {clause}." if clause else ""
