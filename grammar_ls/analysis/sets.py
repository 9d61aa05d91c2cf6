"""Nullable, FIRST, FOLLOW and SELECT. FIRST and FOLLOW spread over a graph's components."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import compress

from grammar_ls.base.graphs import propagate
from grammar_ls.grammar.model import END, Grammar, ProductionId, SymbolId, TokenSet


def deriving(
    grammar: Grammar, productions: Iterable[ProductionId], given: Iterable[SymbolId] = ()
) -> dict[SymbolId, ProductionId]:
    """The nonterminals that derive a string of `given` symbols, each with a production that does.

    Following those productions always ends: each needs only symbols that were found before it.
    """
    heads, bodies = grammar.heads, grammar.bodies
    known = set(given)
    found: dict[int, int] = {}
    # A production waits on one unknown symbol at a time, and resumes from there.
    waiting: dict[int, list[tuple[int, Iterator[int]]]] = {}
    pending = [(production, iter(bodies[production])) for production in productions]
    for entry in pending:
        head = heads[entry[0]]
        if head in known:
            continue
        for symbol in entry[1]:
            if symbol not in known:
                waiting.setdefault(symbol, []).append(entry)
                break
        else:
            known.add(head)
            found[head] = entry[0]
            pending += waiting.pop(head, ())
    return found


class Sets:
    """The sets of a grammar, or of some of its productions.

    The lists are indexed by symbol, terminals included.
    """

    def __init__(self, grammar: Grammar, productions: Sequence[ProductionId] | None = None) -> None:
        self.grammar = grammar
        self.productions = range(len(grammar.bodies)) if productions is None else productions

    @cached_property
    def productions_of(self) -> list[list[ProductionId]]:
        if len(self.productions) == len(self.grammar.bodies):
            return self.grammar.productions_of
        kept = set(self.productions)
        return [[p for p in own if p in kept] for own in self.grammar.productions_of]

    @cached_property
    def nullable(self) -> dict[SymbolId, ProductionId]:
        """Each nullable symbol, with a production that shows why."""
        bodies, terminal_count = self.grammar.bodies, self.grammar.terminal_count
        # A body that begins with a terminal is never empty.
        others = [p for p in self.productions if not bodies[p] or bodies[p][0] >= terminal_count]
        return deriving(self.grammar, others)

    @cached_property
    def left_corners(self) -> list[tuple[SymbolId, ...]]:
        """The nonterminals that a symbol's productions can begin with."""
        return self._beginnings[0]

    @cached_property
    def _beginnings(self) -> tuple[list[tuple[SymbolId, ...]], list[TokenSet]]:
        """By symbol, its left corners, and the terminals that its own bodies can begin with."""
        grammar, nullable = self.grammar, self.nullable
        bodies, terminal_count = grammar.bodies, grammar.terminal_count
        corners: list[tuple[SymbolId, ...]] = [()] * terminal_count
        direct = [1 << terminal for terminal in range(terminal_count)]
        for productions in self.productions_of[terminal_count:]:
            leading, terminals = set(), 0
            for production in productions:
                for symbol in bodies[production]:
                    if symbol < terminal_count:
                        terminals |= direct[symbol]
                        break
                    leading.add(symbol)
                    if symbol not in nullable:
                        break
            corners.append(tuple(leading))
            direct.append(terminals)
        return corners, direct

    @cached_property
    def first(self) -> list[TokenSet]:
        return propagate(*self._beginnings)

    @cached_property
    def uses(self) -> list[set[SymbolId]]:
        """The symbols in a symbol's productions."""
        body_of = self.grammar.bodies.__getitem__
        return [set().union(*map(body_of, own)) for own in self.productions_of]

    @cached_property
    def reachable_nonterminals(self) -> set[SymbolId]:
        bodies, productions_of = self.grammar.bodies, self.productions_of
        accept, count = self.grammar.accept, self.grammar.symbol_count
        is_seen = [True] * (accept + 1) + [False] * (count - accept - 1)
        pending = [accept]
        while pending:
            for production in productions_of[pending.pop()]:
                for symbol in bodies[production]:
                    if not is_seen[symbol]:
                        is_seen[symbol] = True
                        pending.append(symbol)
        return set(compress(range(accept, count), is_seen[accept:]))

    @cached_property
    def reachable(self) -> set[SymbolId]:
        """The symbols that the start symbol reaches, terminals too."""
        reached = self.reachable_nonterminals
        return reached.union(*(self.uses[nonterminal] for nonterminal in reached))

    @cached_property
    def follow(self) -> list[TokenSet]:
        """FOLLOW, through the rules that the start symbol reaches. It is empty for terminals."""
        return propagate(*self._endings())

    def _endings(self) -> tuple[list[list[SymbolId]], list[TokenSet]]:
        """By symbol, the reachable rules that it ends, and the tokens after it in them."""
        grammar, first, nullable = self.grammar, self.first, self.nullable
        heads, bodies, terminal_count = grammar.heads, grammar.bodies, grammar.terminal_count
        direct = [0] * grammar.symbol_count
        direct[grammar.accept] = 1 << END
        ends_of: list[list[SymbolId]] = [[] for _ in direct]
        reached = self.reachable_nonterminals
        for production in self.productions:
            if (head := heads[production]) not in reached:
                continue
            after, at_end = 0, True
            for symbol in bodies[production][::-1]:
                if symbol >= terminal_count:
                    direct[symbol] |= after
                    if at_end:
                        ends_of[symbol].append(head)
                    if symbol in nullable:
                        after |= first[symbol]
                        continue
                after, at_end = first[symbol], False
        return ends_of, direct

    def follow_of_terminal(self, terminal: SymbolId) -> TokenSet:
        found = 0
        for production, position in self.grammar.occurrences[terminal]:
            head = self.grammar.heads[production]
            if head in self.reachable_nonterminals:
                rest = self.grammar.bodies[production][position + 1 :]
                found |= self.first_of(rest, self.follow[head])
        return found

    def first_of(self, symbols: Iterable[SymbolId], then: TokenSet = 0) -> TokenSet:
        """FIRST of the symbols, with `then` too if they can all be empty."""
        found = 0
        for symbol in symbols:
            found |= self.first[symbol]
            if symbol not in self.nullable:
                return found
        return found | then

    def all_nullable(self, symbols: Iterable[SymbolId]) -> bool:
        return all(symbol in self.nullable for symbol in symbols)

    def select(self, production: ProductionId) -> TokenSet:
        """The tokens on which a predictive parser chooses the production."""
        grammar = self.grammar
        return self.first_of(grammar.bodies[production], self.follow[grammar.heads[production]])

    def leading(self, production: ProductionId) -> Iterator[tuple[int, SymbolId]]:
        """The positions and symbols of a body that have only nullable symbols before them."""
        for position, symbol in enumerate(self.grammar.bodies[production]):
            yield position, symbol
            if symbol not in self.nullable:
                return
