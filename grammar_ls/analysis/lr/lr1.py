"""The canonical LR(1) automaton. A state is an LR(0) state with lookaheads on its kernel."""

from grammar_ls.analysis.lr.items import ItemId, StateId
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import propagate
from grammar_ls.grammar.model import END, SymbolId, TokenSet

LR1_BUDGET = 5_000_000


class _LookaheadFlow:
    """How the lookaheads of one LR(0) state's items depend on those of its kernel.

    Each *slot* is a kernel item or a predicted rule, whose items all have one lookahead.
    """

    def __init__(self, automaton: Lr0Automaton, core: StateId, budget: Budget) -> None:
        items, kernel = automaton.items, automaton.kernels[core]
        terminal_count = automaton.grammar.terminal_count
        all_items = automaton.all_items(core)
        budget.spend(3 * len(all_items))
        rules = automaton.closures[core].nonterminals
        slot_of_rule = {rule: slot for slot, rule in enumerate(rules, len(kernel))}
        self.slot_of = {item: slot for slot, item in enumerate(kernel)}
        self.slot_of |= {i: slot_of_rule[items.head(i)] for i in all_items[len(kernel) :]}
        # Bits past the terminals stand for "all that kernel item n has".
        own = [1 << (terminal_count + slot) for slot in range(len(kernel))] + [0] * len(rules)
        takes_from: list[list[int]] = [[] for _ in own]
        for item, slot in self.slot_of.items():
            if (symbol := items.next_symbol[item]) >= terminal_count:
                read, at_end = items.after_next(item)
                own[slot_of_rule[symbol]] |= read
                if at_end:
                    takes_from[slot_of_rule[symbol]].append(slot)
        self._slots = [
            (
                bits & ((1 << terminal_count) - 1),
                [slot for slot in range(len(kernel)) if bits >> (terminal_count + slot) & 1],
            )
            for bits in propagate(takes_from, own)[len(kernel) :]
        ]
        self.moves = [
            (symbol, target, [self.slot_of[item - 1] for item in automaton.kernels[target]])
            for symbol, target in automaton.transitions(core).items()
        ]
        self.cost = 4 + len(own) + len(all_items)

    def lookaheads(self, kernel: tuple[TokenSet, ...]) -> list[TokenSet]:
        """The lookahead of each slot, given those of the kernel items."""
        found = list(kernel)
        for tokens, inherited in self._slots:
            for slot in inherited:
                tokens |= kernel[slot]
            found.append(tokens)
        return found


class Lr1Automaton:
    def __init__(self, lr0: Lr0Automaton) -> None:
        self._flows: dict[StateId, _LookaheadFlow] = {}
        self._states: list[tuple[StateId, tuple[TokenSet, ...]]] = [(0, (1 << END,))]
        self._numbers = {self._states[0]: 0}
        budget = Budget(LR1_BUDGET, "the LR(1) automaton")
        for state, (core, _) in enumerate(self._states):
            if core not in self._flows:
                self._flows[core] = _LookaheadFlow(lr0, core, budget)
            budget.spend(self._flows[core].cost)
            for _, target in self._targets(state):
                if target not in self._numbers:
                    self._numbers[target] = len(self._states)
                    self._states.append(target)

    def _targets(
        self, state: StateId
    ) -> list[tuple[SymbolId, tuple[StateId, tuple[TokenSet, ...]]]]:
        core, kernel = self._states[state]
        flow = self._flows[core]
        in_slot = flow.lookaheads(kernel).__getitem__
        return [(on, (target, tuple(map(in_slot, slots)))) for on, target, slots in flow.moves]

    @property
    def state_count(self) -> int:
        return len(self._states)

    def core(self, state: StateId) -> StateId:
        """The LR(0) state with the same items: the one that LALR(1) merges this state into."""
        return self._states[state][0]

    def transitions(self, state: StateId) -> dict[SymbolId, StateId]:
        return {symbol: self._numbers[target] for symbol, target in self._targets(state)}

    def goto(self, state: StateId, symbol: SymbolId) -> StateId | None:
        return self.transitions(state).get(symbol)

    def lookaheads(self, state: StateId, items: list[ItemId]) -> list[TokenSet]:
        core, kernel = self._states[state]
        flow = self._flows[core]
        by_slot = flow.lookaheads(kernel)
        return [by_slot[flow.slot_of[item]] for item in items]
