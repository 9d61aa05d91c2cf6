"""Alternatives that Lark spells out to the same symbols, but to different trees.

`[x]` leaves a `None` in the tree where `x` is missing. So in `[a] [a]` one `a` has two trees, and
Lark refuses the rule. `a? a?` has one tree, and is fine.
"""

from collections.abc import Hashable, Mapping
from itertools import product

from grammar_ls.base.budget import Budget
from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Literal,
    Name,
    Node,
    Repeat,
    Sequence,
    walk,
)

_Variant = tuple[Hashable, ...]
"""Symbols, with None for each place that a missing `[x]` holds."""

_MOST_SPELLED_OUT = 50
"""From this count on, Lark makes helper rules for `x~n`."""


class Collisions:
    def __init__(self, aliases: Mapping[str, str], keeps_tokens: bool, budget: Budget) -> None:
        self._aliases, self._keeps_tokens, self._budget = aliases, keeps_tokens, budget

    def first_in(self, alternatives: list[Sequence]) -> Sequence | None:
        """The first alternative that gives some symbols a second tree."""
        nodes = (node for alternative in alternatives for node in walk(alternative))
        if not any(isinstance(node, Annotation) or _is_bracketed(node) for node in nodes):
            return None
        trees: dict[_Variant, tuple[_Variant, list[str]]] = {}
        for alternative in alternatives:
            marks = (item for item in alternative.items if isinstance(item, Annotation))
            alias = [mark.spelling[2:].strip() for mark in marks]
            for variant in self._variants(alternative):
                symbols = tuple(filter(None, variant))
                if symbols and trees.setdefault(symbols, (variant, alias)) != (variant, alias):
                    return alternative
        return None

    def _variants(self, node: Node) -> set[_Variant]:
        match node:
            case Annotation():
                return {()}
            case Choice():
                return {variant for one in node.alternatives for variant in self._variants(one)}
            case Sequence():
                return self._in_sequence(list(map(self._variants, node.items)))
            case Repeat() if _is_bracketed(node):
                return {*self._variants(node.item), (None,) * self._size(node.item)}
            case Repeat(most=int(most)) if most < _MOST_SPELLED_OUT:
                item, counts = self._variants(node.item), range(node.least, most + 1)
                return {variant for n in counts for variant in self._in_sequence([item] * n)}
            case Repeat():
                loop = Repeat(node.item, 1, node.most)
                return {(loop,)} if node.least else {(loop,), ()}
            case Literal() if node.spelling in self._aliases:
                return {(Name(self._aliases[node.spelling]),)}
        return {(node,)}

    def _in_sequence(self, parts: list[set[_Variant]]) -> set[_Variant]:
        found: set[_Variant] = {()}
        for part in parts:
            self._budget.spend(len(part) * sum(1 + len(variant) // 8 for variant in found))
            found = {before + after for before, after in product(found, part)}
        return found

    def _size(self, node: Node) -> int:
        """The most children that the node leaves in a tree."""
        match node:
            case Choice():
                return max(map(self._size, node.alternatives))
            case Sequence():
                return sum(map(self._size, node.items))
            case Repeat():
                is_spelled_out = node.most is not None and node.most < _MOST_SPELLED_OUT
                return (node.most or 0) * self._size(node.item) if is_spelled_out else 0
            case Name() if node.name.startswith("_"):
                return self._keeps_tokens and node.name.isupper()
            case Literal():
                return self._keeps_tokens
        return not isinstance(node, Annotation)


def _is_bracketed(node: Node) -> bool:
    """Whether it is `[x]`: an operator would make the span longer than the item's."""
    return isinstance(node, Repeat) and node.span == node.item.span
