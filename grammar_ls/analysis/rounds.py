"""The sets as they are found by hand: in rounds over the productions, until one adds nothing.

A round takes the productions in their order, and uses at once what it has found. `sets` gets the
same results faster.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, Grammar, ProductionId, SymbolId, TokenSet

MARK = 1
"""The only member of a set that stands for yes or no."""
_STEPS = 3_000_000


class Source(NamedTuple):
    """The set from which members are taken: FIRST or FOLLOW of a symbol."""

    symbol: SymbolId
    is_follow: bool = False


class Addition(NamedTuple):
    """New members for a symbol's set. Production 0 gives what is known before round 1."""

    round: int
    production: ProductionId
    symbol: SymbolId
    members: TokenSet
    source: Source | None


_Found = dict[SymbolId, TokenSet]
_Offers = Iterator[tuple[SymbolId, TokenSet, Source | None]]


def empty_bit(grammar: Grammar) -> TokenSet:
    """The member of FIRST that stands for ε."""
    return 1 << grammar.terminal_count


def _rounds(
    grammar: Grammar,
    productions: Iterable[ProductionId],
    offers: Callable[[ProductionId, _Found], _Offers],
    at_start: TokenSet = 0,
) -> list[Addition]:
    budget, own = Budget(_STEPS, "the rounds"), [p for p in productions if p]
    found: _Found = defaultdict(int, {grammar.start: at_start})
    additions = [Addition(0, 0, grammar.start, at_start, None)] if at_start else []
    for number in count(1):
        before = len(additions)
        for production in own:
            budget.spend(1 + len(grammar.bodies[production]))
            for symbol, members, source in offers(production, found):
                budget.spend(1 + (new := members & ~found[symbol]).bit_count())
                if new:
                    found[symbol] |= new
                    additions.append(Addition(number, production, symbol, new, source))
        if len(additions) == before:
            break
    return additions


def _deriving_rounds(sets: Sets, may_have_terminals: bool) -> list[Addition]:
    grammar = sets.grammar

    def offers(production: ProductionId, found: _Found) -> _Offers:
        body = grammar.bodies[production]
        if all(may_have_terminals if grammar.is_terminal(s) else found[s] for s in body):
            yield grammar.heads[production], MARK, None

    return _rounds(grammar, sets.productions, offers)


def nullable_rounds(sets: Sets) -> list[Addition]:
    return _deriving_rounds(sets, may_have_terminals=False)


def productive_rounds(sets: Sets) -> list[Addition]:
    return _deriving_rounds(sets, may_have_terminals=True)


def reachable_rounds(sets: Sets, productive: set[SymbolId]) -> list[Addition]:
    """Marks what the start symbol reaches, by productions whose nonterminals are `productive`."""
    grammar = sets.grammar
    hidden: dict[SymbolId, list[SymbolId]] = defaultdict(list)
    for user, symbol in grammar.hidden_uses:
        hidden[user].append(symbol)

    def offers(production: ProductionId, found: _Found) -> _Offers:
        head = grammar.heads[production]
        used = [s for s in grammar.bodies[production] if not grammar.is_terminal(s)]
        if found[head] and productive.issuperset(used):
            yield from ((symbol, MARK, None) for symbol in (*used, *hidden[head]))

    return _rounds(grammar, sets.productions, offers, MARK * (grammar.start in productive))


def first_rounds(sets: Sets) -> list[Addition]:
    """FIRST, with `empty_bit`. Which rules are nullable is known by then."""
    grammar, empty = sets.grammar, empty_bit(sets.grammar)

    def offers(production: ProductionId, found: _Found) -> _Offers:
        head = grammar.heads[production]
        for _, symbol in sets.leading(production):
            members = 1 << symbol if grammar.is_terminal(symbol) else found[symbol] & ~empty
            yield head, members, Source(symbol)
        if sets.all_nullable(grammar.bodies[production]):
            yield head, empty, None

    return _rounds(grammar, sets.productions, offers)


def follow_rounds(sets: Sets) -> list[Addition]:
    """FOLLOW, through the rules that the start symbol reaches."""
    grammar = sets.grammar

    def offers(production: ProductionId, found: _Found) -> _Offers:
        head, body = grammar.heads[production], grammar.bodies[production]
        for position, symbol in enumerate(body):
            if grammar.is_terminal(symbol):
                continue
            for later in map(body.__getitem__, range(position + 1, len(body))):
                yield symbol, sets.first[later], Source(later)
                if later not in sets.nullable:
                    break
            else:
                yield symbol, found[head], Source(head, is_follow=True)

    reached = (p for p in sets.productions if grammar.heads[p] in sets.reachable_nonterminals)
    return _rounds(grammar, reached, offers, 1 << END)
