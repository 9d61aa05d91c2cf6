"""All the sentences of some terms, one length after another.

A part that needs c letters around it is worked out only up to c short of the length asked for.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from enum import Enum, auto
from functools import reduce
from operator import or_

from grammar_ls.base.bits import bit_set
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.graphs import components, reachable
from grammar_ls.parsing.equivalence.same_length import EMPTY_SENTENCE, NO_SENTENCE, SentenceSets
from grammar_ls.parsing.lengths import shortest_contexts, shortest_lengths
from grammar_ls.regular.automata.subsets import columns_of
from grammar_ls.regular.expressions.rule_terms import Rules
from grammar_ls.regular.expressions.terms import (
    Concat,
    Letters,
    Loop,
    Minus,
    RuleCall,
    Term,
    Union,
    calls_in,
    subterms,
)

LONGEST = 50


class _NodeKind(Enum):
    EMPTY = auto()
    LETTER = auto()
    PAIR = auto()
    UNION = auto()
    MINUS = auto()


_EMPTY = 0
_ANY_LETTER = -1


class _TermGraph:
    """The terms as numbered nodes. A pair has two parts, and so has a difference."""

    def __init__(self, roots: Sequence[Term], rules: Rules, budget: Budget) -> None:
        self.kinds = [_NodeKind.EMPTY]
        self.parts: list[Sequence[int]] = [()]
        self.letters: dict[Ranges, int] = {}
        self._budget = budget
        self._shared: dict[tuple[_NodeKind, Sequence[int]], int] = {}
        self.rules: dict[str, int] = {}
        self._unread: list[str] = []
        self.roots = [self._node(root) for root in roots]
        for name in self._unread:
            self.parts[self.rules[name]] = (self._node(rules.body(name)),)

    def _new(self, kind: _NodeKind, parts: Sequence[int] = ()) -> int:
        self._budget.spend()
        self.kinds.append(kind)
        self.parts.append(parts)
        return len(self.kinds) - 1

    def _share(self, kind: _NodeKind, *parts: int) -> int:
        if (kind, parts) not in self._shared:
            self._shared[kind, parts] = self._new(kind, parts)
        return self._shared[kind, parts]

    def _chain(self, nodes: list[int]) -> int:
        pairs = reversed(nodes[:-1])
        last = nodes[-1] if nodes else _EMPTY
        return reduce(lambda rest, node: self._share(_NodeKind.PAIR, node, rest), pairs, last)

    def _node(self, term: Term) -> int:
        match term:
            case Letters():
                if term.ranges not in self.letters:
                    self.letters[term.ranges] = self._new(_NodeKind.LETTER)
                return self.letters[term.ranges]
            case RuleCall():
                if term.rule not in self.rules:
                    self.rules[term.rule] = self._new(_NodeKind.UNION)
                    self._unread.append(term.rule)
                return self.rules[term.rule]
            case Concat():
                return self._chain([self._node(part) for part in term.parts])
            case Union():
                return self._share(_NodeKind.UNION, *map(self._node, term.options))
            case Minus():
                return self._share(_NodeKind.MINUS, self._node(term.kept), self._node(term.removed))
            case Loop():
                return self._loop(self._node(term.item), term.least, term.most)
        raise ValueError(f"{term} has no sentences of its own")

    def _loop(self, item: int, least: int, most: int | None) -> int:
        if most is None or most - least >= LONGEST:
            rest = self._new(_NodeKind.UNION)
            self.parts[rest] = (_EMPTY, self._share(_NodeKind.PAIR, item, rest))
        else:
            rest = _EMPTY
            for _ in range(most - least):
                rest = self._share(_NodeKind.UNION, _EMPTY, self._share(_NodeKind.PAIR, item, rest))
        return self._chain([item] * min(least, LONGEST + 1) + [rest])

    def shortest(self, letters: Collection[int]) -> dict[int, int]:
        """For each node that may have a sentence of these letters, a lower bound on its length.

        A node comes after the parts that give it that length.
        """
        heads: list[int] = []
        bodies: list[Sequence[int]] = []
        for node, (kind, parts) in enumerate(zip(self.kinds, self.parts, strict=True)):
            if kind is _NodeKind.UNION:
                own: list[Sequence[int]] = [(part,) for part in parts]
            elif kind is _NodeKind.LETTER:
                own = [(_ANY_LETTER,)] if node in letters else []
            else:
                own = [parts[:1] if kind is _NodeKind.MINUS else parts]
            heads += [node] * len(own)
            bodies += own
        lengths, found = shortest_lengths(heads, bodies, {_ANY_LETTER: 1})
        return {node: lengths[node] for node in found if lengths[node] <= LONGEST}


class SentencesByLength:
    def __init__(self, roots: Sequence[Term], rules: Rules, budget: Budget) -> None:
        self._graph = graph = _TermGraph(roots, rules, budget)
        self.columns, by_label = columns_of(graph.letters, budget)
        """What the letters of the sentences stand for."""
        self._begin({n: bit_set(by_label.get(on, ())) for on, n in graph.letters.items()}, budget)

    def _begin(self, letters: dict[int, int], budget: Budget) -> None:
        self._budget = budget
        self.sets = SentenceSets(budget)
        self._letters = {node: bits for node, bits in letters.items() if bits}
        self._shortest = self._graph.shortest(self._letters)
        roots = self._shortest.keys() & self._graph.roots
        self._around, self._parents = shortest_contexts(roots, self._needs)
        self._found: dict[int, list[int]] = defaultdict(lambda: [NO_SENTENCE] * (LONGEST + 1))

    def narrowed(self, letters: int, budget: Budget) -> SentencesByLength:
        """This search over only a bit set of the letters, with which it goes much further."""
        other = copy(self)
        other._begin({node: bits & letters for node, bits in self._letters.items()}, budget)
        return other

    def letters_to_reach(self, rule: str, piece: Term) -> int:
        """The letters of some short sentences that use a piece of a rule."""
        graph = self._graph
        nodes = [graph.rules[name] for name in calls_in(piece) if name in graph.rules]
        nodes += [
            graph.letters.get(p.ranges, _EMPTY) for p in subterms(piece) if isinstance(p, Letters)
        ]
        node = graph.rules.get(rule, _EMPTY)
        while (parent := self._parents.get(node, node)) != node:
            if graph.kinds[parent] is _NodeKind.PAIR:
                nodes += graph.parts[parent]
            node = parent
        places = {node: place for place, node in enumerate(self._shortest)}

        def shortest_parts(node: int) -> list[int]:
            parts = [part for part in graph.parts[node] if part in places]
            if graph.kinds[node] is _NodeKind.UNION:
                return sorted(parts, key=places.__getitem__)[:1]
            return parts

        return reduce(or_, (self._letters.get(n, 0) for n in reachable(nodes, shortest_parts)), 0)

    def _needs(self, node: int) -> list[tuple[int, int]]:
        """The node's parts, each with the fewest letters that the node puts beside it."""
        parts = [part for part in self._graph.parts[node] if part in self._shortest]
        is_pair = self._graph.kinds[node] is _NodeKind.PAIR
        return [(p, self._shortest[node] - self._shortest[p] if is_pair else 0) for p in parts]

    def __iter__(self) -> Iterator[list[int]]:
        """The set of each root, for the lengths from 0 to `LONGEST`."""
        graph, around = self._graph, self._around
        waits_for: list[list[int]] = [[] for _ in graph.kinds]
        for node, own in around.items():
            waits_for[node] = [p for p, beside in self._needs(node) if around[p] == own + beside]
        order = list(components(waits_for, around))
        for group in order:
            differences = (n for n in group if graph.kinds[n] is _NodeKind.MINUS)
            if any(graph.parts[node][1] in group for node in differences):
                raise BudgetSpentError("a rule that is taken away from itself")
        for length in range(LONGEST + 1):
            self._budget.spend(len(order) // 8)
            for group in order:
                is_cycle = len(group) > 1 or group[0] in waits_for[group[0]]
                while self._grows(group, length - around[group[0]]) and is_cycle:
                    pass
            yield [self._found[root][length] for root in graph.roots]

    def _grows(self, group: list[int], length: int) -> bool:
        has_grown = False
        for node in group:
            if length >= self._shortest[node]:
                sentences = self._sentences(node, length)
                has_grown |= sentences != self._found[node][length]
                self._found[node][length] = sentences
        return has_grown

    def _sentences(self, node: int, length: int) -> int:
        sets, kind = self.sets, self._graph.kinds[node]
        rows = [self._found[part] for part in self._graph.parts[node]]
        self._budget.spend(1 + len(rows) // 4)
        if kind is _NodeKind.PAIR:
            starts, ends = rows
            cuts = [cut for cut in range(length + 1) if starts[cut] and ends[length - cut]]
            self._budget.spend(len(cuts))
            joined = [sets.joined(starts[cut], ends[length - cut]) for cut in cuts]
            return reduce(sets.union, joined, NO_SENTENCE)
        if kind is _NodeKind.UNION:
            return reduce(sets.union, [row[length] for row in rows], NO_SENTENCE)
        if kind is _NodeKind.MINUS:
            return sets.difference(rows[0][length], rows[1][length])
        if kind is _NodeKind.LETTER:
            return sets.one_letter(self._letters[node]) if length == 1 else NO_SENTENCE
        return NO_SENTENCE if length else EMPTY_SENTENCE
