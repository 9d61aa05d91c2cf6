"""LR(0) items as numbers. The items of a production are consecutive, so item + 1 moves the dot.

0  S' → • S        2  S → • a b        4  S → a b •
1  S' → S •        3  S → a • b
"""

from itertools import accumulate, chain, count, repeat

from grammar_ls.analysis.sets import Sets
from grammar_ls.grammar.model import ProductionId, SymbolId, TokenSet

ItemId = int
StateId = int
StateSet = int
"""A bit set of states."""

COMPLETE = -1
_END_OF_BODY = (COMPLETE,)


class Items:
    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        ended = [body + _END_OF_BODY for body in sets.grammar.bodies]
        sizes = list(map(len, ended))
        self.first_of: list[ItemId] = list(accumulate(sizes[:-1], initial=0))
        """By production, its item with the dot at the start."""
        self.next_symbol: list[SymbolId] = list(chain.from_iterable(ended))
        """By item, the symbol after the dot, or COMPLETE."""
        self.production: list[ProductionId] = list(chain.from_iterable(map(repeat, count(), sizes)))
        self.accepting: ItemId = len(sets.grammar.bodies[0])
        """`S' → S •`."""
        self._after_next: dict[ItemId, tuple[TokenSet, bool]] = {}

    def dot(self, item: ItemId) -> int:
        """The number of symbols before the dot."""
        return item - self.first_of[self.production[item]]

    def completed(self, production: ProductionId) -> ItemId:
        """The production's item with the dot at the end."""
        return self.first_of[production] + len(self.sets.grammar.bodies[production])

    def head(self, item: ItemId) -> SymbolId:
        return self.sets.grammar.heads[self.production[item]]

    def after_next(self, item: ItemId) -> tuple[TokenSet, bool]:
        """For `A → α • X β`: FIRST(β), and whether β is nullable."""
        if item not in self._after_next:
            first, at = 0, item + 1
            while (symbol := self.next_symbol[at]) != COMPLETE:
                first |= self.sets.first[symbol]
                if symbol not in self.sets.nullable:
                    break
                at += 1
            self._after_next[item] = (first, symbol == COMPLETE)
        return self._after_next[item]
