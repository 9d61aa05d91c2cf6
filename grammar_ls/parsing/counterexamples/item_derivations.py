"""The shortest derivations from LR(0) items, of which examples are put together."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId, Items
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import SymbolId, TokenSet
from grammar_ls.parsing.generation.shortest import ShortestDerivations
from grammar_ls.parsing.trees import Tree


class Rest(NamedTuple):
    """What an item has after its dot."""

    symbols: tuple[SymbolId, ...]
    first: TokenSet
    nullable: bool
    length: int
    """The length of its shortest sentence."""
    head: SymbolId
    dot: int


class Beginning(NamedTuple):
    """A symbol's shortest sentence that begins with some token."""

    length: int
    item: ItemId
    """Its production, with the dot before the symbol that supplies the token."""


class ItemDerivations:
    """Cached answers about the items of a grammar's useful productions.

    A → a • B c      `before` is `a`, `rest` is `B c`, and `length_around` counts `a` and `c`
    """

    def __init__(self, items: Items) -> None:
        self.items, self.sets, self.grammar = items, items.sets, items.sets.grammar
        self.shortest = ShortestDerivations(self.grammar)
        self._rests: dict[ItemId, Rest] = {}
        self._beginnings: dict[SymbolId, dict[SymbolId, Beginning]] = {}
        self._corners: dict[SymbolId, frozenset[SymbolId]] = {}

    def rest(self, item: ItemId) -> Rest:
        if item not in self._rests:
            dot, sets = self.items.dot(item), self.sets
            symbols = self.grammar.bodies[self.items.production[item]][dot:]
            length = self.shortest.length_of(symbols)
            head = self.items.head(item)
            self._rests[item] = Rest(symbols, sets.first_of(symbols), not length, length, head, dot)
        return self._rests[item]

    def before(self, item: ItemId) -> list[SymbolId]:
        """The symbols before the dot."""
        return self.items.next_symbol[item - self.rest(item).dot : item]

    def length_around(self, item: ItemId) -> int:
        """The fewest tokens of the item's production, but for the symbol after the dot."""
        whole = self.rest(item - self.rest(item).dot).length
        return whole - self.shortest.length[self.items.next_symbol[item]]

    def corners(self, symbol: SymbolId, budget: Budget) -> frozenset[SymbolId]:
        """The symbol, and the nonterminals that it can begin with."""
        if symbol not in self._corners:
            found = frozenset(reachable([symbol], self.sets.left_corners.__getitem__))
            budget.spend(len(found) // 2)
            self._corners[symbol] = found
        return self._corners[symbol]

    @cached_property
    def leading_items(self) -> dict[SymbolId, list[ItemId]]:
        """By symbol, the items that have it after the dot and nothing but ε before."""
        found = defaultdict[int, list[int]](list)
        for production in self.sets.productions:
            for position, symbol in self.sets.leading(production):
                found[symbol].append(self.items.first_of[production] + position)
        return found

    def beginnings(self, token: SymbolId, budget: Budget) -> dict[SymbolId, Beginning]:
        """For each symbol that can begin with the token, its shortest sentence that does."""
        if token not in self._beginnings:
            found: dict[SymbolId, Beginning] = {}
            queue = [(self.shortest.length[token], -1, token)]
            while queue:
                length, item, symbol = heappop(queue)
                if symbol not in found:
                    found[symbol] = Beginning(length, item)
                    budget.spend(1 + len(self.leading_items[symbol]))
                    for user in self.leading_items[symbol]:
                        if (rest := self.rest(user + 1)).head not in found:
                            heappush(queue, (length + rest.length, user, rest.head))
            self._beginnings[token] = found
        return self._beginnings[token]

    def beginning(
        self, symbols: Sequence[SymbolId], token: SymbolId, budget: Budget
    ) -> tuple[int, int]:
        """The least length of the symbols if the token comes first, and the index of its source."""
        beginnings, options = self.beginnings(token, budget), []
        budget.spend(len(symbols) // 4)
        whole = self.shortest.length_of(symbols)
        for at, symbol in enumerate(symbols):
            if symbol in beginnings:
                after = whole - self.shortest.length[symbol]
                options.append((beginnings[symbol].length + after, at))
            if self.shortest.length[symbol]:
                break
        return min(options)

    def begin_with(self, nodes: Sequence[Tree], token: SymbolId, budget: Budget) -> None:
        """Expand leaves until the first is the token."""
        at = self.beginning([node.symbol for node in nodes], token, budget)[1]
        while True:
            budget.spend(10)
            self.shortest.unfold(nodes[:at], budget)
            if nodes[at].symbol == token:
                return
            item = self.beginnings(token, budget)[nodes[at].symbol].item
            nodes = nodes[at].expand(self.grammar, self.items.production[item])
            at = self.items.dot(item)

    def node_at(self, item: ItemId) -> tuple[Tree, list[Tree]]:
        """A node for the item's production, and its children after the dot."""
        node = Tree(self.items.head(item))
        return node, node.expand(self.grammar, self.items.production[item])[self.items.dot(item) :]

    def wrap(self, node: Tree, item: ItemId) -> tuple[Tree, list[Tree]]:
        """A parent with the node after its dot, and its children after the node."""
        parent, after = self.node_at(item)
        parent.children[self.items.dot(item)] = node
        return parent, after[1:]
