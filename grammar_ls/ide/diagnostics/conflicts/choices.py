"""The moves between which a parser cannot choose, each as one line of a message."""

from collections import Counter
from collections.abc import Sequence

from grammar_ls.grammar.model import Grammar, HelperKind, ProductionId, SymbolId
from grammar_ls.ide.diagnostics.places import production_span, rule_of
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import (
    INDENT,
    alternative_text,
    production_text,
    shortened,
    written_production,
)

WRITTEN_TWICE = "the same alternative is written more than once"

_MOST_CHOICES = 4
_LONGEST_CHOICE = 110


def choice_lines(choices: Sequence[str]) -> list[str]:
    shown = list(dict.fromkeys(choices))
    if len(shown) > _MOST_CHOICES:
        shown[_MOST_CHOICES - 1 :] = ["… and more"]
    return [INDENT + choice for choice in shown]


def are_duplicates(grammar: Grammar, productions: Sequence[ProductionId]) -> bool:
    """Whether the productions are one alternative, written more than once."""
    sources = [grammar.sources[production] for production in productions]
    written = {id(source.node): (source.rule.name, source.node) for source in sources}
    return len(written) > 1 and len(set(written.values())) == 1


def top_down_choice(snapshot: Snapshot, production: ProductionId, dot: int = 0) -> str:
    """An alternative, or what is done with an option or a loop. Only pgen chooses at a `dot`."""
    grammar = snapshot.analysis.top_down
    helper, body = grammar.helpers.get(grammar.heads[production]), grammar.bodies[production]
    text = alternative_text(grammar, production)
    if dot:
        choice = production_text(grammar, production, dot)
    elif helper and helper.kind is HelperKind.OPTION:
        choice = f"Read the optional part: {text}" if body else f"Skip the optional part: {text}"
    elif helper and helper.kind is HelperKind.LOOP:
        choice = f"Read once more: {text}" if body else f"Go on after the repetition: {text}"
    else:
        choice = written_production(grammar, production)
    return shortened(choice, _LONGEST_CHOICE) + _place_if_alike(snapshot, grammar, production)


def bottom_up_choice(snapshot: Snapshot, production: ProductionId, dot: int | None = None) -> str:
    """A shift at the `dot`, or else the reduction."""
    grammar = snapshot.analysis.bottom_up
    head, body = grammar.heads[production], grammar.bodies[production]
    if dot is not None and dot < len(body):
        return shortened(f"Shift: {production_text(grammar, production, dot)}", _LONGEST_CHOICE)
    if production == 0:
        return "Accept: the input is complete."
    if (helper := grammar.helpers.get(head)) and helper.kind is HelperKind.ACTION:
        action = shortened(grammar.name(head), 60)
        return f"Run the mid-rule action {action}{_place(snapshot, grammar, production)}"
    if helper and helper.kind is HelperKind.LOOP and not body:
        choice = f"Reduce: begin {grammar.name(head)} in {helper.rule.name}"
    else:
        choice = f"Reduce: {production_text(grammar, production, len(body))}"
    return shortened(choice, _LONGEST_CHOICE) + _place_if_alike(snapshot, grammar, production)


def _place_if_alike(snapshot: Snapshot, grammar: Grammar, production: ProductionId) -> str:
    """The place, if another alternative of the rule would be shown in the same words."""
    known, head = snapshot.memoized(_alike_by_head), grammar.heads[production]
    if (grammar, head) not in known:
        known[grammar, head] = _alike(grammar, grammar.productions_of[head])
    return _place(snapshot, grammar, production) if production in known[grammar, head] else ""


def _alike_by_head(_: Snapshot) -> dict[tuple[Grammar, SymbolId], set[ProductionId]]:
    return {}


def _alike(grammar: Grammar, productions: list[ProductionId]) -> set[ProductionId]:
    """Those with the body of another, or whose alternative is written once more."""
    bodies = Counter(grammar.bodies[p] for p in productions)
    nodes = {p: grammar.sources[p].node for p in productions}
    written = Counter({id(node): node for node in nodes.values()}.values())
    return {p for p in productions if bodies[grammar.bodies[p]] > 1 or written[nodes[p]] > 1}


def _place(snapshot: Snapshot, grammar: Grammar, production: ProductionId) -> str:
    if rule_of(grammar, production).name not in snapshot.tree.definitions:
        return ""
    line, column = snapshot.lines.position(production_span(grammar, production)[0])
    return f"   (line {line + 1}, column {column + 1})"
