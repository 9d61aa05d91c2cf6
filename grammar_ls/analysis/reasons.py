"""Why a terminal is in a set, as a shortest chain of places in productions."""

from collections.abc import Callable, Iterator

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import END, BodyPosition, ProductionId, SymbolId

_Moves = Callable[[SymbolId], Iterator[tuple[BodyPosition, SymbolId | None]]]
"""The steps from a symbol, each with the symbol to go on from, or None if it ends the chain."""


def why_nullable(sets: Sets, symbol: SymbolId) -> list[ProductionId]:
    """The productions of one derivation of the empty sentence, from the top down."""
    bodies = sets.grammar.bodies
    return [sets.nullable[s] for s in reachable([symbol], lambda s: bodies[sets.nullable[s]])]


def why_first(sets: Sets, symbol: SymbolId, terminal: SymbolId) -> list[BodyPosition]:
    """Why a terminal is in FIRST: the steps from the symbol down to where the terminal stands."""

    def moves(head: SymbolId) -> Iterator[tuple[BodyPosition, SymbolId | None]]:
        for production in sets.productions_of[head]:
            for position, leading in sets.leading(production):
                if sets.first[leading] >> terminal & 1:
                    yield (
                        BodyPosition(production, position),
                        None if leading == terminal else leading,
                    )

    return _chain(symbol, moves)


def why_follow(sets: Sets, symbol: SymbolId, terminal: SymbolId) -> list[BodyPosition]:
    """Why a terminal is in FOLLOW: the steps from a use of the symbol out to one that it follows.

    Every step but the last is at the end of its production, nullable symbols aside. For the end
    marker the last step is usually in production 0.
    """
    grammar = sets.grammar

    def moves(used: SymbolId) -> Iterator[tuple[BodyPosition, SymbolId | None]]:
        for production, position in grammar.occurrences[used]:
            head, rest = grammar.heads[production], grammar.bodies[production][position + 1 :]
            if head not in sets.reachable_nonterminals:
                continue
            if sets.first_of(rest) >> terminal & 1 or (production == 0 and terminal == END):
                yield BodyPosition(production, position), None
            elif sets.follow[head] >> terminal & 1 and sets.all_nullable(rest):
                yield BodyPosition(production, position), head

    return _chain(symbol, moves)


def _chain(origin: SymbolId, moves: _Moves) -> list[BodyPosition]:
    came_from: dict[SymbolId, tuple[BodyPosition, SymbolId]] = {}
    order = [origin]
    for symbol in order:
        for step, onward in moves(symbol):
            if onward is None:
                chain = [step]
                while symbol != origin:
                    step, symbol = came_from[symbol]
                    chain.append(step)
                return chain[::-1]
            if onward != origin and onward not in came_from:
                came_from[onward] = (step, symbol)
                order.append(onward)
    return []
