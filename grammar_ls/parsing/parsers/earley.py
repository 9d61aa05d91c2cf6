"""Earley's parser, for any grammar, with Leo's shortcut to keep right recursion linear.

An *entry* is an LR(0) item and the position where its production began, packed into one number.
Each keeps up to two *backpointers*, which say how it was reached. First ones only point at older
entries, so they make a finite tree even in a cyclic grammar, and the input is ambiguous exactly
when that tree passes something with a second one.
"""

import sys
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.lr.items import COMPLETE, ItemId, Items
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import bit_set
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId, TokenSet
from grammar_ls.parsing.trees import Tree, leaves

Lattice = Sequence[Sequence[tuple[SymbolId, int]]]
"""For each position but the last, the symbols that begin there and the positions after them."""

_Backpointer = int | tuple[int, int] | None
"""How an entry was reached: over a rule that began at k (k), over an input symbol at k (~k), by
Leo's shortcut from a rule that began at k (k, rule), or by prediction (None)."""

_ANYTHING = -1


class RuleLimits(NamedTuple):
    """The positions at which a rule may be applied. Helpers are no steps, so they are free."""

    last_start: int = sys.maxsize
    first_end: int = 0


ANYWHERE = RuleLimits()


class Earley:
    def __init__(self, sets: Sets, end_symbols: TokenSet = 1 << END) -> None:
        """`end_symbols` are the terminals that match at the end of the input without a token."""
        self.sets = sets
        self.items = Items(sets)
        self.end_symbols = end_symbols
        self._predictions: dict[TokenSet, dict[SymbolId, list[ItemId]]] = {}
        self._first_sets: dict[SymbolId, list[tuple[ItemId, TokenSet]]] = {}

    def parse(
        self, symbols: Sequence[SymbolId], budget: Budget, limits: RuleLimits = ANYWHERE
    ) -> Chart:
        """The chart of some symbols, which may be nonterminals. A negative one matches nothing."""
        lattice = [[(s, at + 1)] if s >= 0 else [] for at, s in enumerate(symbols)]
        return Chart(self, lattice, budget, limits)

    def predicted(self, nonterminal: SymbolId, ahead: TokenSet) -> list[ItemId]:
        """The first items of the productions that may be empty or begin with one of `ahead`."""
        known = self._predictions.setdefault(ahead, {})
        if nonterminal not in known:
            if nonterminal not in self._first_sets:
                sets, first_item = self.sets, self.items.first_of
                self._first_sets[nonterminal] = [
                    (first_item[p], sets.first_of(sets.grammar.bodies[p], _ANYTHING))
                    for p in sets.productions_of[nonterminal]
                ]
            known[nonterminal] = [
                item
                for item, first in self._first_sets[nonterminal]
                if first & ahead or _ANYTHING in (first, ahead)
            ]
        return known[nonterminal]


class Chart:
    """The entries at each position of one input, from which its trees are read."""

    def __init__(
        self, parser: Earley, lattice: Lattice, budget: Budget, limits: RuleLimits = ANYWHERE
    ) -> None:
        self._limits = limits
        self._parser, self._items, self._budget = parser, parser.items, budget
        self._grammar = grammar = parser.sets.grammar
        self._size = max(len(self._items.next_symbol), grammar.symbol_count)
        self._end = len(lattice)
        self._backpointers: dict[int, dict[int, _Backpointer]] = {0: {0: None}}
        self._second_backpointers: dict[tuple[int, int], _Backpointer] = {}
        self._waiting: dict[int, dict[int, list[int]]] = {}
        # These three are keyed by a rule and the position where it began, packed like an entry.
        self._completed: dict[int, dict[int, int]] = {}
        self._second_completions: dict[tuple[int, int], int] = {}
        self._shortcuts: dict[int, int | None] = {}
        self.reached = 0
        """The last position up to which the input is the beginning of some sentence."""
        for position, edges in enumerate(lattice):
            if position in self._backpointers:
                ahead = bit_set(symbol for symbol, _ in edges)
                self._close(position, _ANYTHING if ahead >> grammar.terminal_count else ahead)
                self._scan(position, edges)
        if self._end in self._backpointers:
            self._close(self._end, parser.end_symbols)
        self.accepted = grammar.accept in self._completed.get(self._end, ())

    def _scan(self, position: int, edges: Sequence[tuple[SymbolId, int]]) -> None:
        for symbol, after in edges:
            for entry in self._waiting[position].get(symbol, ()):
                self._backpointers.setdefault(after, {}).setdefault(entry + 1, ~position)

    def _close(self, position: int, ahead: TokenSet) -> None:
        """Predict and complete at one position, until no entry is new."""
        next_symbol, production = self._items.next_symbol, self._items.production
        heads, terminal_count = self._grammar.heads, self._grammar.terminal_count
        size, spend, predicted = self._size, self._budget.spend, self._parser.predicted
        ends = self._parser.end_symbols if position == self._end else 0
        backpointers, here = self._backpointers[position], position * size
        waiting = self._waiting[position] = {}
        completed = self._completed[position] = {}
        work, helpers = list(backpointers), self._grammar.helpers
        may_start, may_end = position <= self._limits.last_start, position >= self._limits.first_end
        self.reached = position

        def add(entry: int, backpointer: _Backpointer) -> None:
            if entry in backpointers:
                self._second_backpointers.setdefault((position, entry), backpointer)
            else:
                backpointers[entry] = backpointer
                work.append(entry)

        for entry in work:
            item = entry % size
            symbol = next_symbol[item]
            if symbol != COMPLETE:
                if symbol in waiting:
                    waiting[symbol].append(entry)
                else:
                    waiting[symbol] = [entry]
                    if symbol >= terminal_count and (may_start or symbol in helpers):
                        for first in predicted(symbol, ahead):
                            backpointers[here + first] = None
                            work.append(here + first)
                if here + symbol in completed:
                    add(entry + 1, position)
                elif ends and ends >> symbol & 1:
                    add(entry + 1, ~position)
                continue
            origin, head = entry // size, heads[production[item]]
            if not may_end and head not in helpers:
                continue
            rule = entry - item + head
            if rule in completed:
                self._second_completions.setdefault((position, rule), entry)
                continue
            completed[rule] = entry
            waiters = self._waiting[origin].get(head, ())
            if (
                may_end
                and len(waiters) == 1
                and origin < position
                and (top := self._shortcut(rule))
            ):
                add(top, (origin, head))
            else:
                spend(len(waiters))
                for waiter in waiters:
                    add(waiter + 1, origin)
        spend(4 + len(work))

    def _sole_waiter(self, rule: int) -> int | None:
        """The entry that waits for the rule, if there is just one and the rule ends it."""
        origin, head = divmod(rule, self._size)
        waiters = self._waiting[origin].get(head, ())
        if len(waiters) == 1 and self._items.next_symbol[waiters[0] % self._size + 1] == COMPLETE:
            return waiters[0]
        return None

    def _rule_of(self, entry: int) -> int:
        item = entry % self._size
        return entry - item + self._items.head(item)

    def _shortcut(self, rule: int) -> int | None:
        """The last of the entries that are bound to complete, one by one, when the rule does."""
        chain = []
        while rule not in self._shortcuts:
            if (waiter := self._sole_waiter(rule)) is None:
                self._shortcuts[rule] = None
            else:
                chain.append((rule, waiter))
                rule = self._rule_of(waiter)
        top = self._shortcuts[rule]
        self._budget.spend(len(chain))
        for rule, waiter in reversed(chain):
            top = self._shortcuts[rule] = top or waiter + 1
        return top

    @property
    def expected(self) -> TokenSet:
        """The terminals that could come next at `reached`."""
        found = (self._grammar.accept in self._completed[self.reached]) << END
        for symbol in self._waiting[self.reached]:
            found |= self._parser.sets.first[symbol]
        return found

    @cached_property
    def trees(self) -> list[Tree]:
        """The parse trees: none for a rejected input, two for an ambiguous one, else one."""
        if not self.accepted:
            return []
        entry = self._completed[self._end][self._grammar.accept]
        first, forks = self._tree(entry, self._end, fork=False)
        roots = [first, self._tree(entry, self._end, fork=True)[0]] if forks else [first]
        return (
            roots if self._grammar.start == self._grammar.accept else [r.children[0] for r in roots]
        )

    def path(self) -> list[Tree]:
        """The leaves of one path through the lattice up to `reached`."""
        if self.accepted:
            return leaves(self.trees[0])
        found: list[Tree] = []
        position, entry = self.reached, next(iter(self._backpointers[self.reached]))
        while position:
            found += reversed(leaves(self._tree(entry, position, fork=False)[0]))
            position, head = divmod(self._rule_of(entry), self._size)
            entry = self._waiting[position].get(head, [0])[0]
        return found[::-1]

    def _tree(self, entry: int, position: int, fork: bool) -> tuple[Tree, bool]:
        """The tree of an entry, and whether it passes a second backpointer.

        With `fork`, the tree follows the first such backpointer that it meets.
        """
        pending: list[tuple[Tree, int, int]] = []
        forks = False

        def node_of(entry: int, position: int) -> Tree:
            item = entry % self._size
            node = Tree(self._items.head(item), self._items.production[item])
            pending.append((node, entry, position))
            return node

        def takes_second() -> bool:
            nonlocal forks
            taken, forks = fork and not forks, True
            return taken

        def child(rule: int, position: int) -> Tree:
            if (position, rule) in self._second_completions and takes_second():
                return node_of(self._second_completions[position, rule], position)
            return node_of(self._completed[position][rule], position)

        root = node_of(entry, position)
        while pending:
            node, entry, position = pending.pop()
            while (backpointer := self._backpointers[position][entry]) is not None:
                if (position, entry) in self._second_backpointers and takes_second():
                    backpointer = self._second_backpointers[position, entry]
                entry -= 1
                symbol = self._items.next_symbol[entry % self._size]
                if isinstance(backpointer, tuple):
                    rule = backpointer[0] * self._size + backpointer[1]
                    last = child(rule, position)
                    while (waiter := self._sole_waiter(rule)) is not None and waiter != entry:
                        skipped = node_of(waiter, rule // self._size)
                        skipped.children.append(last)
                        last, rule = skipped, self._rule_of(waiter)
                    position = rule // self._size
                elif backpointer is not None and backpointer >= 0:
                    last, position = child(backpointer * self._size + symbol, position), backpointer
                elif backpointer is not None:
                    last, position = Tree(symbol, at=~backpointer), ~backpointer
                node.children.append(last)
            node.children.reverse()
            self._budget.spend(1 + len(node.children))
        return root, forks
