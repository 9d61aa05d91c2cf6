"""The shortest sentence of each symbol of a grammar, and its derivation."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import shortest_path
from grammar_ls.grammar.model import Grammar, SymbolId
from grammar_ls.parsing.lengths import shortest_contexts, shortest_lengths
from grammar_ls.parsing.trees import LEAF, Tree, preorder

_ERROR_TOKEN_LENGTH = 20
"""Yacc's `error` is not input, so it is used only where nothing near as short will do."""


def tiny_sentence(sets: Sets, symbol: SymbolId) -> list[SymbolId] | None:
    """A sentence that is ε, or one token by unit productions. It takes no global search."""
    grammar = sets.grammar
    if symbol in sets.nullable:
        return []

    def units(head: SymbolId) -> Iterator[SymbolId]:
        bodies = map(grammar.bodies.__getitem__, grammar.productions_of[head])
        return (body[0] for body in bodies if len(body) == 1)

    error = _error_token(grammar)
    path = shortest_path([symbol], units, lambda s: grammar.is_terminal(s) and s != error)
    return path and path[-1:]


def _error_token(grammar: Grammar) -> SymbolId | None:
    return grammar.token_symbols.get(grammar.tree.traits.error_token)


class ShortestDerivations:
    """For each symbol, the `length` of its shortest sentence and the `production` to begin with.

    A symbol that derives no sentence is in neither table. Lengths may be astronomical.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        given = dict.fromkeys(range(grammar.terminal_count), 1)
        if (error := _error_token(grammar)) is not None:
            given[error] = _ERROR_TOKEN_LENGTH
        self.length, self.production = shortest_lengths(grammar.heads, grammar.bodies, given)

    def length_of(self, symbols: Iterable[SymbolId]) -> int:
        return sum(map(self.length.__getitem__, symbols))

    def sentence(
        self, symbols: Iterable[SymbolId], budget: Budget | None = None
    ) -> Iterator[SymbolId]:
        """The shortest sentence of some symbols, token by token: it may be too long to hold."""
        pending = list(symbols)[::-1]
        while pending:
            if budget:
                budget.spend()
            if self.grammar.is_terminal(symbol := pending.pop()):
                yield symbol
            elif self.length[symbol]:
                pending += self.grammar.bodies[self.production[symbol]][::-1]

    def unfold(
        self, roots: Iterable[Tree], budget: Budget, wanted: Callable[[SymbolId], bool] = bool
    ) -> None:
        """Give the leaves that are `wanted` nonterminals their shortest derivations."""
        for node in (node for root in roots for node in preorder(root)):
            if node.production == LEAF and node.symbol >= self.grammar.accept:
                budget.spend()
                if wanted(node.symbol):
                    node.expand(self.grammar, self.production[node.symbol])

    @cached_property
    def around(self) -> dict[SymbolId, int]:
        """For each symbol that some sentence uses, the fewest tokens that stand around it."""
        roots = self.length.keys() & {self.grammar.accept}
        return shortest_contexts(roots, self._parts)[0]

    def _parts(self, head: SymbolId) -> Iterator[tuple[SymbolId, int]]:
        grammar, length = self.grammar, self.length
        for body in map(grammar.bodies.__getitem__, grammar.productions_of[head]):
            if all(symbol in length for symbol in body):
                whole = self.length_of(body)
                for symbol in body:
                    yield symbol, whole - length[symbol]
