"""Cuts real text into the terminals of a grammar.

The longest match wins; then the higher priority, then a literal, then the earlier rule. What the
file says to skip is skipped; if it says nothing, so is white space at which no token starts.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import Grammar, SymbolId, TokenSet
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.regular.expressions.terms import END_OF_TEXT
from grammar_ls.regular.scanning.lexicon import Lexicon, TokenKind, asks_the_parser
from grammar_ls.syntax.expressions import Span

SCANNER_STEPS = 3_000_000
_ANY_TERMINAL: TokenSet = -1


class Token(NamedTuple):
    text: str
    """Empty only for a token that stands for the end of the text, such as `EOF`."""
    span: Span
    terminal: SymbolId | None
    """None for a token that no parser rule names."""
    name: str


@dataclass(frozen=True)
class Scan:
    tokens: list[Token]
    stuck_at: int | None = None
    """The offset at which no token matches. `tokens` has those before it."""


class Scanner:
    """The scanner of one grammar. Building and scanning may raise `BudgetSpentError`."""

    def __init__(self, grammar: Grammar) -> None:
        """`grammar` is the top-down or the bottom-up form."""
        self._grammar = grammar
        tree, table = grammar.tree, RuleTable(grammar.tree)
        budget = Budget(SCANNER_STEPS, "the scanner")
        has_parser = table.lexical.isdisjoint(grammar.rule_symbols)
        self._lexicon = Lexicon(table, grammar.terminals, budget, with_rules=has_parser)
        self._kinds = kinds = self._lexicon.kinds
        self._skips_space = (
            has_parser and not tree.skipped and not tree.traits.strings_are_characters
        )
        self._asks_the_parser = asks_the_parser(tree)
        self._followers: dict[SymbolId, TokenSet] = {}
        self._natives = [(n, kind.native) for n, kind in enumerate(kinds) if kind.native]
        self._by_mode = self._lexicon.numbers_by_mode(lambda _: True)

    def scan(self, text: str, budget: Budget | None = None) -> Scan:
        budget = budget or Budget(SCANNER_STEPS, "scanning the text")
        tokens: list[Token] = []
        modes = [""]
        start = at = 0
        while at < len(text):
            matches = self._matches(modes[-1], text, at, budget)
            found = self._longest(matches, self._expected_after(tokens))
            if not found and self._skips_space and text[at].isspace():
                start = at = at + 1
                continue
            # A token that cannot come here makes a better error than "no token matches".
            if not (found := found or self._longest(matches, _ANY_TERMINAL)):
                return Scan(tokens, at)
            at, kind = found
            _change_mode(modes, kind)
            if ("more", "") in kind.commands:
                continue
            if not kind.is_skipped:
                tokens.append(self._token(kind, text, (start, at)))
            start = at
        if start < at:
            return Scan(tokens, start)
        if (end := self._end_terminal) is not None:
            tokens.append(Token("", (at, at), end, self._grammar.name(end)))
        return Scan(tokens)

    def _matches(
        self, mode: str, text: str, at: int, budget: Budget
    ) -> list[tuple[int, tuple[int, ...]]]:
        matches = self._lexicon.matcher.matches(self._by_mode.get(mode, ()), text, at, budget)
        for number, pattern in self._natives:
            if (end := pattern.end_of_match(text, at, budget) or at) > at:
                by_end = dict(matches)
                by_end[end] = tuple(sorted((*by_end.get(end, ()), number)))
                matches = sorted(by_end.items())
        return matches

    def _longest(
        self, matches: list[tuple[int, tuple[int, ...]]], expected: TokenSet
    ) -> tuple[int, TokenKind] | None:
        for end, numbers in reversed(matches):
            for number in numbers:
                if self._kinds[number].is_among(expected):
                    return end, self._kinds[number]
        return None

    def _expected_after(self, tokens: list[Token]) -> TokenSet:
        if not self._asks_the_parser:
            return _ANY_TERMINAL
        if not tokens:
            return self._sets.first[self._grammar.start]
        if (last := tokens[-1].terminal) is None:
            return _ANY_TERMINAL
        if last not in self._followers:
            self._followers[last] = self._sets.follow_of_terminal(last)
        return self._followers[last]

    def _token(self, kind: TokenKind, text: str, span: Span) -> Token:
        name, terminal = kind.name, kind.terminal
        for command, argument in kind.commands:
            if command == "type":
                name, terminal = argument, self._grammar.token_symbols.get(argument)
        return Token(text[span[0] : span[1]], span, terminal, name)

    @cached_property
    def _sets(self) -> Sets:
        return Sets(self._grammar)

    @cached_property
    def _end_terminal(self) -> SymbolId | None:
        """The terminal for the end of the text, if the start symbol reaches one."""
        grammar, terms = self._grammar, self._lexicon.terms
        for name, terminal in grammar.token_symbols.items():
            stands_for_end = name in grammar.tree.end_tokens or (
                name in terms.table.lexical and terms.body(name) == END_OF_TEXT
            )
            heads = (grammar.heads[production] for production, _ in grammar.occurrences[terminal])
            if stands_for_end and any(head in self._sets.reachable for head in heads):
                return terminal
        return None


def _change_mode(modes: list[str], kind: TokenKind) -> None:
    for command, argument in kind.commands:
        mode = "" if argument == "DEFAULT_MODE" else argument
        if command == "pushMode":
            modes.append(mode)
        elif command == "mode":
            modes[-1] = mode
        elif command == "popMode" and len(modes) > 1:
            modes.pop()
