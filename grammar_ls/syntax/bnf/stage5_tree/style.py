"""The notation that a file is closest to, and how it spells things."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from grammar_ls.syntax.bnf.conventions import EBNF
from grammar_ls.syntax.bnf.raw_rules import (
    ONE_OR_MORE,
    OPTIONAL,
    ZERO_OR_MORE,
    Counts,
    Lexeme,
    LexemeKind,
    RawRule,
)
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage4_operators.ebnf import BRACKETS, CLOSERS
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.style import Affixes, Style

_KEYWORDS = frozenset({"if", "then", "else", "while", "do", "for", "return", "begin", "end"})
_COMMENTS = {"/*": "*/", "(*": "*)", "#": "", "//": "", "--": "", ";": ""}


def _commonest[T](values: Iterable[T], default: T) -> T:
    return next((value for value, _ in Counter(values).most_common(1)), default)


class Spellings:
    """The tokens of a file by kind, from which its notation and its `Style` are told."""

    def __init__(self, rules: list[RawRule], source: GrammarText) -> None:
        self.source = source
        self.text = text = source.text
        self.rules = rules
        self.conventions = source.conventions
        self.by_kind: dict[str, list[Lexeme]] = defaultdict(list)
        self.operators: dict[Counts | None, list[Affixes]] = defaultdict(list)
        for rule in rules:
            open_brackets = []
            for token in rule.tokens:
                self.by_kind[token.kind].append(token)
                if token.kind is LexemeKind.OPEN:
                    open_brackets.append(token)
                elif token.kind is LexemeKind.CLOSE and open_brackets:
                    opener = open_brackets.pop()
                    if CLOSERS[opener.text] != token.text or token.start == token.end:
                        break
                    if opener.counts not in (None, BRACKETS[opener.text]):
                        continue
                    pad = " " * (text[opener.end : opener.end + 1] == " ")
                    affixes = self._spelling(opener) + pad, pad + self._spelling(token)
                    self.operators[opener.counts].append(affixes)
                elif token.kind is LexemeKind.POSTFIX and token.text not in ("-", "opt"):
                    self.operators[token.counts].append(("", self._spelling(token)))

    def _spelling(self, token: Lexeme) -> str:
        return self.text[token.start : token.end]

    def notation(self) -> Notation:
        conventions = self.conventions
        if conventions.notation:
            return conventions.notation
        if conventions.is_angled:
            return Notation.BNF
        if not conventions.is_quoted or (
            conventions.has_textbook_arrow and not self.operators and not conventions.has_commas
        ):
            return Notation.TEXTBOOK
        if conventions.has_commas:
            return Notation.ISO
        brackets = sum(token.counts is not None for token in self.by_kind[LexemeKind.OPEN])
        postfixes = len(self.by_kind[LexemeKind.POSTFIX])
        if postfixes > brackets or (
            not brackets and conventions.arrow != "=" and conventions.terminator != "."
        ):
            return Notation.W3C
        has_sequences = any(
            left.kind in (LexemeKind.WORD, LexemeKind.STRING, LexemeKind.CLOSE)
            and right.kind in (LexemeKind.WORD, LexemeKind.STRING, LexemeKind.OPEN)
            for rule in self.rules
            for left, right in zip(rule.tokens, rule.tokens[1:], strict=False)
        )
        return (
            Notation.ISO if conventions.terminator == ";" and not has_sequences else Notation.WIRTH
        )

    def has_bare_terminals(self, notation: Notation) -> bool:
        conventions = self.conventions
        if notation is Notation.TEXTBOOK or not (conventions.is_quoted or conventions.is_angled):
            return True
        if conventions.is_angled:
            return False
        strings = self.by_kind[LexemeKind.STRING]
        if not strings and not self.by_kind[LexemeKind.SYMBOL]:
            return not conventions.terminator and conventions.notation is None
        # Some quote their punctuation, and leave their keywords bare.
        keywords = _KEYWORDS.intersection(token.text for token in self.by_kind[LexemeKind.WORD])
        quotes_words = any(len(token.text) > 3 and token.text[1:-1].isalpha() for token in strings)
        return len(keywords - self.source.names.keys()) > 1 and not quotes_words

    def style(self, notation: Notation, comment_marks: list[str]) -> Style:
        text, conventions, usual = self.text, self.conventions, TRAITS[notation].usual_style
        quotes = (string[0] for string in self._spellings(LexemeKind.STRING) if string[0] in "\"'")
        quote = _commonest(quotes, usual.quote or '"') if conventions.is_quoted else ""
        group = _commonest(self.operators.get(None, ()), usual.group)
        option = _commonest(self.operators.get(OPTIONAL, ()), usual.option)
        star = _commonest(self.operators.get(ZERO_OR_MORE, ()), usual.star)
        plus = _commonest(self.operators.get(ONE_OR_MORE, ()), usual.plus)
        if conventions.is_quoted and (option or star or plus):
            group = group or ("( ", " )")
        groups_with_braces = any(
            opener.strip() == "{" for opener, _ in self.operators.get(None, ())
        )
        if groups_with_braces and star == usual.star:
            star = star if star and not star[0] else None
        mark = _commonest((mark for mark in comment_marks if mark in _COMMENTS), usual.comment[0])
        arrows = (text[slice(*rule.arrow_span)] for rule in self.rules if not rule.error)
        bars = (
            self._spelling(t) for t in self.by_kind[LexemeKind.BAR] if t.text in ("|", "/", "!")
        )
        space = "" if conventions.is_tight else " "
        return Style(
            arrow=_commonest(arrows, conventions.arrow),
            bar=_commonest(bars, "|"),
            separator=", " if conventions.has_commas or notation is Notation.ISO else space,
            terminator=self._terminator(),
            empty=_commonest(self._spellings(LexemeKind.EMPTY), self._usual_empty(notation, quote)),
            quote=quote,
            has_escapes=conventions.has_escapes,
            name_brackets=self._name_brackets(),
            group=group,
            option=option,
            star=star,
            plus=plus,
            comment=(mark, _COMMENTS[mark]),
        )

    def _spellings(self, kind: str) -> Iterable[str]:
        return map(self._spelling, self.by_kind[kind])

    def _usual_empty(self, notation: Notation, quote: str) -> str:
        """How to write the empty string in a file that has no sign for it."""
        if notation in EBNF or not all(a for rule in self.rules for a in rule.alternatives()):
            return ""
        return quote * 2 if self.conventions.is_angled and quote else "ε"

    def _name_brackets(self) -> Affixes:
        if not self.conventions.is_angled:
            return "", ""
        angled = (r for r in self.rules if r.brackets == "<>" and not r.error and r.key[-1] != "'")
        names = (self.source.spelling(rule.name_span) for rule in angled)
        return _commonest(((name[0], name[-1]) for name in names), ("<", ">"))

    def _terminator(self) -> str:
        text, spans = self.text, [rule.terminator for rule in self.rules if rule.terminator]
        marks = (" " * text[start - 1].isspace() + text[start:end] for start, end in spans)
        return _commonest(marks, "") if self.conventions.terminator else ""
