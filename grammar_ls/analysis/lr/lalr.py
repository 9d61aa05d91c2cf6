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

from __future__ import annotations

from collections.abc import Iterable

from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.predecessors import Predecessors
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import propagate, reachable
from grammar_ls.grammar.model import END

LALR_BUDGET = 12_000_000

_ITEM, _FOLLOW, _KERNELS, _KERNEL = range(4)

_Node = tuple[int, int, int, int]
"""The kind, a state or a set of them, a nonterminal, and a dot."""


class LalrLookaheads:
    def __init__(self, automaton: Lr0Automaton, predecessors: Predecessors) -> None:
        self._automaton = automaton
        self._items = automaton.items
        self._predecessors = predecessors
        self._solved: dict[_Node, int] = {}
        self._includes_cache: dict[int, tuple[list[tuple[int, int]], list[tuple[int, int]]]] = {}
        self._opening_cache: dict[int, tuple[list[int], list[tuple[int, int]]]] = {}

    def of_items(self, wanted: Iterable[tuple[int, int]]) -> list[int]:
        """The lookaheads of (state, item) pairs. Asking for many at once is quicker."""
        nodes = [self._node_of(state, item) for state, item in wanted]
        self._solve([node for node in nodes if node not in self._solved])
        return [self._solved[node] for node in nodes]

    def _node_of(self, state: int, item: int) -> _Node:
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

    def _equation(self, node: _Node, budget: Budget, weight: int) -> tuple[int, list[_Node]]:
        """The tokens that a node has of its own, and the nodes whose tokens it takes."""
        kind, where, head, dot = node
        back = self._predecessors
        if kind == _ITEM:
            if head == self._automaton.grammar.accept:
                return 1 << END, []
            if dot == 1:
                return 0, [(_FOLLOW, back.of(where), head, 0)]
            return 0, [(_ITEM, state, head, dot - 1) for state in back.by_kernel[where]]
        if kind == _FOLLOW:
            includes, reads = self._relations(head)
            budget.spend(weight * (len(includes) + len(reads)))
            tokens = 0
            for states, read in reads:
                if states & where:
                    tokens |= read
            return tokens, [
                (_KERNELS, states, rule, 0)
                for rule, expecting in includes
                if (states := expecting & where)
            ]
        if kind == _KERNELS:
            return 0, [(_KERNEL, state, head, 0) for state in members(where)]
        tokens, successors = 0, []
        for item in self._automaton.kernels[where]:
            if self._items.next_symbol[item] == head:
                read, at_end = self._items.after_next(item)
                tokens |= read
                if at_end:
                    successors.append((_ITEM, where, self._items.head(item), self._items.dot(item)))
        return tokens, successors

    def _relations(self, nonterminal: int) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """*Includes* as (rule, states that expect it), and *reads* as (states, tokens)."""
        if nonterminal not in self._includes_cache:
            includes = reachable([nonterminal], lambda rule: self._openings(rule)[0])
            reads = [read for rule in includes for read in self._openings(rule)[1]]
            expected = [(rule, self._predecessors.expecting(rule)) for rule in includes]
            self._includes_cache[nonterminal] = (expected, reads)
        return self._includes_cache[nonterminal]

    def _openings(self, nonterminal: int) -> tuple[list[int], list[tuple[int, int]]]:
        """The same, one step away: from the productions that begin with the nonterminal."""
        if nonterminal not in self._opening_cache:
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
            self._opening_cache[nonterminal] = (ended, reads)
        return self._opening_cache[nonterminal]
