"""Scans as Lark does: each token is one Python pattern, which takes its first match.

Its Earley parser follows every token that matches (the *dynamic* lexer). Its LALR parser takes the
first that matches, out of those that its state allows (the *contextual* lexer).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from grammar_ls.analysis.sets import Sets
from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import END, SymbolId, Terminal, TokenSet
from grammar_ls.regular.expressions.patterns import PatternError
from grammar_ls.regular.scanning.backtracking import Backtracker, backtracker
from grammar_ls.regular.scanning.scanner import SCANNER_STEPS
from grammar_ls.syntax.dialects.lark.terminals import TerminalPattern, TerminalPatterns
from grammar_ls.syntax.expressions import Name, Span


class Match(NamedTuple):
    terminal: SymbolId
    span: Span


@dataclass(frozen=True, eq=False)
class _PatternToken:
    name: str
    terminal: SymbolId
    """END if no parser rule has it."""
    pattern: TerminalPattern
    priority: int
    is_skipped: bool
    matcher: Backtracker | None
    """None for a plain string."""

    def end(self, text: str, at: int, budget: Budget) -> int | None:
        """Where its match at the offset ends. An empty match is none."""
        if self.matcher:
            end = self.matcher.end_of_match(text, at, budget)
            return None if end == at else end
        budget.spend()
        return at + len(self.pattern.value) if text.startswith(self.pattern.value, at) else None


class _Contenders(NamedTuple):
    """The tokens of one state of the LALR parser."""

    in_order: list[_PatternToken]
    keywords: dict[_PatternToken, list[_PatternToken]]
    """For a pattern, the strings that it matches too. They take its place when the text is one."""


class PatternScanner:
    """The scanner of one form of one grammar. May raise `BudgetSpentError`."""

    def __init__(self, sets: Sets) -> None:
        self._sets = sets
        self._tokens = sorted(self._found(), key=_rank)
        self._skipped = [token for token in self._tokens if token.is_skipped]
        self._contenders: dict[TokenSet, _Contenders] = {}
        self._followers: dict[SymbolId, TokenSet] = {}

    def _found(self) -> Iterator[_PatternToken]:
        grammar = self._sets.grammar
        tree = grammar.tree
        rules = (*tree.imported, *tree.rules)
        patterns = TerminalPatterns(rules, Budget(SCANNER_STEPS, "the scanner"))
        priorities = {rule.name: rule.priority for rule in reversed(rules)}
        skipped = {node.name for node in tree.skipped if isinstance(node, Name)}
        skipped_patterns = set(filter(None, map(patterns.of, tree.skipped)))
        for number, terminal in list(enumerate(grammar.terminals))[1:]:
            name, pattern = terminal.token or "", _pattern_of(terminal, patterns)
            # What has no name is the same terminal as an equal one after `%ignore`.
            is_skipped = name in skipped if name else pattern in skipped_patterns
            facts = (number, priorities.get(name, 0), is_skipped)
            # Lark names a keyword by its capitals, and names break the last tie.
            known_as = name or (terminal.text or "__ANON").upper()
            yield _token(known_as, pattern, name or terminal.spelling, *facts)
        for node in tree.skipped:
            name = node.name if isinstance(node, Name) else "__IGNORE"
            if name not in grammar.token_symbols:
                yield _token(name, patterns.of(node), name, END, priorities.get(name, 0), True)

    def skips(self, text: str, budget: Budget) -> bool:
        return len(text) in self._past_skipped(text, 0, budget)

    def every_match(self, text: str, budget: Budget) -> list[dict[tuple[SymbolId, int], Span]]:
        """For each offset, the terminals that may come next and the offset after each.

        Skipped text is taken along, before a token and at the end. The spans are without it.
        """
        lattice: list[dict[tuple[SymbolId, int], Span]] = [{} for _ in text]
        expected = {0: self._sets.first[self._sets.grammar.start]}
        for at, edges in enumerate(lattice):
            if at not in expected:
                continue
            tokens = [t for t in self._tokens if t.terminal and expected[at] >> t.terminal & 1]
            for start in self._past_skipped(text, at, budget):
                for token in tokens:
                    if end := token.end(text, start, budget):
                        edges.setdefault((token.terminal, end), (start, end))
                        expected[end] = expected.get(end, 0) | self._after(token.terminal)
                        if len(text) in self._past_skipped(text, end, budget):
                            edges.setdefault((token.terminal, len(text)), (start, end))
        return lattice

    def _after(self, terminal: SymbolId) -> TokenSet:
        if terminal not in self._followers:
            self._followers[terminal] = self._sets.follow_of_terminal(terminal)
        return self._followers[terminal]

    def _past_skipped(self, text: str, at: int, budget: Budget) -> list[int]:
        def ends(start: int) -> Iterator[int]:
            return filter(None, (token.end(text, start, budget) for token in self._skipped))

        return reachable([at], ends)

    def first_match(self, text: str, at: int, expected: TokenSet, budget: Budget) -> Match:
        """The next token that is not skipped. Where there is none, END with an empty span."""
        in_order, keywords = self._contenders_for(expected, budget)
        while at < len(text):
            matches = ((token, token.end(text, at, budget)) for token in in_order)
            if not (found := next(((token, end) for token, end in matches if end), None)):
                break
            token, end = found
            if not token.is_skipped:
                own = (k for k in keywords.get(token, ()) if k.end(text, at, budget) == end)
                return Match(next(own, token).terminal, (at, end))
            at = end
        return Match(END, (at, at))

    def _contenders_for(self, expected: TokenSet, budget: Budget) -> _Contenders:
        if expected not in self._contenders:
            tokens = [t for t in self._tokens if t.is_skipped or expected >> t.terminal & 1]
            strings = [token for token in tokens if token.pattern.is_string]
            keywords = {
                token: [
                    string
                    for string in strings
                    if string.priority == token.priority
                    and token.end(string.pattern.value, 0, budget) == len(string.pattern.value)
                ]
                for token in tokens
                if not token.pattern.is_string
            }
            covered = {
                string
                for token, own in keywords.items()
                for string in own
                if set(string.pattern.flags) <= set(token.pattern.flags)
            }
            in_order = [token for token in tokens if token not in covered]
            self._contenders[expected] = _Contenders(in_order, keywords)
        return self._contenders[expected]


def _pattern_of(terminal: Terminal, patterns: TerminalPatterns) -> TerminalPattern | None:
    if terminal.token:
        return patterns.by_name.get(terminal.token)
    if terminal.ranges is None or (terminal.text and terminal.ignores_case):
        return patterns.of(terminal.node) if terminal.node else None
    # It may be only a block of the class that was written.
    if charsets.size(terminal.ranges) == 1:
        return TerminalPattern(chr(terminal.ranges[0][0]), is_string=True)
    return TerminalPattern(charsets.as_class(terminal.ranges))


def _token(
    name: str,
    pattern: TerminalPattern | None,
    spelling: str,
    terminal: SymbolId,
    priority: int,
    is_skipped: bool,
) -> _PatternToken:
    """A token with no pattern that Python reads, such as a declared one, matches its spelling."""
    matcher = None
    try:
        if pattern and (pattern.flags or not pattern.is_string):
            matcher = backtracker(pattern.regex)
    except PatternError:
        pattern = None
    pattern = pattern or TerminalPattern(spelling, is_string=True)
    return _PatternToken(name, terminal, pattern, priority, is_skipped, matcher)


def _rank(token: _PatternToken) -> tuple[int, int, int, str]:
    return -token.priority, -token.pattern.widths[1], -token.pattern.length, token.name
