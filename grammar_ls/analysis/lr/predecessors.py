"""Ways back through the LR(0) automaton, as bit sets of states."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from operator import and_, or_

from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.base.bits import bit_set, members


class Predecessors:
    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self.by_kernel: dict[int, list[int]] = defaultdict(list)
        """By state, those whose kernels lead to it. If there are any, there are no others."""
        self._expecting_lists: dict[int, list[int]] = defaultdict(list)
        for state, moves in enumerate(automaton.kernel_moves):
            for symbol, target in moves.items():
                self.by_kernel[target].append(state)
                self._expecting_lists[symbol].append(state)
        self._closure_states: dict[int, list[int]] = defaultdict(list)
        for closure in automaton.distinct_closures:
            if closure.mask:
                states = bit_set(closure.states)
                for head in closure.nonterminals:
                    self._closure_states[head].append(states)
        self._predicting: dict[int, int] = {}
        self._expecting: dict[int, int] = {}

    def predicting(self, nonterminal: int) -> int:
        """The states whose closure holds the nonterminal's productions."""
        if nonterminal not in self._predicting:
            # Each state has one closure, so these sets are disjoint.
            self._predicting[nonterminal] = sum(self._closure_states.get(nonterminal, ()))
        return self._predicting[nonterminal]

    def expecting(self, symbol: int) -> int:
        """The states in which a kernel item has the symbol after its dot."""
        if symbol not in self._expecting:
            self._expecting[symbol] = bit_set(self._expecting_lists.get(symbol, ()))
        return self._expecting[symbol]

    def of(self, state: int) -> int:
        if state == 0 or state in self.by_kernel:
            return bit_set(self.by_kernel.get(state, ()))
        # Only closures lead here: those with just this kernel's rules, of all that could begin.
        automaton = self._automaton
        symbol = automaton.entered_on(state)
        heads = {automaton.items.head(item) for item in automaton.kernels[state]}
        wanted = reduce(and_, map(self.predicting, heads))
        others = [self.predicting(head) for head in automaton.openings[symbol] if head not in heads]
        return wanted ^ (wanted & reduce(or_, others, self.expecting(symbol)))

    def listed(self, state: int) -> list[int]:
        return self.by_kernel.get(state) or members(self.of(state))
