"""Rules that take part in no sentence."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from grammar_ls.analysis.sets import Sets, deriving
from grammar_ls.base.graphs import components, reachable
from grammar_ls.grammar.model import Grammar, SymbolId

_MOST_ROUNDS = 20
"""Causes that hide each other more deeply than this are left out."""


def productive(grammar: Grammar) -> set[SymbolId]:
    """The symbols that derive some sentence, terminals included."""
    terminals = range(grammar.terminal_count)
    return {*terminals, *deriving(grammar, range(len(grammar.bodies)), terminals)}


def used(sets: Sets) -> set[SymbolId]:
    """The nonterminals that the start symbol reaches, also where no production shows it."""
    grammar = sets.grammar
    if not grammar.hidden_uses:
        return sets.reachable_nonterminals
    hidden: dict[SymbolId, list[SymbolId]] = defaultdict(list)
    for user, symbol in grammar.hidden_uses:
        hidden[user].append(symbol)
    return set(reachable([grammar.accept], lambda symbol: [*sets.uses[symbol], *hidden[symbol]]))


def without_useless(sets: Sets, productive_symbols: Collection[SymbolId]) -> Sets:
    """The sets over the productions that take part in some sentence, and production 0."""
    grammar = sets.grammar
    if len(productive_symbols) < grammar.symbol_count:
        sound = [
            production
            for production, body in enumerate(grammar.bodies)
            if production == 0 or all(symbol in productive_symbols for symbol in body)
        ]
        sets = Sets(grammar, sound)
    if sets.reachable_nonterminals.issuperset(grammar.nonterminals):
        return sets
    return Sets(
        grammar, [p for p in sets.productions if grammar.heads[p] in sets.reachable_nonterminals]
    )


class UnproductiveCause(NamedTuple):
    """Rules that lack a base case, and the other rules that derive nothing because of them."""

    rules: list[str]
    users: list[str]
    is_recursive: bool
    """Otherwise the one rule needs a character from an empty set."""


def unproductive_causes(sets: Sets) -> list[UnproductiveCause]:
    """Each cause stays when all that were found before it are mended."""
    grammar = sets.grammar
    rules = {symbol: name for name, symbol in grammar.rule_symbols.items()}
    sound = productive(grammar)
    causes = []
    for _ in range(_MOST_ROUNDS):
        stuck = {symbol for symbol in grammar.nonterminals if symbol not in sound}
        needs = [uses & stuck if n in stuck else set() for n, uses in enumerate(sets.uses)]
        roots = [[rule] for rule in sorted(stuck & rules.keys()) if _needs_itself(grammar, rule)]
        roots = roots or [
            sorted(part)
            for part in components(needs, sorted(stuck))
            if set().union(*(needs[symbol] for symbol in part)) <= set(part)
        ]
        if not roots:
            break
        given = sound.union(*roots)
        sound = {*given, *deriving(grammar, range(len(grammar.bodies)), given)}
        users = defaultdict(list)
        for symbol in sorted(stuck & sound - given):
            for needed in needs[symbol]:
                users[needed].append(symbol)
        for root in roots:
            mended = reachable(root, lambda symbol: users.pop(symbol, ()))  # noqa: B023
            own = list(dict.fromkeys(map(grammar.owner, root)))
            others = [rules[s] for s in mended if s in rules and s not in given]
            given.update(mended)
            others = [name for name in others if name not in own]
            causes.append(UnproductiveCause(own, others, bool(needs[root[0]])))
    return causes


def _needs_itself(grammar: Grammar, rule: SymbolId) -> bool:
    productions = grammar.productions_of[rule]
    return bool(productions) and all(rule in grammar.bodies[p] for p in productions)
