"""What a course reads off a parse tree: its derivations, its phrases and its handle."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_ls.grammar.model import Grammar, SymbolId
from grammar_ls.parsing.parsers.earley import RuleLimits
from grammar_ls.parsing.trees import LEAF, Tree, extents


class Phrase(NamedTuple):
    """The leaves `start:end`, which are all that one node of `symbol` derives."""

    symbol: SymbolId
    start: int
    end: int
    simple: bool
    """Derived in one step. The first simple phrase is the handle."""


def limits_of(grammar: Grammar, form: Sequence[SymbolId], rightmost: bool) -> RuleLimits:
    """The limits within which a tree of the form has a leftmost, or a rightmost, derivation.

    A leftmost one never gets past a nonterminal that stays: with `S → X Y`, `X y` has none.
    """
    places = [place for place, symbol in enumerate(form) if not grammar.is_terminal(symbol)]
    return RuleLimits(first_end=places[-1] + 1) if rightmost else RuleLimits(last_start=places[0])


def derivation(root: Tree, rightmost: bool = False) -> Iterator[list[Tree]]:
    """The sentential forms from the root to the leaves, leftmost unless said otherwise."""
    finished: list[Tree] = []
    pending = [root]
    yield [root]
    while pending:
        node = pending.pop()
        if node.production == LEAF:
            finished.append(node)
            continue
        pending += node.children if rightmost else reversed(node.children)
        form = finished + pending[::-1]
        yield form[::-1] if rightmost else form


def phrases(root: Tree) -> list[Phrase]:
    """The phrases of a tree, in the order in which a bottom-up parser reduces them."""
    return [
        Phrase(node.symbol, start, end, all(child.production == LEAF for child in node.children))
        for node, (start, end) in extents(root).items()
        if node.production != LEAF
    ]
