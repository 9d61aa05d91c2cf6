"""Lowering for bottom-up analysis, which must not ask for a reduction that the EBNF does not.

Groups, options and classes are spelled out in place. `x+` is one helper `H → x | H x` for the
whole grammar, and `x*` is `H` or nothing. When an alternative has too many variants, its *rest*
becomes a helper. That helper is reduced only where the rule itself is, so it costs no lookahead:

    z → a? b? c?      z → a R | R      R → b c | b | c | ε
"""

from dataclasses import replace

from grammar_ls.grammar.builder import Builder
from grammar_ls.grammar.lowered import SymbolKey
from grammar_ls.grammar.model import Grammar, HelperKind
from grammar_ls.syntax.expressions import Choice, Difference, Expression, Node, Repeat, Sequence

MAX_VARIANTS = 64

Chain = tuple[SymbolKey, Node, "Chain"] | None
"""A body as a linked list, so that variants share their ends."""


class BottomUpBuilder(Builder):
    _alternative: Node

    def _add_alternative(self, head: SymbolKey, alternative: Sequence) -> None:
        self._alternative = alternative
        self._add_chains(head, alternative, self._sequence(alternative, [None]))

    def build(
        self, start: str | None, end_marker: str | None, with_lexical_rules: bool = False
    ) -> Grammar:
        grammar = super().build(start, end_marker, with_lexical_rules)
        if not self._table.tree.traits.merges_equal_alternatives:
            return grammar
        productions = enumerate(zip(grammar.heads, grammar.bodies, strict=True))
        kept = sorted({key: number for number, key in reversed(list(productions))}.values())
        return replace(
            grammar,
            heads=[grammar.heads[number] for number in kept],
            bodies=[grammar.bodies[number] for number in kept],
            sources=[grammar.sources[number] for number in kept],
        )

    def _add_chains(
        self, head: SymbolKey, node: Node, chains: list[Chain], *lead: SymbolKey
    ) -> None:
        for chain in chains:
            body = [(symbol, node) for symbol in lead]
            while chain:
                body.append(chain[:2])
                chain = chain[2]
            self._add(head, node, body)

    def _sequence(self, sequence: Sequence, rests: list[Chain]) -> list[Chain]:
        for item in reversed(sequence.items):
            rests = self._prepend(item, rests)
        return rests

    def _prepend(self, node: Expression, rests: list[Chain]) -> list[Chain]:
        """Every variant of the node, before every one of `rests`."""
        match node:
            case Choice():
                rests = self._bounded(rests, len(node.alternatives), node)
                return [chain for a in node.alternatives for chain in self._sequence(a, rests)]
            case Repeat():
                return self._repeat(node, rests)
            case Difference():
                return self._prepend(self._without_difference(node), rests)
        for blocks in reversed(self._leaf(node)):
            rests = self._bounded(rests, len(blocks), node)
            rests = [(block, node, rest) for block in blocks for rest in rests]
        return rests

    def _repeat(self, node: Repeat, rests: list[Chain]) -> list[Chain]:
        least, most = self._counts(node)
        if least != most and (most is not None or least == 0):
            rests = self._bounded(rests, 2, node)
        if most is None:
            loop = self._loop(node)
            chains: list[Chain] = [(loop, node, rest) for rest in rests]
            if least == 0:
                return chains + rests
            least -= 1
        else:
            chains = rests
            for _ in range(most - least):
                chains = self._prepend(node.item, self._bounded(chains, 2, node)) + rests
        for _ in range(least):
            chains = self._prepend(node.item, chains)
        return chains

    def _loop(self, node: Repeat) -> SymbolKey:
        item = node.item
        while isinstance(item, Choice) and [len(a.items) for a in item.alternatives] == [1]:
            item = item.alternatives[0].items[0]
        self._rests_on_other_rules()
        key = (HelperKind.LOOP, item)
        if key not in self._shared:
            helper = self._shared[key] = self._new_helper(HelperKind.LOOP, node)
            chains = self._prepend(item, [None])
            self._add_chains(helper, node, chains)
            self._add_chains(helper, node, chains, helper)
        return self._shared[key]

    def _bounded(self, rests: list[Chain], factor: int, after: Node) -> list[Chain]:
        if min(factor, len(rests)) <= 1 or factor * len(rests) <= MAX_VARIANTS:
            return rests
        first_item = next((chain[1] for chain in rests if chain), after)
        helper = self._new_helper(HelperKind.REST, first_item)
        self._add_chains(helper, self._alternative, rests)
        return [(helper, first_item, None)]
