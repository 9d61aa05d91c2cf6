"""LL(1) for a parser that runs each rule as a DFA, so that alternatives may share a prefix.

CPython's pgen works this way. It fails only where two different symbols can come next and begin
with the same token. Where a rule could end or read more, it reads more.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import BodyPosition, SymbolId, TokenSet

RULE_AUTOMATA_BUDGET = 1_000_000

_Continuation = tuple[BodyPosition, ...]
"""What is left to read of a rule: the next step in each open helper, innermost last."""


@dataclass(frozen=True)
class ArcConflict:
    """Two arcs out of one state of a rule's DFA whose symbols begin with the same tokens."""

    steps: tuple[BodyPosition, BodyPosition]
    tokens: TokenSet


def arc_conflicts(sets: Sets) -> list[ArcConflict]:
    budget = Budget(RULE_AUTOMATA_BUDGET, "the automata of the rules")
    found: dict[tuple[BodyPosition, BodyPosition], TokenSet] = {}
    for rule in sets.grammar.rule_symbols.values():
        states = [_closed(sets, [(BodyPosition(p, 0),) for p in sets.productions_of[rule]])]
        seen = set(states)
        for state in states:
            budget.spend(1 + len(state))
            arcs: dict[SymbolId, list[_Continuation]] = defaultdict(list)
            for continuation in sorted(state):
                production, position = continuation[-1]
                arcs[sets.grammar.bodies[production][position]].append(continuation)
            found.update(_clashes(sets, arcs))
            for continuations in arcs.values():
                target = _closed(sets, map(_advanced, continuations))
                if target not in seen:
                    seen.add(target)
                    states.append(target)
    return [ArcConflict(steps, tokens) for steps, tokens in found.items()]


def _clashes(
    sets: Sets, arcs: dict[SymbolId, list[_Continuation]]
) -> Iterator[tuple[tuple[BodyPosition, BodyPosition], TokenSet]]:
    claimed = 0
    for symbol, continuations in arcs.items():
        if claimed & sets.first[symbol]:
            rival = next(other for other in arcs if sets.first[other] & sets.first[symbol])
            yield (arcs[rival][0][-1], continuations[0][-1]), sets.first[rival] & sets.first[symbol]
        claimed |= sets.first[symbol]


def _advanced(continuation: _Continuation) -> _Continuation:
    return (
        *continuation[:-1],
        BodyPosition(continuation[-1].production, continuation[-1].position + 1),
    )


def _closed(sets: Sets, continuations: Iterable[_Continuation]) -> frozenset[_Continuation]:
    """The continuations with a terminal or a rule next, once helpers are entered and left."""
    grammar = sets.grammar

    def next_symbol(continuation: _Continuation) -> SymbolId | None:
        rest = (
            grammar.bodies[continuation[-1].production][continuation[-1].position :]
            if continuation
            else ()
        )
        return rest[0] if rest else None

    def moves(continuation: _Continuation) -> list[_Continuation]:
        symbol = next_symbol(continuation)
        if symbol is None:
            return [continuation[:-1]]
        if symbol not in grammar.helpers:
            return []
        after = _advanced(continuation)
        # A loop ends with itself. Leaving the finished step out keeps continuations finite.
        after = after if next_symbol(after) is not None else after[:-1]
        return [(*after, BodyPosition(production, 0)) for production in sets.productions_of[symbol]]

    return frozenset(
        continuation for continuation in reachable(continuations, moves) if not moves(continuation)
    )
