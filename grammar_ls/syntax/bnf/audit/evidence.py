"""What the whole file shows about its author's habits, and what the audits have in common."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from grammar_ls.syntax.bnf.patterns import ELLIPSIS, WORD
from grammar_ls.syntax.bnf.raw_rules import OPTIONAL, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText

Alternative = list[Lexeme]

NOTATION = "This was read as a terminal: {}. If it has another meaning, rewrite the rule."
OPERATOR = "This was read as an EBNF operator, but may mean something else here: {}."
SHOWN_WORDS = 4


class Suspect(NamedTuple):
    token: Lexeme
    message: str
    """With `{}` for the text."""


def touches(alternative: Alternative, at: int) -> bool:
    """No space stands before the token."""
    return 0 < at < len(alternative) and alternative[at - 1].end == alternative[at].start


def phrase(tokens: list[Lexeme]) -> Lexeme:
    """One token for all, which shows the first few."""
    words = [token.text for token in tokens if token.text != ","]
    text = (", " if len(words) < len(tokens) else " ").join(words[:SHOWN_WORDS])
    return Lexeme(LexemeKind.WORD, text, tokens[0].start, tokens[-1].end)


def head_of(rule: RawRule) -> Lexeme:
    return Lexeme(LexemeKind.WORD, rule.key, *rule.name_span)


def is_beside_empty(alternative: Alternative, at: int) -> bool:
    """Nobody writes `ε` in a sequence, so the `,` of `a A , ε` is a bar."""
    return any(token.kind is LexemeKind.EMPTY for token in alternative[max(at - 1, 0) : at + 2])


class Evidence:
    """Each fact is worked out only if a doubtful token asks for it."""

    def __init__(self, rules: list[RawRule], source: GrammarText) -> None:
        self.rules = rules
        self.source = source
        self.names = source.names
        self.conventions = source.conventions

    def tokens(self) -> Iterator[Lexeme]:
        return (token for rule in self.rules for token in rule.tokens)

    def quotes(self, mark: str) -> bool:
        return any(self.roles[f"{quote}{mark}{quote}", LexemeKind.STRING] for quote in "\"'")

    @cached_property
    def roles(self) -> Counter[tuple[str, str]]:
        """How often each text has each kind."""
        return Counter((token.text, token.kind) for token in self.tokens())

    @cached_property
    def kinds(self) -> set[str]:
        return {kind for _, kind in self.roles}

    @cached_property
    def heads(self) -> Counter[str]:
        return Counter(rule.key for rule in self.rules)

    @cached_property
    def quotes_most_marks(self) -> bool:
        if not re.search("[\"']", self.source.code):
            return False
        marks = Counter(kind for text, kind in self.roles if not WORD.search(text))
        return marks[LexemeKind.STRING] > 2 * marks[LexemeKind.MARK]

    @cached_property
    def string_quotes(self) -> set[str]:
        return {text[0] for text, kind in self.roles if kind is LexemeKind.STRING}

    @cached_property
    def joins_with_plus(self) -> bool:
        """Every sequence has a `+`, in several rules, as if that stood between any two symbols."""
        keys = set()
        for rule in self.rules:
            for alternative in rule.alternatives():
                if any(token.text == "+" for token in alternative[1:-1]):
                    keys.add(rule.key)
                elif sum(token.kind is LexemeKind.WORD for token in alternative) > 1:
                    return False
        return len(keys) > 2

    @cached_property
    def has_spaced_names(self) -> bool:
        return any(" " in key for key in self.source.bare_names)

    @cached_property
    def ellipses(self) -> int:
        """How often `...` repeats something."""
        postfixes = (token for token in self.tokens() if token.kind is LexemeKind.POSTFIX)
        return sum(bool(ELLIPSIS.match(token.text)) for token in postfixes)

    @cached_property
    def last_marks(self) -> Counter[str]:
        return Counter(rule.tokens[-1].text for rule in self.rules if rule.tokens)

    @cached_property
    def letters(self) -> set[str]:
        """The bare terminals of one letter or digit."""
        return {text for text, kind in self.roles if kind is LexemeKind.WORD and len(text) == 1}

    @cached_property
    def has_logic(self) -> bool:
        return "&&" in self.source.code

    @cached_property
    def has_choices(self) -> bool:
        return len(self.heads) < len(self.rules) or any(
            token.kind is LexemeKind.BAR or token.counts for token in self.tokens()
        )

    @cached_property
    def has_options(self) -> bool:
        return any(token.counts == OPTIONAL for token in self.tokens())

    @cached_property
    def blank_alternatives(self) -> int:
        """How many rules say "empty" with nothing at all."""
        return sum([] in rule.alternatives() for rule in self.rules)

    @cached_property
    def keywords(self) -> set[str]:
        """The `if` of `<if> ::= if ...` is no rule whose brackets were forgotten."""
        return {
            rule.key
            for rule in self.rules
            for alternative in rule.alternatives()
            if alternative and alternative[0].text == rule.key
        }

    @cached_property
    def ends_all(self) -> str:
        """A `;`, if one ends every alternative of several rules."""
        alternatives = (a for rule in self.rules for a in rule.alternatives())
        is_everywhere = all(a and a[-1].text == ";" for a in alternatives)
        return ";" * (is_everywhere and len(self.names) > 1 and "|" in self.source.code)
