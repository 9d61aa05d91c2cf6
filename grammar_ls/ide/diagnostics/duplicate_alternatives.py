"""The same alternative twice in one rule or group."""

from collections.abc import Hashable, Iterator

from grammar_ls.grammar.model import Grammar, ProductionId
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.diagnostics.places import is_own_and_sound, production_span, rule_of
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import alternative_text, quoted
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Sequence


def duplicate_alternatives(snapshot: Snapshot) -> Iterator[Diagnostic]:
    grammar = snapshot.analysis.written
    body_of, is_plain = grammar.bodies.__getitem__, grammar.helpers.keys().isdisjoint
    for productions in grammar.productions_of[grammar.accept + 1 :]:
        if len(productions) < 2:
            continue
        # Two that are alike have equal bodies, or each has a helper. Few rules have either.
        plain = [*filter(is_plain, map(body_of, productions))]
        if len(set(plain)) == len(plain) >= len(productions) - 1:
            continue
        seen: dict[Hashable, int] = {}
        for production in productions:
            first = seen.setdefault(_identity(grammar, production), production)
            if first != production and is_own_and_sound(grammar, production):
                name, span = rule_of(grammar, production).name, production_span(grammar, first)
                yield Diagnostic(
                    Code.DUPLICATE_ALTERNATIVE,
                    Severity.WARNING,
                    f"{name} has the alternative {quoted(alternative_text(grammar, production))}"
                    f" twice. The first is on line {snapshot.lines.line_of(span[0]) + 1}.",
                    production_span(grammar, production),
                    (name,),
                    (Related(span, "The first one"),),
                )


def merged_duplicates(_: Snapshot, symptoms: list[Diagnostic]) -> Iterator[Diagnostic]:
    """One finding for all the duplicates in a rule, as when the rule was pasted twice."""
    by_rule: dict[str, list[Diagnostic]] = {}
    for symptom in symptoms:
        if symptom.code is Code.DUPLICATE_ALTERNATIVE:
            by_rule.setdefault(symptom.rules[0], []).append(symptom)
    for name, own in by_rule.items():
        if len(own) > 1:
            summary = f"{name} has {len(own):,} alternatives that only repeat earlier ones."
            yield merged(own, f"{summary}\n{own[0].message}")


def _identity(grammar: Grammar, production: ProductionId) -> Hashable:
    """A key that two alternatives share only if one repeats the other."""
    node, body = grammar.sources[production].node, grammar.bodies[production]
    if not isinstance(node, Sequence):
        return production
    guarded = (isinstance(i, Annotation) and i.kind is AnnotationKind.PREDICATE for i in node.items)
    # Each group has a helper of its own, so bodies with helpers never look alike.
    return node if any(guarded) or not grammar.helpers.keys().isdisjoint(body) else body
