"""Compares what two versions of some rules derive, sentence by sentence, shortest first.

A rule that the rewrite neither changed nor looked into counts as one terminal. That leaves a small
alphabet even in a huge grammar, and rules that agree in that form agree with it spelled out too.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable
from contextlib import suppress

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.graphs import components
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Expression,
    Literal,
    Name,
    Repeat,
    Sequence,
)

_LONGEST = 10
_STEPS, _STEPS_PER_NODE = 60_000, 15
_EMPTY = 0


def differing_rule(
    old: RuleTable, new: RuleTable, compared: Collection[str], opened: Collection[str]
) -> str | None:
    """A rule among `compared` that has a short sentence in only one version."""
    network = _Network(opened)
    before, after = network.add(old, compared), network.add(new, compared)
    budget = Budget(_STEPS + _STEPS_PER_NODE * len(network.unions), "comparing the languages")
    with suppress(BudgetSpentError):
        for length in range(_LONGEST + 1):
            sentences = network.next_length(length, budget)
            for name in compared:
                if sentences[before[name]] != sentences[after[name]]:
                    return name
    return None


class _Network:
    """Each node is a union of other nodes, a pair of them, or a letter. Words are strings."""

    def __init__(self, opened: Collection[str]) -> None:
        self.opened = opened
        self.unions: list[list[int]] = [[]]
        self.pairs: list[tuple[int, int, int]] = []
        self.letters: dict[Hashable, int] = {}
        self.by_length: list[list[frozenset[str]]] = []
        self._order: list[list[int]] = []

    def add(self, table: RuleTable, roots: Collection[str]) -> dict[str, int]:
        self._table, self._waiting = table, list(roots)
        self._rules = {name: self._union() for name in roots}
        for name in self._waiting:
            self.unions[self._rules[name]] += [self._node(r.shape) for r in table.by_name[name]]
        return self._rules

    def _union(self, *members: int) -> int:
        self.unions.append(list(members))
        return len(self.unions) - 1

    def _chain(self, nodes: list[int]) -> int:
        # Halving keeps the parts short, so that a long alternative costs little.
        while len(nodes) > 1:
            halves = zip(nodes[::2], nodes[1::2], strict=False)
            nodes = [self._pair(*half) for half in halves] + nodes[len(nodes) // 2 * 2 :]
        return nodes[0] if nodes else _EMPTY

    def _pair(self, first: int, second: int) -> int:
        self.pairs.append((self._union(), first, second))
        return self.pairs[-1][0]

    def _letter(self, key: Hashable) -> int:
        if key not in self.letters:
            self.letters[key] = self._union()
        return self.letters[key]

    def _node(self, node: Expression | Sequence) -> int:
        match node:
            case Sequence():
                return self._chain([self._node(item) for item in node.items])
            case Choice():
                return self._union(*map(self._node, node.alternatives))
            case Repeat():
                return self._repeat(node)
            case Annotation():
                return _EMPTY
            case Literal():
                return self._literal(node)
            case Name() if self._is_opened(node):
                if node.name not in self._rules:
                    self._rules[node.name] = self._union()
                    self._waiting.append(node.name)
                return self._rules[node.name]
        return self._letter(node)

    def _is_opened(self, node: Name) -> bool:
        return node.name in self.opened and node.name in self._table.by_name and not node.arguments

    def _literal(self, node: Literal) -> int:
        tree = self._table.tree
        if not tree.strings_are_characters:
            return self._letter((node, tree.aliases.get(node.spelling)))
        text = node.text.lower() if node.ignores_case else node.text
        return self._chain([self._letter((c, node.ignores_case and c != c.upper())) for c in text])

    def _repeat(self, node: Repeat) -> int:
        item = self._node(node.item)
        parts = [item] * min(node.least, _LONGEST + 1)
        if node.most is None:
            parts.append(loop := self._union(_EMPTY))
            self.unions[loop].append(self._pair(item, loop))
        else:
            parts += [self._union(item, _EMPTY)] * min(node.most - node.least, _LONGEST)
        return self._chain(parts)

    def next_length(self, length: int, budget: Budget) -> list[frozenset[str]]:
        """Each node's words of this length. Call it for 0, 1, 2 and so on."""
        if length == 0:
            nullable = self._nullable()
            for node, first, second in self.pairs:
                self.unions[node] += [first] * (second in nullable) + [second] * (first in nullable)
            self._order = list(components(self.unions))
            words = [frozenset([""] * (node in nullable)) for node in range(len(self.unions))]
        else:
            words = self._spread(self._own_words(length, budget), budget)
        self.by_length.append(words)
        return words

    def _nullable(self) -> set[int]:
        needs: list[list[tuple[int, int]]] = [[] for _ in self.unions]
        for node, members in enumerate(self.unions):
            for member in members:
                needs[member].append((node, member))
        for node, first, second in self.pairs:
            needs[first].append((node, second))
            needs[second].append((node, first))
        nullable, pending = {_EMPTY}, [_EMPTY]
        while pending:
            for node, other in needs[pending.pop()]:
                if other in nullable and node not in nullable:
                    nullable.add(node)
                    pending.append(node)
        return nullable

    def _own_words(self, length: int, budget: Budget) -> dict[int, set[str]]:
        """Those that are made of shorter ones."""
        if length == 1:
            return {node: {chr(code)} for code, node in enumerate(self.letters.values())}
        own: dict[int, set[str]] = {}
        for split in range(1, length):
            starts, ends = self.by_length[split], self.by_length[length - split]
            for node, first, second in self.pairs:
                if starts[first] and ends[second]:
                    budget.spend(1 + len(starts[first]) * len(ends[second]) // 4)
                    joined = [start + end for start in starts[first] for end in ends[second]]
                    own.setdefault(node, set()).update(joined)
        return own

    def _spread(self, own: dict[int, set[str]], budget: Budget) -> list[frozenset[str]]:
        """A node also has the words of those that it can be alone."""
        words: list[frozenset[str]] = [frozenset()] * len(self.unions)
        for component in self._order:
            union: set[str] = set()
            for node in component:
                union.update(own.get(node, ()), *[words[member] for member in self.unions[node]])
            budget.spend(1 + len(union) // 8)
            shared = frozenset(union)
            for node in component:
                words[node] = shared
        return words
