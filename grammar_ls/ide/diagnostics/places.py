"""Where in the text a finding about a production belongs."""

from grammar_ls.grammar.model import Grammar, ProductionId
from grammar_ls.syntax.expressions import NOWHERE, Annotation, AnnotationKind, Node, Sequence, Span
from grammar_ls.syntax.tree import Rule


def node_span(grammar: Grammar, rule: Rule, node: Node) -> Span:
    """A visible span: the rule's name for an unwritten ε, the top for an imported rule."""
    span = grammar.span(rule, node)
    if span[0] < span[1]:
        return span
    return (0, 0) if span == NOWHERE else rule.name_span


def production_span(grammar: Grammar, production: ProductionId) -> Span:
    """The span of an alternative without its closing action, which may run to many lines."""
    rule, node, _ = grammar.sources[production]
    start, end = node_span(grammar, rule, node)
    if isinstance(node, Sequence) and node.items and isinstance(last := node.items[-1], Annotation):
        action = grammar.span(rule, last)[0]
        if last.kind is AnnotationKind.ACTION and (
            before := grammar.tree.text[start:action].rstrip()
        ):
            end = min(end, start + len(before))
    return start, end


def symbol_span(grammar: Grammar, production: ProductionId, position: int) -> Span:
    rule, _, items = grammar.sources[production]
    return node_span(grammar, rule, items[position])


def rule_of(grammar: Grammar, production: ProductionId) -> Rule:
    return grammar.sources[production].rule


def is_own_and_sound(grammar: Grammar, production: ProductionId) -> bool:
    """Whether a production's rule is in this file and has no syntax error."""
    rule = rule_of(grammar, production)
    return not rule.broken and rule.name in grammar.tree.definitions
