"""Tokens of the token layer that match the same text. No scanner settles their conflicts."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from grammar_ls.base.bits import lowest, members
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import END, Grammar, SymbolId, TokenSet
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.regular.scanning.lexicon import Lexicon, Origin
from grammar_ls.regular.scanning.overlaps import shared_texts
from grammar_ls.syntax.expressions import Name

_STEPS = 300_000


class Lookalikes(NamedTuple):
    """Two terminals that match one text, and that can both come next somewhere."""

    names: tuple[str, str]
    text: str
    """Empty if the rules are the same, but use a name that has no rule."""
    deciding_rules: frozenset[str]
    """The rules in which a top-down parser must choose between them."""
    sides: tuple[frozenset[str], frozenset[str]]
    """For each, the rules that spell it or use it."""

    def may_cause(self, conflict: Diagnostic) -> bool:
        if conflict.code is Code.LL1_CONFLICT:
            return conflict.rules[0] in self.deciding_rules
        one, other = (side.intersection(conflict.rules) for side in self.sides)
        return conflict.code is Code.LR_CONFLICT and bool(one and other) and len(one | other) > 1


def lookalikes(layered: Snapshot) -> list[Lookalikes]:
    """The pairs in a snapshot whose token layer is marked. May raise `BudgetSpentError`."""
    grammar, sets = layered.analysis.top_down, layered.analysis.ll1_sets
    # All the characters that one token matches are one rival of it.
    pairs: dict[tuple[SymbolId, SymbolId], tuple[TokenSet, SymbolId, str]] = {}
    for one, other, text in _overlaps(layered):
        key = (one if grammar.terminals[one].token else END, other)
        earlier, _, known_text = pairs.get(key, (0, other, ""))
        pairs[key] = earlier | 1 << one, other, known_text or text
    if not pairs:
        return []
    follows = map(sets.follow_of_terminal, range(1, grammar.terminal_count))
    contexts = {sets.first[grammar.start], *follows}
    decisions = [
        (grammar.owner(head), list(map(sets.select, sets.productions_of[head])))
        for head in grammar.nonterminals
        if len(sets.productions_of[head]) > 1
    ]
    return [
        Lookalikes(
            (_name(layered, lowest(ones)), grammar.name(other)),
            text,
            frozenset(rule for rule, selects in decisions if _are_rivals(ones, other, selects)),
            (_side(layered, ones, 1 << other), _side(layered, 1 << other, ones)),
        )
        for ones, other, text in pairs.values()
        if any(context & ones and context >> other & 1 for context in contexts)
    ]


def _overlaps(layered: Snapshot) -> Iterator[tuple[SymbolId, SymbolId, str]]:
    """Two terminals, of which the second is a token, and a text that both match."""
    table, terminals = layered.analysis.forms.table, layered.analysis.top_down.terminals
    budget = Budget(_STEPS, "the comparison of tokens")
    lexicon = Lexicon(table, terminals, budget)
    ruled = [kind for kind in lexicon.kinds if kind.rule and kind.origin is not Origin.NAME]
    for one, other in combinations(ruled, 2):
        if one.terminal and other.terminal:
            shapes = ([rule.shape for rule in table.by_name[kind.name]] for kind in (one, other))
            if next(shapes) == next(shapes):
                yield one.terminal, other.terminal, ""
    # Every scanner prefers a keyword to a name. So of the literals only characters take part, and
    # of the letters only those that a rule lists.
    rivals = tuple(
        number
        for number, kind in enumerate(lexicon.kinds)
        if kind.terminal and lexicon.is_exact(kind)
        if kind.rule or _is_no_keyword(layered, kind.terminal)
    )
    for (one, other), text in shared_texts(lexicon, rivals, budget).items():
        if one.terminal and other.terminal and other.rule:
            yield one.terminal, other.terminal, text


def _is_no_keyword(layered: Snapshot, symbol: SymbolId) -> bool:
    terminal = layered.analysis.top_down.terminals[symbol]
    is_letter = bool(terminal.text and terminal.text.isalpha())
    return bool(terminal.ranges) and (not is_letter or bool(_listing_rule(layered, symbol)))


def _are_rivals(ones: TokenSet, other: SymbolId, selects: list[TokenSet]) -> bool:
    first = {n for n, own in enumerate(selects) if own & ones}
    second = first and {n for n, own in enumerate(selects) if own >> other & 1}
    return bool(second) and len(first | second) > 1


def _users(grammar: Grammar, terminal: SymbolId) -> list[str]:
    return [grammar.owner(grammar.heads[p]) for p, _ in grammar.occurrences[terminal]]


def _listing_rule(layered: Snapshot, terminal: SymbolId) -> str | None:
    """A rule such as `digit`, which is only a list of characters, and holds this one."""
    grammar, table = layered.analysis.top_down, layered.analysis.forms.table
    return next((name for name in _users(grammar, terminal) if table.characters(Name(name))), None)


def _name(layered: Snapshot, symbol: SymbolId) -> str:
    terminal = layered.analysis.top_down.terminals[symbol]
    return terminal.token or _listing_rule(layered, symbol) or terminal.spelling


def _side(layered: Snapshot, terminals: TokenSet, rivals: TokenSet) -> frozenset[str]:
    grammar, table = layered.analysis.top_down, layered.analysis.forms.table
    names = list(table.by_name)

    def spelling(symbols: TokenSet) -> set[str]:
        tokens = (grammar.terminals[symbol].token for symbol in members(symbols))
        roots = [table.places[token] for token in tokens if token]
        return {names[place] for place in reachable(roots, table.uses.__getitem__)}

    users = (user for terminal in members(terminals) for user in _users(grammar, terminal))
    return frozenset({*grammar.names(terminals), *users, *spelling(terminals) - spelling(rivals)})
