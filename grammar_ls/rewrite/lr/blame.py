"""Follows a conflict's lookahead back to the places in the rules that bring it there."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.lr.conflicts import ConflictCell
from grammar_ls.analysis.lr.items import ItemId, StateId, StateSet
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import bit_set, members
from grammar_ls.grammar.model import BodyPosition, ProductionId, SymbolId, TokenSet
from grammar_ls.rewrite.lr.trial import NamedTable

_MOST_RULES, _MOST_ENDED = 6, 3


class Reduced(NamedTuple):
    """A nonterminal that is reduced before the tokens of a conflict."""

    symbol: SymbolId
    productions: list[ProductionId]
    tokens: TokenSet
    places: list[BodyPosition]
    """Where the parser expects it, on its way to the conflict."""
    blamed: list[BodyPosition]
    """Those places after which one of the tokens can come."""
    endings: list[tuple[ItemId, list[StateId]]]
    """The items of the blamed places that can end their rule, each with its states."""


def reduced_in(named: NamedTable, cells: list[ConflictCell]) -> list[Reduced]:
    items, core = named.table.lr0.items, named.table.automaton.core
    states: dict[ItemId, set[StateId]] = {}
    tokens: dict[SymbolId, TokenSet] = {}
    for cell in cells:
        for item in map(items.completed, cell.reductions):
            states.setdefault(item, set()).add(core(cell.state))
            tokens[items.head(item)] = tokens.get(items.head(item), 0) | cell.tokens
    return [
        _reduced(named, [pair for pair in states.items() if items.head(pair[0]) == head], on)
        for head, on in list(tokens.items())[:_MOST_RULES]
    ]


def ended_by(named: NamedTable, reduced: list[Reduced]) -> list[Reduced]:
    """The nearest rules that these end, and that are therefore reduced before the same tokens."""
    head = named.table.lr0.items.head
    found = {one.symbol: one for one in reduced}
    for one in (pending := list(reduced)):
        for ending in one.endings:
            if head(ending[0]) not in found and len(found) < len(reduced) + _MOST_ENDED:
                found[head(ending[0])] = outer = _reduced(named, [ending], one.tokens)
                pending.append(outer)
    return pending[len(reduced) :]


def _reduced(
    named: NamedTable, sites: Iterable[tuple[ItemId, Iterable[StateId]]], tokens: TokenSet
) -> Reduced:
    """`sites` are items of one nonterminal, each with states that have it."""
    lr = named.analysis.lr
    items, origins, productions = lr.lr0.items, 0, []
    for item, states in sites:
        productions.append(items.production[item])
        for _ in range(items.dot(item)):
            states = {before for state in states for before in lr.predecessors.listed(state)}
        origins |= bit_set(states)
    found = Reduced(named.grammar.heads[productions[0]], productions, tokens, [], [], [])
    lalr = named.table if named.table.automaton is lr.lr0 else lr.table(Method.LALR1)
    for production, position in named.grammar.occurrences[found.symbol]:
        item = items.first_of[production] + position
        if not production or not (where := _states_with(named, item, origins)):
            continue
        found.places.append(BodyPosition(production, position))
        read, may_end = items.after_next(item)
        inherited = lalr.lookaheads([(state, item) for state in where]) if may_end else []
        if is_ending := any(lookahead & tokens for lookahead in inherited):
            found.endings.append((item, where))
        if is_ending or read & tokens:
            found.blamed.append(found.places[-1])
    return found


def _states_with(named: NamedTable, item: ItemId, among: StateSet) -> list[StateId]:
    lr = named.analysis.lr
    items = lr.lr0.items
    if items.dot(item) == 0:
        is_useful = items.production[item] in lr.sets.productions_of[items.head(item)]
        return members(among & lr.predecessors.predicting(items.head(item))) if is_useful else []
    expecting = among & lr.predecessors.expecting(items.next_symbol[item])
    return [state for state in members(expecting) if item in lr.lr0.kernels[state]]
