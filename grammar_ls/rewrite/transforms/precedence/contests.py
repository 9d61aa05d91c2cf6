"""The shift/reduce conflicts of a table one by one, and which have a well-known shape."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.items import COMPLETE, ItemId, StateId
from grammar_ls.analysis.lr.precedence import Actions
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import members
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import END, ProductionId, SymbolId, TokenSet

Move = int
"""A production to reduce, or SHIFT, or REJECT."""
SHIFT, REJECT = -1, -2
Cell = tuple[StateId, SymbolId]


class Contest(NamedTuple):
    """In a state, the parser can shift the token or reduce the production."""

    state: StateId
    token: SymbolId
    production: ProductionId


def moves_on(actions: Actions, token: SymbolId) -> list[Move]:
    """What a state may do on a token. A yacc parser does the first."""
    sets = {REJECT: actions.errors, SHIFT: actions.shifts, **actions.reductions}
    return [move for move, tokens in sets.items() if tokens >> token & 1]


class Contests:
    """What precedence could settle. Anything here may raise BudgetSpentError."""

    def __init__(self, analysis: Analysis, method: Method = Method.LALR1) -> None:
        """`method` is not LR(1): its states are those of the LR(0) automaton."""
        self.analysis = analysis
        self.grammar = analysis.bottom_up
        self.table = analysis.lr.table(method)
        self._lr0, self._items = self.table.lr0, self.table.lr0.items
        self._units: dict[SymbolId, set[SymbolId]] = {}

    @cached_property
    def all(self) -> list[Contest]:
        found = []
        for state in self.table.conflicting_states:
            shifts, reductions, _ = self.table.actions(state)
            for production, tokens in reductions.items():
                found += [Contest(state, token, production) for token in members(tokens & shifts)]
        return [contest for contest in found if contest.token != END]

    def rule_of(self, production: ProductionId) -> str:
        return self.grammar.sources[production].rule.name

    def operand_of(self, contest: Contest) -> str:
        """The name of what a contest between operators is about."""
        return self.grammar.name(self.grammar.bodies[contest.production][-1])

    def waiting(self, state: StateId, token: SymbolId) -> list[ItemId]:
        """The kernel items that go on when the token is shifted."""
        return [item for item in self._lr0.kernels[state] if self.expected(item) >> token & 1]

    def expected(self, item: ItemId) -> TokenSet:
        symbol = self._items.next_symbol[item]
        return 0 if symbol == COMPLETE else self._lr0.sets.first[symbol]

    def units(self, symbol: SymbolId) -> set[SymbolId]:
        """The symbol, and those that it derives by productions such as `e → sum`."""
        if symbol not in self._units:
            bodies, of = self.grammar.bodies, self.grammar.productions_of
            self._units[symbol] = set(
                reachable([symbol], lambda s: [bodies[p][0] for p in of[s] if len(bodies[p]) == 1])
            )
        return self._units[symbol]

    def has_operand(self, production: ProductionId, position: int) -> bool:
        """Whether the production's result can stand where its symbol at that position does."""
        body = self.grammar.bodies[production]
        return len(body) > 1 and self.grammar.heads[production] in self.units(body[position])

    def follows_operand(self, item: ItemId) -> bool:
        """Whether the item is like `e → e • + e`."""
        return self._items.dot(item) == 1 and self.has_operand(self._items.production[item], 0)

    @cached_property
    def of_operators(self) -> list[Contest]:
        """Those between two operators that want one operand, as in `a - b • * c`."""
        return [
            Contest(state, token, production)
            for state, token, production in self.all
            if self.has_operand(production, -1)
            and moves_on(self.table.actions(state), token) == [SHIFT, production]
            and all(map(self.follows_operand, self.waiting(state, token)))
        ]

    @cached_property
    def of_dangling_else(self) -> dict[Contest, SymbolId]:
        """Those between an `if` that ends and its `else`, each with the symbol for `if`."""
        found = {contest: self._opener(contest) for contest in self.all}
        return {contest: opener for contest, opener in found.items() if opener is not None}

    def _opener(self, contest: Contest) -> SymbolId | None:
        bodies, heads, items = self.grammar.bodies, self.grammar.heads, self._items
        short = bodies[contest.production]
        openers = set()
        for item in self.waiting(contest.state, contest.token):
            production, dot = items.production[item], items.dot(item)
            body = bodies[production]
            # The `else` part is the rest of a longer alternative, or a rule that can be empty.
            is_optional = (
                body[:dot] == short if short else body[dot:] == (heads[contest.production],)
            )
            if dot < 2 or not is_optional or self.has_operand(production, 0):
                return None
            if heads[production] not in reachable([body[dot - 1]], self._last_symbols):
                return None
            openers.add(body[0])
        return min(openers, default=None)

    def _last_symbols(self, symbol: SymbolId) -> Iterator[SymbolId]:
        """The symbols that can end a production of this one, but for what can be empty."""
        for production in self.grammar.productions_of[symbol]:
            for last in reversed(self.grammar.bodies[production]):
                yield last
                if last not in self._lr0.sets.nullable:
                    break

    def dead_ends(self, meant: Mapping[Cell, Move]) -> dict[SymbolId, Move]:
        """The operators at which a parser with the meant moves might reject what it now accepts.

        To reduce `a - b` before `*` hands the `*` to the state below. Nothing is lost if each
        such state can only hand it on in turn, or shift it as that same operator.
        """
        entered_on = self._lr0.entered_on
        found: dict[SymbolId, Move] = {}
        for operand in {entered_on(state) for (state, _), move in meant.items() if move != SHIFT}:
            family = self.units(operand)
            states = [s for s in range(1, self._lr0.state_count) if entered_on(s) in family]
            self.table.prepare(states)
            kernels = (self._lr0.kernels[state] for state in states if entered_on(state) == operand)
            operators = set(filter(self.follows_operand, chain(*kernels)))
            signs = {token for item in operators for token in members(self.expected(item))}
            moves = {
                (state, token): meant.get((state, token), own[0])
                for state, token in product(states, signs)
                if (own := moves_on(self.table.actions(state), token))
            }
            # The rules of the operators that can change places at the top of a tree.
            heads = set()
            for (state, token), move in moves.items():
                if move >= 0 and entered_on(state) == operand and self.has_operand(move, -1):
                    waiting = map(self._items.head, self.waiting(state, token))
                    heads |= {self.grammar.heads[move], *waiting}
            for (state, token), move in moves.items():
                is_passed = entered_on(state) == operand or heads & self.units(entered_on(state))
                if is_passed and not self._is_safe(state, token, move, operand, heads):
                    found[token] = max(move, found.get(token, REJECT))
        return found

    def _is_safe(
        self, state: StateId, token: SymbolId, move: Move, operand: SymbolId, heads: set[SymbolId]
    ) -> bool:
        """Whether the move leaves all open for an operator of the rules `heads`."""
        items, kernel = self._items, self._lr0.kernels[state]
        symbol = self._lr0.entered_on(state)
        others = [item for item in kernel if not self.follows_operand(item)]
        units = [
            items.production[item]
            for item in others
            if items.dot(item) == 1
            and items.next_symbol[item] == COMPLETE
            and items.head(item) in self.units(operand)
        ]
        if symbol != operand and not units:
            return True
        if symbol != operand:
            # Whichever operator is now outermost, the rest of the kernel must take its result.
            return move in units and (len(kernel) == 1 or heads <= self.units(symbol))
        if move == SHIFT:
            return all(map(self.follows_operand, self.waiting(state, token)))
        return move != REJECT and others == [items.completed(move)] and self.has_operand(move, -1)
