"""The LR(0) automaton, built without ever listing its transitions.

PostgreSQL's 6,517 states have half a million transitions, nearly all on keywords that some rule
of the closure begins with. A transition is therefore stored at the widest level that decides it:

    on a symbol that a kernel item expects          in the state
    on one that several rules of the closure begin  in the closure, which many states share
    on one that a single rule begins                in that rule, once for the whole automaton
"""

from dataclasses import dataclass, field
from functools import cached_property

from grammar_ls.analysis.lr.items import COMPLETE, ItemId, Items, StateId
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import propagate
from grammar_ls.grammar.model import END, ProductionId, SymbolId, SymbolSet, TokenSet

LR0_BUDGET = 4_000_000

Kernel = tuple[ItemId, ...]

_NO_MOVES: dict[SymbolId, StateId] = {}


@dataclass(eq=False, slots=True)
class Closure:
    """The items that a kernel predicts, given by their rules."""

    nonterminals: list[SymbolId]
    mask: SymbolSet
    """The same nonterminals as a bit set."""
    symbols: SymbolSet = 0
    """The symbols that its items begin with."""
    shared: SymbolSet = 0
    """Those symbols that more than one of its rules begins with."""
    unbuilt: SymbolSet = 0
    """Those symbols whose target state has not been needed yet."""
    empty_productions: list[ProductionId] = field(default_factory=list)
    states: list[StateId] = field(default_factory=list)


class Lr0Automaton:
    """The states and their transitions. State 0 is the start, and accepting takes no state."""

    def __init__(self, sets: Sets) -> None:
        """`sets` covers the useful productions only."""
        self.sets = sets
        self.grammar = sets.grammar
        self.items = Items(sets)
        self.kernels: list[Kernel] = [(0,)]
        self.kernel_moves: list[dict[SymbolId, StateId]] = []
        """By state, the targets on the symbols that its kernel items expect."""
        self.closures: list[Closure] = []
        """By state, the items that its kernel predicts."""
        self._states: dict[Kernel, StateId] = {(0,): 0}
        self._closures: dict[SymbolSet, Closure] = {0: Closure([], 0)}
        self._budget = Budget(LR0_BUDGET, "the LR(0) automaton")
        self._index_rules()
        self._build()

    def _index_rules(self) -> None:
        grammar, first_item = self.grammar, self.items.first_of
        count = grammar.symbol_count
        self.openings: dict[SymbolId, dict[SymbolId, list[ItemId]]] = {}
        """By symbol and by rule that begins with it, the items after that first step."""
        self._empty_productions: dict[SymbolId, list[ProductionId]] = {}
        self._begins_with = [0] * count
        self.opened_by = [0] * count
        """By symbol, the rules that begin with it."""
        predicts: list[list[int]] = [[] for _ in range(count)]
        own_bit = [0] * count
        self._budget.spend(count * count // 4_000)
        for head in grammar.nonterminals:
            own_bit[head] = bit = 1 << head
            begins_with = 0
            for production in self.sets.productions_of[head]:
                if not (body := grammar.bodies[production]):
                    self._empty_productions.setdefault(head, []).append(production)
                    continue
                symbol = body[0]
                by_rule = self.openings.setdefault(symbol, {})
                if head in by_rule:
                    by_rule[head].append(first_item[production] + 1)
                    continue
                by_rule[head] = [first_item[production] + 1]
                begins_with |= 1 << symbol
                self.opened_by[symbol] |= bit
                if symbol >= grammar.terminal_count:
                    predicts[head].append(symbol)
            self._begins_with[head] = begins_with
        self._predicted = propagate(predicts, own_bit)
        self._unbuilt_alone = self._begins_with[:]
        self._openings_cache: dict[tuple[SymbolId, SymbolSet], Kernel] = {}

    def _build(self) -> None:
        next_symbol, predicted = self.items.next_symbol, self._predicted
        kernels, states, closures = self.kernels, self._states, self._closures
        nothing, spend = closures[0], self._budget.spend
        for state, kernel in enumerate(kernels):
            if len(kernel) == 1 and next_symbol[kernel[0]] == COMPLETE:
                self.kernel_moves.append(_NO_MOVES)
                self.closures.append(nothing)
                continue
            advanced: dict[SymbolId, list[ItemId]] = {}
            mask = 0
            for item in kernel:
                symbol = next_symbol[item]
                if symbol in advanced:
                    advanced[symbol].append(item + 1)
                elif symbol != COMPLETE:
                    advanced[symbol] = [item + 1]
                    mask |= predicted[symbol]
            spend(len(kernel) + 4 * len(advanced))
            closure = closures.get(mask) or self._new_closure(mask)
            closure.states.append(state)
            moves = {}
            for symbol, items in advanced.items():
                if mask and (openers := self.opened_by[symbol] & mask):
                    items += self._opened(symbol, openers)
                    items.sort()
                target = tuple(items)
                moves[symbol] = number = states.setdefault(target, len(kernels))
                if number == len(kernels):
                    kernels.append(target)
            self.kernel_moves.append(moves)
            self.closures.append(closure)
            if closure.unbuilt:
                self._build_targets(closure, moves)

    def _new_closure(self, mask: SymbolSet) -> Closure:
        closure = self._closures[mask] = Closure(members(mask), mask)
        self._budget.spend(len(closure.nonterminals) * (1 + mask.bit_length() // 4_000))
        symbols = shared = 0
        for head in closure.nonterminals:
            begins_with = self._begins_with[head]
            shared |= symbols & begins_with
            symbols |= begins_with
            if head in self._empty_productions:
                closure.empty_productions += self._empty_productions[head]
        closure.symbols = closure.unbuilt = symbols
        closure.shared = shared
        return closure

    def _build_targets(self, closure: Closure, overridden: dict[SymbolId, StateId]) -> None:
        """Make the states that the closure alone leads to, on symbols that the kernel leaves."""
        needed = closure.unbuilt
        for symbol in overridden:
            needed &= ~(1 << symbol)
        if not needed:
            return
        closure.unbuilt ^= needed
        fresh, alone = needed & closure.shared, needed & ~closure.shared
        unbuilt_alone = self._unbuilt_alone
        for head in closure.nonterminals:
            if symbols := unbuilt_alone[head] & alone:
                unbuilt_alone[head] ^= symbols
                fresh |= symbols
        self._budget.spend(fresh.bit_count() + len(closure.nonterminals))
        for symbol in members(fresh):
            target = self._opened(symbol, self.opened_by[symbol] & closure.mask)
            if target not in self._states:
                self._states[target] = len(self.kernels)
                self.kernels.append(target)

    def _opened(self, symbol: SymbolId, rules: SymbolSet) -> Kernel:
        """The items of those rules after a first step over the symbol."""
        kernel = self._openings_cache.get((symbol, rules))
        if kernel is None:
            by_rule = self.openings[symbol]
            items = by_rule.get(rules.bit_length() - 1) if rules.bit_count() == 1 else None
            kernel = tuple(items or sorted(i for head in members(rules) for i in by_rule[head]))
            self._openings_cache[symbol, rules] = kernel
        return kernel

    @property
    def state_count(self) -> int:
        return len(self.kernels)

    @property
    def distinct_closures(self) -> list[Closure]:
        return list(self._closures.values())

    @cached_property
    def accepting_state(self) -> StateId:
        state = 0
        for symbol in self.grammar.bodies[0]:
            state = self.kernel_moves[state][symbol]
        return state

    def core(self, state: StateId) -> StateId:
        """The state itself. In `Lr1Automaton` it is the LR(0) state with the same items."""
        return state

    def goto(self, state: StateId, symbol: SymbolId) -> StateId | None:
        if symbol in self.kernel_moves[state]:
            return self.kernel_moves[state][symbol]
        openers = self.opened_by[symbol] & self.closures[state].mask
        return self._states[self._opened(symbol, openers)] if openers else None

    def transitions(self, state: StateId) -> dict[SymbolId, StateId]:
        """The target on each symbol, in the order of the items. `goto` is much quicker."""
        symbols = dict.fromkeys(self.items.next_symbol[item] for item in self.all_items(state))
        symbols.pop(COMPLETE, None)
        return {s: target for s in symbols if (target := self.goto(state, s)) is not None}

    def all_items(self, state: StateId) -> list[ItemId]:
        """The kernel, then the closure in the order in which one works it out by hand."""
        found = list(self.kernels[state])
        seen = {COMPLETE}
        for item in found:
            if (symbol := self.items.next_symbol[item]) not in seen:
                seen.add(symbol)
                found += [self.items.first_of[p] for p in self.sets.productions_of[symbol]]
        return found

    def items_expecting(self, state: StateId, token: SymbolId) -> list[ItemId]:
        """The items that shift the token. Accepting counts as shifting the end marker."""
        found = [self.items.accepting] * (token == END and state == self.accepting_state)
        target = self.goto(state, token)
        return found if target is None else found + [item - 1 for item in self.kernels[target]]

    def entered_on(self, state: StateId) -> SymbolId:
        """The symbol on every transition into a state other than 0."""
        return self.items.next_symbol[self.kernels[state][0] - 1]

    def shifts(self, state: StateId) -> TokenSet:
        """The terminals that the state shifts. Accepting counts as shifting the end marker."""
        symbols = self.closures[state].symbols | (state == self.accepting_state)
        for symbol in self.kernel_moves[state]:
            symbols |= 1 << symbol
        return symbols & self._all_terminals

    @cached_property
    def _all_terminals(self) -> TokenSet:
        return (1 << self.grammar.terminal_count) - 1

    def reductions(self, state: StateId) -> list[ProductionId]:
        """The productions that are complete in the state, in rising order, but for S'."""
        next_symbol, production = self.items.next_symbol, self.items.production
        found = [production[i] for i in self.kernels[state] if next_symbol[i] == COMPLETE]
        if found and found[0] == 0:
            del found[0]
        empty = self.closures[state].empty_productions
        return sorted(found + empty) if empty else found
