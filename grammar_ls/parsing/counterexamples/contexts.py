"""The shortest way up from a nonterminal, in given places, to the start symbol.

S' → • S                     A *spine* is the list of items on that way, innermost first.
     S → a • A d             What they have before their dots is the parser's stack, and
             A → c •         what they have after the nonterminal is still to be read.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.stacks import Places, Stacks

ANY_TOKEN = -1

_Node = tuple[Places, SymbolId, SymbolId]
"""Places, a nonterminal that begins there, and the token that must follow it."""


class Contexts:
    """Finds spines, and keeps them for later searches to join."""

    def __init__(self, derivations: ItemDerivations, stacks: Stacks) -> None:
        self._derivations, self.stacks = derivations, stacks
        self._next: dict[_Node, tuple[ItemId, _Node]] = {}
        self._hopeless: set[_Node] = set()

    def spine(
        self, where: Places, symbol: SymbolId, token: SymbolId, budget: Budget
    ) -> list[ItemId] | None:
        """The shortest spine with the token after the symbol. None if it cannot follow there."""
        node, spine = (where, symbol, token), []
        if node in self._hopeless or not self._search(node, budget):
            self._hopeless.add(node)
            return None
        while node in self._next:
            item, node = self._next[node]
            spine.append(item)
        # This also pays for spelling the spine out.
        budget.spend(4 * len(spine))
        return spine

    def _search(self, start: _Node, budget: Budget) -> bool:
        """Whether there is a spine, by A* on its length. It stops at a node solved earlier."""
        accept, around = self._derivations.grammar.accept, self._derivations.shortest.around
        came_from: dict[_Node, tuple[ItemId, _Node]] = {}
        covered: dict[tuple[SymbolId, SymbolId], Places] = {}
        order = count(0, -1)
        queue = [(0, 0, 0, -1, start, start)]
        while queue:
            _, _, length, item, (where, symbol, token), before = heappop(queue)
            if item >= 0:
                where = self.stacks.back(where, self._derivations.rest(item).dot, budget)
            if not where & ~covered.get((symbol, token), 0):
                continue
            covered[symbol, token] = covered.get((symbol, token), 0) | where
            node = (where, symbol, token)
            came_from[node] = (item, before)
            if node in self._next or (symbol == accept and token in (END, ANY_TOKEN)):
                while node != start:
                    item, before = came_from[node]
                    self._next[before], node = (item, node), before
                return True
            for more, item, parent in self._parents(node, budget):
                estimate = length + more + around[parent[1]]
                heappush(queue, (estimate, next(order), length + more, item, parent, node))
        return False

    def _parents(self, node: _Node, budget: Budget) -> Iterator[tuple[int, ItemId, _Node]]:
        derivations, (where, symbol, token) = self._derivations, node
        parents = self.stacks.parents(where, symbol, budget)
        budget.spend(4 + len(parents))
        for item, places in reversed(parents):
            rest = derivations.rest(item + 1)
            if token == ANY_TOKEN or (
                rest.nullable and derivations.sets.follow[rest.head] >> token & 1
            ):
                yield derivations.length_around(item), item, (places, rest.head, token)
            if token != ANY_TOKEN and rest.first >> token & 1:
                longer = derivations.beginning(rest.symbols, token, budget)[0] - rest.length
                yield derivations.length_around(item) + longer, item, (places, rest.head, ANY_TOKEN)
