"""Words for how a token comes after a rule, and for the well-known ways in which rules nest."""

import re
from collections.abc import Sequence

from grammar_ls.analysis.continuations import Continuation, Continuations, Nesting
from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.base.bits import lowest
from grammar_ls.grammar.model import END, BodyPosition, Grammar, HelperKind, ProductionId
from grammar_ls.ide.diagnostics.places import rule_of
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import (
    INDENT,
    plain_name,
    quoted,
    quoted_list,
    shortened,
    tokens_text,
    written_production,
)

_ELSE = re.compile(r"else|el(s?)if", re.IGNORECASE)


def continuation_of(snapshot: Snapshot, conflict: Ll1Conflict | LrConflict) -> Continuation | None:
    """How the conflict's first token comes after the production that would end before it."""
    token = lowest(conflict.tokens & ~(1 << END) or conflict.tokens)
    if isinstance(conflict, LrConflict):
        if not conflict.shifted_items:
            return None
        return snapshot.memoized(_bottom_up).after(conflict.reductions[0], token)
    if not conflict.by_follow:
        return None
    return snapshot.memoized(_top_down).after(conflict.by_follow[0], token)


def _top_down(snapshot: Snapshot) -> Continuations:
    return Continuations(snapshot.analysis.top_down, snapshot.analysis.ll1_sets)


def _bottom_up(snapshot: Snapshot) -> Continuations:
    return Continuations(snapshot.analysis.bottom_up, snapshot.analysis.lr.sets)


def nesting_problem(grammar: Grammar, found: Sequence[Continuation]) -> str:
    """What is wrong in conflicts that have the nesting of the first. Nothing if it has none."""
    first = found[0]
    if first.inner is None:
        return ""
    rule = quoted(rule_of(grammar, first.inner.production).name)
    tokens = tokens_text(grammar, sum({1 << one.token for one in found}))
    if first.nesting is Nesting.DANGLING:
        opener = grammar.bodies[first.origin.production][0]
        is_whole = grammar.heads[first.origin.production] not in grammar.helpers
        is_keyword = is_whole and grammar.is_terminal(opener)
        outer = quoted(plain_name(grammar, opener)) if is_keyword else rule
        known_as = "the dangling else" if _ELSE.search(tokens) else "like the dangling else"
        return f"{tokens} can belong to the inner or to the outer {outer} ({known_as})"
    if first.nesting is Nesting.OPEN_END:
        alternative = quoted(_alternative(grammar, first.inner.production))
        return (
            f"nothing marks the end of {alternative} in {rule}, so a following {tokens} can be"
            f" inside or outside its last {quoted(_name_at(grammar, first.inner))}"
        )
    steps = sorted(step for one in found for step in (one.inner, one.origin) if step)
    operators = list(dict.fromkeys(_alternative(grammar, step.production) for step in steps))
    if len(operators) == 1:
        alone = quoted(operators[0])
        return f"nothing says whether {alone} groups to the left or to the right (associativity)"
    several = quoted_list(operators, most=3)
    return f"nothing says which of {several} binds tighter (precedence and associativity)"


def origin_lines(grammar: Grammar, found: Continuation) -> list[str]:
    """Lines that show the place in which the token comes after the rule that has ended."""
    production, position = found.origin
    head, body = grammar.heads[production], grammar.bodies[production]
    first = grammar.bodies[found.chain[0].production][found.chain[0].position]
    used, ended = quoted(grammar.name(body[position])), quoted(grammar.owner(first))
    token = tokens_text(grammar, 1 << found.token)
    if production == 0 and found.token == END:
        return [f"The input can end right after {ended}."]
    helper = grammar.helpers.get(head)
    if helper and helper.kind is HelperKind.LOOP and set(body) == {head, body[position]}:
        sentence = f"Nothing marks where {used} ends, and {token} can also begin the next one here:"
    elif body[position] == first or used == ended:
        sentence = f"{token} can come after {used} here:"
    else:
        sentence = f"{used} can end with {ended}, and {token} can come after {used} here:"
    return [sentence, INDENT + shortened(written_production(grammar, production), 110)]


def _name_at(grammar: Grammar, step: BodyPosition) -> str:
    return grammar.name(grammar.bodies[step.production][step.position])


def _alternative(grammar: Grammar, production: ProductionId) -> str:
    text = grammar.excerpt(rule_of(grammar, production), grammar.written_alternative(production))
    return shortened(text, 50)
