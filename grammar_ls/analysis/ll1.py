"""The predictive table and its conflicts."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_

from grammar_ls.analysis.recursion import Recursion
from grammar_ls.analysis.sets import Sets, deriving
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import propagate
from grammar_ls.grammar.model import END, ProductionId, SymbolId, TokenSet

_STEPS = 3_000_000


@dataclass(frozen=True)
class Ll1Conflict:
    """Productions of one nonterminal that are all selected by the same tokens."""

    nonterminal: SymbolId
    by_first: tuple[ProductionId, ...]
    """Those that can begin with the tokens."""
    by_follow: tuple[ProductionId, ...]
    """Those that can be empty, with the tokens coming after. Any makes it FIRST/FOLLOW."""
    tokens: TokenSet

    @property
    def productions(self) -> tuple[ProductionId, ...]:
        return tuple(sorted(self.by_first + self.by_follow))

    def only_on(self, token: SymbolId) -> Ll1Conflict:
        return replace(self, tokens=1 << token)


def table_row(sets: Sets, nonterminal: SymbolId) -> dict[SymbolId, list[ProductionId]]:
    """For each terminal, the productions that it selects."""
    row: dict[SymbolId, list[ProductionId]] = defaultdict(list)
    for production in sets.productions_of[nonterminal]:
        for terminal in members(sets.select(production)):
            row[terminal].append(production)
    return dict(row)


def ll1_conflicts(sets: Sets) -> list[Ll1Conflict]:
    return conflicts_beside(sets, [])


def has_ll1_conflict(sets: Sets) -> bool:
    own = (sets.productions_of[nonterminal] for nonterminal in sets.grammar.nonterminals)
    return any(_clashing_tokens(map(sets.select, ps)) for ps in own if len(ps) > 1)


def conflicts_beside(sets: Sets, recursions: list[Recursion]) -> list[Ll1Conflict]:
    """The conflicts that are still there once the left recursions are gone.

    `A → A x` adds to the sets twice: it begins with all that A does, and puts x after A. Only
    that much is left out, so what a token reaches by another way as well still conflicts.
    """
    grammar, budget = sets.grammar, Budget(_STEPS, "the LL(1) conflicts beside left recursion")
    recursive = {symbol: found.symbols for found in recursions for symbol in found.symbols}
    found = []
    for nonterminal in grammar.nonterminals:
        productions = sets.productions_of[nonterminal]
        if len(productions) > 1 and _clashing_tokens(map(sets.select, productions)):
            recursion = recursive.get(nonterminal, frozenset())
            inner = _first_without(sets, nonterminal, recursion, budget)
            firsts = {
                p: _union(inner.get(s, sets.first[s]) for _, s in sets.leading(p))
                for p in productions
            }
            empty = _nullable_without(sets, nonterminal, recursion)
            follow = _follow_beside(sets, nonterminal, recursive)
            selects = {p: firsts[p] | follow * (p in empty) for p in productions}
            found += _conflicts_among(nonterminal, firsts, selects)
    return found


def _first_without(
    sets: Sets, head: SymbolId, recursion: Collection[SymbolId], budget: Budget
) -> dict[SymbolId, TokenSet]:
    """FIRST of the symbols of a left recursion, by the ways that do not come back to `head`."""
    number = {symbol: place for place, symbol in enumerate(recursion)}
    graph, direct = [], []
    for symbol in number:
        own = sets.productions_of[symbol] if symbol != head else []
        leading = [s for production in own for _, s in sets.leading(production)]
        budget.spend(1 + len(leading))
        graph.append([number[s] for s in leading if s in number])
        direct.append(_union(sets.first[s] for s in leading if s not in number))
    return dict(zip(number, propagate(graph, direct), strict=True))


def _nullable_without(
    sets: Sets, head: SymbolId, recursion: frozenset[SymbolId]
) -> set[ProductionId]:
    """The productions of `head` that can be empty by a way that does not come back to it."""
    bodies = sets.grammar.bodies
    empty = {p for p in sets.productions_of[head] if sets.all_nullable(bodies[p])}
    if not empty or not recursion:
        return empty
    others = [p for symbol in recursion - {head} for p in sets.productions_of[symbol]]
    outside = {s for p in (*others, *empty) for s in bodies[p] if s in sets.nullable} - recursion
    known = outside.union(deriving(sets.grammar, others, outside))
    return {p for p in empty if known.issuperset(bodies[p])}


def _follow_beside(
    sets: Sets, symbol: SymbolId, recursive: dict[SymbolId, frozenset[SymbolId]]
) -> TokenSet:
    """FOLLOW, without the uses that begin a left recursion: A in `A → A x`, N in `A → N A x`."""
    grammar = sets.grammar
    if not recursive or symbol not in sets.nullable:
        return sets.follow[symbol]
    found = (symbol == grammar.start) << END
    for production, position in grammar.occurrences[symbol]:
        head, body = grammar.heads[production], grammar.bodies[production]
        if head in sets.reachable_nonterminals:
            if position or recursive.get(head, frozenset()).isdisjoint(body[:2]):
                found |= sets.first_of(body[position + 1 :])
            if sets.all_nullable(body[position + 1 :]):
                found |= sets.follow[head]
    return found


def _union(token_sets: Iterable[TokenSet]) -> TokenSet:
    return reduce(or_, token_sets, 0)


def _clashing_tokens(selections: Iterable[TokenSet]) -> TokenSet:
    seen = clashing = 0
    for selected in selections:
        clashing |= seen & selected
        seen |= selected
    return clashing


def _conflicts_among(
    nonterminal: SymbolId,
    firsts: dict[ProductionId, TokenSet],
    selects: dict[ProductionId, TokenSet],
) -> list[Ll1Conflict]:
    clashing = _clashing_tokens(selects.values())
    rivals: dict[SymbolId, tuple[list[ProductionId], list[ProductionId]]] = {
        t: ([], []) for t in members(clashing)
    }
    for production, first in firsts.items():
        for terminal in members(first & clashing):
            rivals[terminal][0].append(production)
        for terminal in members(selects[production] & ~first & clashing):
            rivals[terminal][1].append(production)
    tokens_of: dict[tuple[tuple[ProductionId, ...], tuple[ProductionId, ...]], TokenSet] = (
        defaultdict(int)
    )
    for terminal, (by_first, by_follow) in rivals.items():
        tokens_of[tuple(by_first), tuple(by_follow)] |= 1 << terminal
    return [Ll1Conflict(nonterminal, *key, tokens) for key, tokens in sorted(tokens_of.items())]
