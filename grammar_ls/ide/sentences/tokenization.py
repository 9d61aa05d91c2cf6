"""The ways to cut the text of a sentence into symbols, most likely first."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import bit_set
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.lookalikes import PLAIN_MARKS
from grammar_ls.grammar.model import END, Grammar, TokenSet
from grammar_ls.ide.sentences.pattern_tokenization import cut_for_earley, cut_for_table
from grammar_ls.ide.sentences.vocabulary import (
    UNKNOWN,
    TextMatch,
    Vocabulary,
    Word,
    is_character_level,
    unknown_word,
)
from grammar_ls.parsing.parsers.earley import ANYWHERE, Chart, Earley, RuleLimits
from grammar_ls.regular.scanning.pattern_tokens import PatternScanner
from grammar_ls.regular.scanning.scanner import Scanner
from grammar_ls.syntax.expressions import Pattern

_SPACES_NOTE = "Spaces were taken to separate terminals, not as characters of the text."
_NOT_SKIPPED_NOTE = (
    "Spaces were taken to separate terminals. Lark itself skips only what `%ignore` names."
)


class Tokenization(NamedTuple):
    words: list[Word]
    note: str = ""


class SentenceTokenizer:
    """Cuts and parses sentences for one form of one grammar. May raise BudgetSpentError."""

    def __init__(self, grammar: Grammar, sets: Sets, useful: Sets) -> None:
        """`useful` leaves out the productions that take part in no sentence."""
        self.grammar = grammar
        self._sets, self._useful = sets, useful
        self._vocabulary = Vocabulary(grammar)
        self._is_character_level = is_character_level(grammar)

    def parse(self, words: list[Word], budget: Budget, limits: RuleLimits = ANYWHERE) -> Chart:
        parser = self._form_parser if self.is_form(words) else self._parser
        return parser.parse([word.symbol for word in words], budget, limits)

    def is_form(self, words: list[Word]) -> bool:
        return any(word.symbol > self.grammar.accept for word in words)

    @cached_property
    def plain_marks(self) -> dict[str, str]:
        """For a mark such as `（`, the plain one that is meant. Real text is taken as it is."""
        if self._is_character_level or self.has_scanner:
            return {}
        known = self._vocabulary.has_character
        return {
            typed: plain
            for typed, plain in PLAIN_MARKS.items()
            if known(plain) and not known(typed) and not plain.isspace()
        }

    def tokenizations(
        self, text: str, budget: Budget, table: LrTable | None = None
    ) -> Iterator[Tokenization]:
        """`table` is given if the scanner goes by the states of that table's parser."""
        vocabulary = self._vocabulary
        words = vocabulary.words(text, split=False)
        known = all(word.symbol != UNKNOWN for word in words)
        terminals = known and not self.is_form(words)
        if self._is_character_level:
            yield Tokenization(self._characters(text, budget, spaced=False))
            if known and self._are_spelled_out(text, words):
                yield Tokenization(words)
        elif self.grammar.tree.traits.tokens_are_patterns:
            yield from self._by_patterns(text, words if known else [], budget, table)
        elif self.has_scanner:
            if terminals:
                yield Tokenization(words)
            # `NUMBER` means that token, although a scanner would take it for a name.
            if not terminals or not self._names_a_token(text, words):
                yield Tokenization(self._scanned(text, budget))
            if known and not terminals:
                yield Tokenization(words)
        elif self.grammar.tree.traits.describes_text:
            note = _SPACES_NOTE if vocabulary.spells_out_space and len(words) > 1 else ""
            if terminals and not vocabulary.spells_out_space:
                yield Tokenization(words)
            if vocabulary.matches_space:
                yield Tokenization(self._characters(text, budget, spaced=False))
            if terminals:
                yield Tokenization(words, note)
            yield Tokenization(self._characters(text, budget, spaced=True), note)
            if not terminals:
                yield Tokenization(vocabulary.words(text, split=True), note)
        else:
            yield Tokenization(vocabulary.words(text, split=True))

    def _by_patterns(
        self, text: str, words: list[Word], budget: Budget, table: LrTable | None
    ) -> Iterator[Tokenization]:
        """Lark's cut. `words` count only if the sentence is plainly not meant as real text."""
        scanner = self._pattern_scanner
        names_tokens = not self.is_form(words) and self._names_a_token(text, words)
        if names_tokens:
            yield Tokenization(words)
        if table:
            yield Tokenization(cut_for_table(scanner, table, text, budget))
        else:
            yield Tokenization(cut_for_earley(scanner, self._parser, text, budget))
        if words and not names_tokens:
            if any(
                text[slice(*w.span)] == self.grammar.name(w.symbol) for w in words
            ) or self.is_form(words):
                yield Tokenization(words)
            elif len(words) > 1 and not scanner.skips(" ", budget):
                yield Tokenization(words, _NOT_SKIPPED_NOTE)

    def _names_a_token(self, text: str, words: list[Word]) -> bool:
        return any(text[slice(*word.span)] in self.grammar.token_symbols for word in words)

    def _are_spelled_out(self, text: str, words: list[Word]) -> bool:
        """Whether the words are the grammar's own spellings, rather than text that looks alike."""
        spelled = [text[slice(*word.span)] == self.grammar.name(word.symbol) for word in words]
        if self.is_form(words) or not words:
            return True
        return all(spelled) and (len(words) > 1 or not self._vocabulary.terminals_at(text, 0))

    def _characters(self, text: str, budget: Budget, spaced: bool) -> list[Word]:
        """The text cut into terminals. They may overlap, so the parser picks those that fit."""
        budget.spend(len(text))
        # With `spaced`, each place in the lattice is the first character after some white space.
        solid = [len(text)] * (len(text) + 1)
        for at in reversed(range(len(text))):
            solid[at] = solid[at + 1] if spaced and text[at].isspace() else at
        first = solid[0]
        matches = [self._vocabulary.terminals_at(text, n) for n in range(len(text))]
        lattice = [[(symbol, solid[end] - first) for symbol, end in own] for own in matches[first:]]
        chart = Chart(self._parser, lattice, budget)
        places = [(leaf.symbol, leaf.at + first) for leaf in chart.path()]
        words = [
            Word(symbol, (at, next(end for s, end in matches[at] if s == symbol)))
            for symbol, at in places
            if at < len(text)
        ]
        if (stop := chart.reached + first) < len(text):
            symbol, end = (matches[stop] or [TextMatch(UNKNOWN, stop + 1)])[0]
            words.append(Word(symbol, (stop, end)))
        return words

    def _scanned(self, text: str, budget: Budget) -> list[Word]:
        scan = self._scanner.scan(text, budget)
        words = [
            Word(UNKNOWN if token.terminal is None else token.terminal, token.span)
            for token in scan.tokens
            if token.text
        ]
        if (at := scan.stuck_at) is not None:
            words.append(unknown_word(text, at))
        return words

    @cached_property
    def has_scanner(self) -> bool:
        tree, terminals = self.grammar.tree, self.grammar.terminals
        lexical = any(rule.lexical for rule in (*tree.rules, *tree.imported))
        return lexical or bool(tree.skipped) or any(type(t.node) is Pattern for t in terminals)

    @cached_property
    def _scanner(self) -> Scanner:
        return Scanner(self.grammar)

    @cached_property
    def _pattern_scanner(self) -> PatternScanner:
        return PatternScanner(self._sets)

    @cached_property
    def end_symbols(self) -> TokenSet:
        """The end marker, and tokens such as `EOF`, which need not be typed."""
        tree, tokens = self.grammar.tree, self.grammar.token_symbols
        names = (*tree.end_tokens, *tree.traits.usual_end_tokens)
        found = [END, *(tokens[name] for name in names if name in tokens)]
        if self.has_scanner and tree.traits.has_rex_tokens:
            with suppress(BudgetSpentError):
                found += [token.terminal or END for token in self._scanner.scan("").tokens]
        return bit_set(found)

    @cached_property
    def _parser(self) -> Earley:
        return Earley(self._useful, self.end_symbols)

    @cached_property
    def _form_parser(self) -> Earley:
        return Earley(self._sets, self.end_symbols)
