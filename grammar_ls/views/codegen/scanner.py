"""The terminals of a generated parser: what its code calls them, and how it finds them in text."""

import re
from collections import Counter
from typing import NamedTuple

from grammar_ls.analysis.sets import Sets
from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.charsets import Ranges
from grammar_ls.grammar.model import SymbolId, Terminal
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.ide.sentences.tokenization import SentenceTokenizer
from grammar_ls.ide.sentences.vocabulary import is_character_level
from grammar_ls.regular.scanning.lexicon import Lexicon, Origin, TokenKind, asks_the_parser
from grammar_ls.regular.scanning.matcher import Matcher
from grammar_ls.views.render.symbols import SymbolNames

_SCANNER_STEPS = 1_000_000
_MOST_STATES = 300
_SPACES = charsets.of_characters(" \t\r\n")


class TokenPattern(NamedTuple):
    """How the generated scanner recognises one token."""

    terminal: SymbolId | None
    name: str
    is_skipped: bool
    initials: Ranges
    pattern: str = ""
    """A regular expression that matches in one way only."""
    states: tuple[tuple[bool, dict[str, int]], ...] = ()
    """A DFA where there is no `pattern`: whether each state accepts, and its moves by class."""


class _NotScannableError(Exception):
    """A token needs more than the generated scanner has. The message names the token."""


class ScannerPlan:
    """All that the template needs to write the scanner."""

    def __init__(self, sets: Sets) -> None:
        self._grammar = grammar = sets.grammar
        tokenizer, tree = SentenceTokenizer(grammar, sets, sets), grammar.tree
        self.ends = tokenizer.end_symbols
        spellings = SymbolNames(grammar, "").names
        taken = set(spellings)
        texts = Counter(_text(terminal) for terminal in grammar.terminals)
        self.kinds = [
            _text(t) if texts[_text(t)] == 1 and _text(t) not in taken else own
            for t, own in zip(grammar.terminals, spellings, strict=False)
        ]
        self.patterns = [
            _as_written(number, self.kinds[number], terminal)
            for number, terminal in enumerate(grammar.terminals)
            if not self.ends >> number & 1
        ]
        self.end_names = [name for name, t in grammar.token_symbols.items() if self.ends >> t & 1]
        is_text = is_character_level(grammar)
        self.skips_space = not is_text
        self.is_contextual = is_text or tree.traits.describes_text
        self.lexical: list[TokenPattern] = []
        """The file's own tokens, in the order in which they win a tie."""
        self.token_names = list(grammar.token_symbols)
        self.obstacle = ""
        if tokenizer.has_scanner and not is_text:
            self.is_contextual = asks_the_parser(tree)
            try:
                self.lexical = self._scanned()
            except (_NotScannableError, BudgetSpentError) as error:
                self.obstacle = f"{error} is more than this scanner can do"
        self.scanner_skips_space = not tree.skipped
        self._initials: dict[SymbolId | None, Ranges] = {}
        for found in (*self.patterns, *self.lexical):
            known = self._initials.get(found.terminal, ())
            self._initials[found.terminal] = charsets.normalized(known + found.initials)

    def compete(self, terminal: SymbolId, rival: SymbolId) -> bool:
        """Whether the rival may match where a parser that asks for the terminal would look."""
        own, other = self._initials.get(terminal, ()), self._initials.get(rival, ())
        is_space = self.skips_space and charsets.intersection(other, _SPACES)
        return self.is_contextual and bool(is_space or charsets.intersection(own, other))

    def _scanned(self) -> list[TokenPattern]:
        grammar, budget = self._grammar, Budget(_SCANNER_STEPS, "the size of the tokens")
        lexicon = Lexicon(RuleTable(grammar.tree), grammar.terminals, budget)
        found = []
        for kind in lexicon.kinds:
            if kind.terminal is not None and self.ends >> kind.terminal & 1:
                continue
            is_plain = all(command in ("skip", "channel") for command, _ in kind.commands)
            is_exact = lexicon.is_exact(kind) or kind.origin is Origin.NAME
            if kind.mode or kind.native or not is_plain or not is_exact:
                raise _NotScannableError(f"the token {kind.name}")
            name = kind.name if kind.terminal is None else self.kinds[kind.terminal]
            found.append(
                _as_automaton(kind, name, Matcher([kind.term], lexicon.rules, budget), budget)
            )
        return found


def _text(terminal: Terminal) -> str:
    return terminal.text or terminal.token or terminal.spelling


def _as_written(number: int, name: str, terminal: Terminal) -> TokenPattern:
    if terminal.ranges and not terminal.token:
        return TokenPattern(number, name, False, terminal.ranges, _class(terminal.ranges))
    texts = sorted({_text(terminal), terminal.token or _text(terminal)}, key=lambda t: (-len(t), t))
    pattern = "|".join(map(re.escape, texts))
    initials = charsets.normalized(r for text in texts for r in charsets.either_case(text[0]))
    return TokenPattern(
        number, name, False, initials, f"(?i){pattern}" if terminal.ignores_case else pattern
    )


def _as_automaton(kind: TokenKind, name: str, matcher: Matcher, budget: Budget) -> TokenPattern:
    situations = [matcher.start((0,), budget)]
    rows: list[dict[int, Ranges]] = []
    for situation in situations:
        rows.append({})
        for letters in matcher.choices(situation, budget):
            after = matcher.step(situation, letters[0][0], budget)
            if after.threads or after.matched:
                situations += [after] * (after not in situations)
                target = situations.index(after)
                rows[-1][target] = charsets.normalized(rows[-1].get(target, ()) + letters)
        if len(situations) > _MOST_STATES:
            raise _NotScannableError(f"the token {kind.name}")
    initials = charsets.normalized(r for letters in rows[0].values() for r in letters)
    found = TokenPattern(kind.terminal, name, kind.is_skipped, initials)
    accepts = [bool(situation.matched) for situation in situations]
    if pattern := _chain_pattern(rows, accepts):
        return found._replace(pattern=pattern)
    moves = [{_class(letters): target for target, letters in row.items()} for row in rows]
    return found._replace(states=tuple(zip(accepts, moves, strict=True)))


def _chain_pattern(rows: list[dict[int, Ranges]], accepts: list[bool]) -> str:
    """A regular expression for a DFA that is a chain with loops and accepts only at its end."""
    if any(accepts[:-1]) or not accepts[-1]:
        return ""
    pattern = ""
    for state, row in enumerate(rows):
        if row.keys() - {state, state + 1}:
            return ""
        if state in row:
            pattern += (
                "+" if state and row[state] == rows[state - 1][state] else _class(row[state]) + "*"
            )
        if state + 1 in row:
            pattern += _class(row[state + 1])
    return pattern


def _class(ranges: Ranges) -> str:
    if charsets.size(ranges) == 1:
        return re.escape(chr(ranges[0][0]))
    # Python warns of doubled marks such as && in a class.
    return re.sub(r"[&~|]", r"\\\g<0>", charsets.as_class(ranges))
