"""LALR(1) lookaheads on demand: DeRemer and Pennello's relations, over sets of states at once.

They define Follow(p, A) for each transition on a nonterminal, and a reduction's lookahead as the
union of Follow(p, A) over its *lookback* states p. Here that union is one node, whatever the
number of states, and only the nodes that a question depends on are ever made:

    ITEM    (q, A, n)   what may follow the items `A → α • β` of state q, where α has n symbols
    FOLLOW  (P, A)      the union of Follow(p, A) over the set of states P
    KERNELS (P, B)      the part of that which comes from kernel items `X → α • B β`
    KERNEL  (p, B)      the same for one state

FOLLOW (P, A) holds what each state *reads* after A, and *includes* Follow(p, B) for every B that
begins with A and may end with it.
"""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId, StateId, StateSet
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.predecessors import Predecessors
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import propagate, reachable
from grammar_ls.grammar.model import END, SymbolId, TokenSet

LALR_BUDGET = 12_000_000

_ITEM, _FOLLOW, _KERNELS, _KERNEL = range(4)

_Node = tuple[int, StateId | StateSet, SymbolId, int]
"""The kind, a state or a set of them, a nonterminal, and a dot."""
_Equation = tuple[TokenSet, list[_Node]]
"""The tokens that a node has of its own, and the nodes whose tokens it takes."""


class _Relations(NamedTuple):
    """What Follow(p, A) is made of, for one nonterminal A and every state p."""

    includes: list[tuple[SymbolId, StateSet]]
    """A and the rules that may be only A, each with the states whose kernels expect it."""
    reads: list[tuple[StateSet, TokenSet]]
    """States, and the tokens that their closures have right after one of those rules."""


class LalrLookaheads:
    def __init__(self, automaton: Lr0Automaton, predecessors: Predecessors) -> None:
        self._automaton = automaton
        self._items = automaton.items
        self._predecessors = predecessors
        self._solved: dict[_Node, TokenSet] = {}
        self._relations_cache: dict[SymbolId, _Relations] = {}
        self._direct_cache: dict[
            SymbolId, tuple[list[SymbolId], list[tuple[StateSet, TokenSet]]]
        ] = {}

    def of_items(self, wanted: Iterable[tuple[StateId, ItemId]]) -> list[TokenSet]:
        """The lookaheads of (state, item) pairs. Asking for many at once is quicker."""
        nodes = [self._node_of(state, item) for state, item in wanted]
        self._solve([node for node in nodes if node not in self._solved])
        return [self._solved[node] for node in nodes]

    def _node_of(self, state: StateId, item: ItemId) -> _Node:
        head, dot = self._items.head(item), self._items.dot(item)
        if dot == 0 and item != 0:
            return (_FOLLOW, 1 << state, head, 0)
        return (_ITEM, state, head, dot)

    def _solve(self, roots: list[_Node]) -> None:
        budget = Budget(LALR_BUDGET, "the LALR(1) lookaheads")
        # Operations on sets of states slow down as the automaton grows.
        weight = 1 + self._automaton.state_count // 10_000
        nodes = list(dict.fromkeys(roots))
        numbers = {node: number for number, node in enumerate(nodes)}
        graph, initial = [], []
        for node in nodes:
            tokens, successors = self._equation(node, budget, weight)
            edges = []
            for successor in successors:
                number = numbers.get(successor)
                if number is None:
                    if self._solved and successor in self._solved:
                        tokens |= self._solved[successor]
                        continue
                    number = numbers[successor] = len(nodes)
                    nodes.append(successor)
                edges.append(number)
            budget.spend(8 + weight * len(edges))
            graph.append(edges)
            initial.append(tokens)
        self._solved.update(zip(nodes, propagate(graph, initial), strict=True))

    def _equation(self, node: _Node, budget: Budget, weight: int) -> _Equation:
        kind, where, head, dot = node
        if kind == _ITEM:
            return self._lookback(where, head, dot)
        if kind == _KERNEL:
            return self._from_kernel(where, head)
        if kind == _KERNELS:
            return 0, [(_KERNEL, state, head, 0) for state in members(where)]
        relations = self._relations(head)
        budget.spend(weight * (len(relations.includes) + len(relations.reads)))
        return self._follow(where, relations)

    def _lookback(self, state: StateId, head: SymbolId, dot: int) -> _Equation:
        """One step from an item back towards the states in which its production began."""
        if head == self._automaton.grammar.accept:
            return 1 << END, []
        if dot == 1:
            return 0, [(_FOLLOW, self._predecessors.of(state), head, 0)]
        return 0, [(_ITEM, before, head, dot - 1) for before in self._predecessors.by_kernel[state]]

    def _follow(self, where: StateSet, relations: _Relations) -> _Equation:
        tokens = 0
        for states, read in relations.reads:
            if states & where:
                tokens |= read
        return tokens, [
            (_KERNELS, states, rule, 0)
            for rule, expecting in relations.includes
            if (states := expecting & where)
        ]

    def _from_kernel(self, state: StateId, nonterminal: SymbolId) -> _Equation:
        tokens, successors = 0, []
        for item in self._automaton.kernels[state]:
            if self._items.next_symbol[item] == nonterminal:
                read, at_end = self._items.after_next(item)
                tokens |= read
                if at_end:
                    successors.append((_ITEM, state, self._items.head(item), self._items.dot(item)))
        return tokens, successors

    def _relations(self, nonterminal: SymbolId) -> _Relations:
        if nonterminal not in self._relations_cache:
            includes = reachable([nonterminal], lambda rule: self._direct_relations(rule)[0])
            reads = [read for rule in includes for read in self._direct_relations(rule)[1]]
            expected = [(rule, self._predecessors.expecting(rule)) for rule in includes]
            self._relations_cache[nonterminal] = _Relations(expected, reads)
        return self._relations_cache[nonterminal]

    def _direct_relations(
        self, nonterminal: SymbolId
    ) -> tuple[list[SymbolId], list[tuple[StateSet, TokenSet]]]:
        """*Includes* and *reads* one step away, from the productions that begin with the symbol."""
        if nonterminal not in self._direct_cache:
            ended, reads = [], []
            for head, items in self._automaton.openings.get(nonterminal, {}).items():
                tokens, may_end = 0, False
                for item in items:
                    read, at_end = self._items.after_next(item - 1)
                    tokens |= read
                    may_end |= at_end
                if tokens:
                    reads.append((self._predecessors.predicting(head), tokens))
                if may_end:
                    ended.append(head)
            self._direct_cache[nonterminal] = (ended, reads)
        return self._direct_cache[nonterminal]
