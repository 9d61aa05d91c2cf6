"""The parse tables of the four LR methods, computed state by state as they are asked for."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property

from grammar_ls.analysis.lr.items import COMPLETE, ItemId, StateId
from grammar_ls.analysis.lr.lalr import LalrLookaheads
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.lr1 import Lr1Automaton
from grammar_ls.analysis.lr.precedence import Actions, Precedence
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import bit_set
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import END, TokenSet


class LrTable(ABC):
    """The actions of each state. The methods differ only in their `lookaheads`."""

    method: Method

    def __init__(self, lr0: Lr0Automaton) -> None:
        self.lr0 = lr0
        self.automaton: Lr0Automaton | Lr1Automaton = lr0
        self._precedence = Precedence(lr0.grammar)
        self._actions: dict[StateId, Actions] = {}

    @abstractmethod
    def lookaheads(self, wanted: list[tuple[StateId, ItemId]]) -> list[TokenSet]:
        """For (state, item) pairs, the terminals on which the item's production is reduced."""

    def actions(self, state: StateId) -> Actions:
        """A state's actions after precedence. To shift the end marker may mean to accept."""
        if state not in self._actions:
            self.prepare([state])
        return self._actions[state]

    def prepare(self, states: Iterable[StateId]) -> None:
        """Work out the actions of many states in one go."""
        lr0, core = self.lr0, self.automaton.core
        first_item, bodies = lr0.items.first_of, lr0.grammar.bodies
        reductions = {s: lr0.reductions(core(s)) for s in states if s not in self._actions}
        wanted = [(s, first_item[p] + len(bodies[p])) for s, own in reductions.items() for p in own]
        lookaheads = iter(self.lookaheads(wanted))
        for state, productions in reductions.items():
            tokens = {production: next(lookaheads) for production in productions}
            self._actions[state] = self._precedence.settle(lr0.shifts(core(state)), tokens)

    @cached_property
    def conflicting_states(self) -> list[StateId]:
        self.prepare(self.suspects)
        return [state for state in self.suspects if self._actions[state].contested]

    @cached_property
    def suspects(self) -> list[StateId]:
        return self._suspects()

    def _suspects(self) -> list[StateId]:
        """The states that may have a conflict: not those with a single item, nor only shifts."""
        lr0, next_symbol = self.lr0, self.lr0.items.next_symbol.__getitem__
        return [
            state
            for state, (kernel, closure) in enumerate(zip(lr0.kernels, lr0.closures, strict=True))
            if closure.empty_productions
            or (len(kernel) > 1 and COMPLETE in map(next_symbol, kernel))
        ]

    @cached_property
    def in_book_order(self) -> list[StateId]:
        """The states in the order in which one finds them by hand."""
        return reachable([0], lambda state: self.automaton.transitions(state).values())

    @cached_property
    def book_numbers(self) -> dict[StateId, int]:
        """The number to show for each state."""
        return {state: number for number, state in enumerate(self.in_book_order)}


class Lr0Table(LrTable):
    method = Method.LR0

    def lookaheads(self, wanted: list[tuple[StateId, ItemId]]) -> list[TokenSet]:
        return [self._every_terminal] * len(wanted)

    @cached_property
    def _every_terminal(self) -> TokenSet:
        return bit_set([END, *filter(self.lr0.grammar.is_terminal, self.lr0.sets.reachable)])


class SlrTable(LrTable):
    method = Method.SLR1

    def lookaheads(self, wanted: list[tuple[StateId, ItemId]]) -> list[TokenSet]:
        follow, head = self.lr0.sets.follow, self.lr0.items.head
        return [follow[head(item)] for _, item in wanted]


class LalrTable(LrTable):
    method = Method.LALR1

    def __init__(self, slr: SlrTable, lookaheads: LalrLookaheads) -> None:
        super().__init__(slr.lr0)
        self._slr = slr
        self._lookaheads = lookaheads

    def lookaheads(self, wanted: list[tuple[StateId, ItemId]]) -> list[TokenSet]:
        return self._lookaheads.of_items(wanted)

    def _suspects(self) -> list[StateId]:
        # Lookaheads are subsets of FOLLOW, so a state that SLR(1) settles needs none. But with
        # two reductions, precedence may have used a token that only FOLLOW has to drop a shift.
        slr, lr0 = self._slr, self.lr0
        unsettled = set(slr.conflicting_states)
        return [
            state
            for state, actions in zip(slr.suspects, map(slr.actions, slr.suspects), strict=True)
            if state in unsettled
            or (len(actions.reductions) > 1 and actions.shifts != lr0.shifts(state))
        ]


class Lr1Table(LrTable):
    method = Method.LR1

    def __init__(self, lr0: Lr0Automaton) -> None:
        super().__init__(lr0)
        self.automaton = self._lr1 = Lr1Automaton(lr0)

    def lookaheads(self, wanted: list[tuple[StateId, ItemId]]) -> list[TokenSet]:
        by_state: dict[StateId, list[ItemId]] = {}
        for state, item in wanted:
            by_state.setdefault(state, []).append(item)
        found = {s: iter(self._lr1.lookaheads(s, items)) for s, items in by_state.items()}
        return [next(found[state]) for state, _ in wanted]

    def _suspects(self) -> list[StateId]:
        cores = set(super()._suspects())
        return [state for state in range(self._lr1.state_count) if self._lr1.core(state) in cores]
