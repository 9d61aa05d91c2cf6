"""Where a parser may be, as a search works back from a conflict to the start symbol.

A search holds a set of places, so that one step covers all the states that allow it.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from grammar_ls.analysis.lr.items import ItemId, Items, StateId, StateSet
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.predecessors import Predecessors
from grammar_ls.base.bits import bit_set, members
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId

Places = int
"""A bit set of places. What a place is depends on the kind of `Stacks`."""

ANYWHERE: Places = 1


class Stacks:
    """The one place of a top-down parser, whose choices do not depend on what it has read."""

    def __init__(self, items: Items) -> None:
        self.items = items
        self._parents: dict[tuple[Places, SymbolId], list[tuple[ItemId, Places]]] = {}

    def back(self, where: Places, symbols: int, budget: Budget) -> Places:
        """The places before so many symbols were read."""
        return where

    def parents(
        self, where: Places, symbol: SymbolId, budget: Budget
    ) -> list[tuple[ItemId, Places]]:
        """The items that wait for the symbol in some of the places, each with those places."""
        if (where, symbol) not in self._parents:
            budget.spend(len(self.waiting_for[symbol]) // 4)
            found = ((item, where & self.holding(item)) for item in self.waiting_for[symbol])
            self._parents[where, symbol] = [parent for parent in found if parent[1]]
        return self._parents[where, symbol]

    def holding(self, item: ItemId) -> Places:
        """The places that hold the item."""
        return ANYWHERE

    @cached_property
    def waiting_for(self) -> dict[SymbolId, list[ItemId]]:
        items, found = self.items, defaultdict[int, list[int]](list)
        for production in items.sets.productions:
            body = items.sets.grammar.bodies[production]
            for item, symbol in enumerate(body, items.first_of[production]):
                found[symbol].append(item)
        return found


class StateStacks(Stacks):
    """All the stacks of an LR parser. The places are the states of the LR(0) automaton."""

    def __init__(self, automaton: Lr0Automaton, predecessors: Predecessors) -> None:
        super().__init__(automaton.items)
        self.automaton = automaton
        self._predecessors = predecessors
        self._before: dict[StateSet, StateSet] = {}
        self._before_state: dict[StateId, StateSet] = {}
        self._holding: dict[ItemId, StateSet] = {}

    def back(self, where: Places, symbols: int, budget: Budget) -> Places:
        for _ in range(symbols):
            if where not in self._before:
                budget.spend(1 + where.bit_count() // 4)
                before = 0
                for state in members(where):
                    if state not in self._before_state:
                        openers = self.automaton.opened_by[self.automaton.entered_on(state)]
                        budget.spend(openers.bit_count() // 4)
                        self._before_state[state] = self._predecessors.of(state)
                    before |= self._before_state[state]
                self._before[where] = before
            where = self._before[where]
        return where

    def holding(self, item: ItemId) -> Places:
        if item not in self._holding:
            if item in self._kernel_states:
                self._holding[item] = bit_set(self._kernel_states[item])
            else:
                predicting = self._predecessors.predicting(self.items.head(item))
                self._holding[item] = 0 if self.items.dot(item) else predicting
        return self._holding[item]

    @cached_property
    def _kernel_states(self) -> dict[ItemId, list[StateId]]:
        found: dict[ItemId, list[StateId]] = {}
        for state, kernel in enumerate(self.automaton.kernels):
            for item in kernel:
                found.setdefault(item, []).append(state)
        return found


class OneStack(Stacks):
    """The stack that holds one viable prefix. The places are its depths."""

    def __init__(self, states: StateStacks, prefix: Sequence[SymbolId]) -> None:
        super().__init__(states.items)
        self._all = states
        self.states = [0]
        for symbol in prefix:
            self.states.append(states.automaton.goto(self.states[-1], symbol) or 0)
        self.top = 1 << len(prefix)

    def back(self, where: Places, symbols: int, budget: Budget) -> Places:
        return where >> symbols

    def parents(
        self, where: Places, symbol: SymbolId, budget: Budget
    ) -> list[tuple[ItemId, Places]]:
        state = self.states[where.bit_length() - 1]
        return [(item, where) for item, _ in self._all.parents(1 << state, symbol, budget)]
