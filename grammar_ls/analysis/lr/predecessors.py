"""The transitions of the LR(0) automaton, followed backwards."""

from collections import defaultdict
from functools import reduce
from operator import and_, itemgetter, or_

from grammar_ls.analysis.lr.items import StateId, StateSet
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.base.bits import bit_set, members
from grammar_ls.grammar.model import SymbolId, SymbolSet

_STATES = itemgetter(1)


class Predecessors:
    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self.by_kernel: dict[StateId, list[StateId]] = defaultdict(list)
        """By state, those whose kernels lead to it. If there are any, there are no others."""
        self._expecting_lists: dict[SymbolId, list[StateId]] = defaultdict(list)
        for state, moves in enumerate(automaton.kernel_moves):
            for symbol, target in moves.items():
                self.by_kernel[target].append(state)
                self._expecting_lists[symbol].append(state)
        self._closures_with: dict[SymbolId, list[tuple[SymbolSet, StateSet]]] = defaultdict(list)
        """By rule, the closures that hold it: their rules and their states."""
        for closure in automaton.distinct_closures:
            if closure.mask:
                entry = (closure.mask, bit_set(closure.states))
                for head in closure.nonterminals:
                    self._closures_with[head].append(entry)
        self._predicting: dict[SymbolId, StateSet] = {}
        self._expecting: dict[SymbolId, StateSet] = {}

    def predicting(self, nonterminal: SymbolId) -> StateSet:
        """The states whose closure holds the nonterminal's productions."""
        if nonterminal not in self._predicting:
            # Each state has one closure, so these sets are disjoint.
            self._predicting[nonterminal] = sum(map(_STATES, self._closures_with[nonterminal]))
        return self._predicting[nonterminal]

    def expecting(self, symbol: SymbolId) -> StateSet:
        """The states in which a kernel item has the symbol after its dot."""
        if symbol not in self._expecting:
            self._expecting[symbol] = bit_set(self._expecting_lists.get(symbol, ()))
        return self._expecting[symbol]

    def of(self, state: StateId) -> StateSet:
        """The states that have a transition to this one."""
        if state == 0 or state in self.by_kernel:
            return bit_set(self.by_kernel.get(state, ()))
        # Only closures lead here: those with just this kernel's rules, of all that could begin.
        automaton = self._automaton
        symbol = automaton.entered_on(state)
        heads = set(map(automaton.items.head, automaton.kernels[state]))
        openers, closures = automaton.openings[symbol], self._closures_with[min(heads)]
        if len(closures) < len(openers):
            rules, could_begin = bit_set(heads), automaton.opened_by[symbol]
            wanted = sum(states for mask, states in closures if mask & could_begin == rules)
            others = []
        else:
            wanted = reduce(and_, map(self.predicting, heads))
            others = [self.predicting(head) for head in openers if head not in heads]
        return wanted ^ (wanted & reduce(or_, others, self.expecting(symbol)))

    def listed(self, state: StateId) -> list[StateId]:
        return self.by_kernel.get(state) or members(self.of(state))
