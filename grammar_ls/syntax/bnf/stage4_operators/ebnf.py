"""Operators where terminals are quoted, so that bare punctuation has its EBNF meaning."""

import re
from itertools import zip_longest

from grammar_ls.base.charsets import ANY
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.quirks import grammar_kit, rex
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
from grammar_ls.syntax.escapes import parse_count
from grammar_ls.syntax.expressions import CharacterSet, Literal

POSTFIXES: dict[str, Counts] = {"?": OPTIONAL, "*": ZERO_OR_MORE, "+": ONE_OR_MORE}
BRACKETS: dict[str, Counts | None] = {
    "(": None,
    "[": OPTIONAL,
    "{": ZERO_OR_MORE,
    "(/": OPTIONAL,
    "(:": ZERO_OR_MORE,
}
CLOSERS = {"(": ")", "[": "]", "{": "}", "(/": "/)", "(:": ":)"}
_PREFIXES = frozenset("~!^&¬")
_OPERATOR_WORDS = frozenset({"not", "but", "except", "excluding"})
_CLOSING = frozenset(CLOSERS.values())
_SYMBOLS = (
    LexemeKind.WORD,
    LexemeKind.STRING,
    LexemeKind.ANGLE,
    LexemeKind.SYMBOL,
    LexemeKind.EMPTY,
)
_NAMES = (LexemeKind.WORD, LexemeKind.ANGLE, LexemeKind.SYMBOL)
_OPERANDS = (*_SYMBOLS, LexemeKind.CLOSE, LexemeKind.POSTFIX, LexemeKind.LAST_ARGUMENT)
_BAR_BELOW = re.compile(r"[ \t]*+\n\s*+\|")
_POWER = re.compile(r"(?<=\S)\^([*+?]|[0-9]{1,3}\b)")
_BOUNDS = re.compile(r"\{ ?([0-9]*+) ?(,|\.\.|-)? ?([0-9]*+) ?\}")


def is_operand(token: Lexeme | None) -> bool:
    """Whether an operand ends with this token."""
    return token is not None and token.kind in _OPERANDS


def begins_operand(token: Lexeme | None) -> bool:
    """Whether an operand begins with this token, which need not be settled yet."""
    return token is not None and (token.kind in _SYMBOLS or token.text in BRACKETS)


def detect_prefix_marks(rules: list[RawRule]) -> str:
    """The marks that touch only what follows them, as in `?sign *digit`, wherever they stand."""
    uses: dict[str, list[bool]] = {mark: [] for mark in POSTFIXES}
    for rule in rules:
        tokens: list[Lexeme | None] = [None, *rule.tokens, None]
        for at, token in enumerate(rule.tokens, 1):
            if token.kind is LexemeKind.MARK and token.text in uses:
                left, right = tokens[at - 1], tokens[at + 1]
                is_apart = not left or left.end < token.start or left.text in "([{|"
                uses[token.text].append(is_apart and _touches_operand(token, right))
    return "".join(mark for mark, found in uses.items() if len(found) > 1 and all(found))


def detect_joining_plus(rules: list[RawRule], source: GrammarText) -> bool:
    """Each `+` after a space has a symbol behind it, and no other postfix follows a space."""
    if source.conventions.notation or source.conventions.tool or " + " not in source.code:
        return False
    spaced = [
        token.text == "+" and begins_operand(right)
        for rule in rules
        for left, token, right in zip_longest(rule.tokens, rule.tokens[1:], rule.tokens[2:])
        if token and token.text in POSTFIXES and left.end < token.start
    ]
    return bool(spaced) and all(spaced)


def _is_one_character(token: Lexeme | None) -> bool:
    node = token and token.node
    return isinstance(node, CharacterSet) or (isinstance(node, Literal) and len(node.text) == 1)


def _is_a_union(tokens: list[Lexeme]) -> bool:
    """`'a'..'z' + '_'`, as Coco/R writes a set of characters."""
    has_pluses = len(tokens) % 2 == 1 and all(token.text == "+" for token in tokens[1::2])
    return has_pluses and all(map(_is_one_character, tokens[::2]))


def _touches_operand(token: Lexeme, following: Lexeme | None) -> bool:
    return following is not None and following.start == token.end and begins_operand(following)


def _bounds_at(code: str, token: Lexeme) -> Lexeme | None:
    """`{3}`, `{1,3}` or `{2,}` as one postfix operator."""
    match = _BOUNDS.match(code, token.start)
    if not match or not (match[1] or (match[2] and match[3])) or (match[3] and not match[2]):
        return None
    most = parse_count(match[3]) if match[3] else None if match[2] else parse_count(match[1])
    return Lexeme(
        LexemeKind.POSTFIX, match[0], *match.span(), counts=Counts(parse_count(match[1]), most)
    )


def _power_at(code: str, caret: Lexeme) -> Lexeme | None:
    """A superscript that has become `^*` or `^3`."""
    match = _POWER.match(code, caret.start)
    if not match:
        return None
    counts = POSTFIXES.get(match[1]) or Counts(int(match[1]), int(match[1]))
    return Lexeme(LexemeKind.POSTFIX, match[0], *match.span(), counts=counts)


def mark_ebnf_operators(rules: list[RawRule], source: GrammarText) -> None:
    marker = _OperatorMarker(source)
    for rule in rules:
        rule.tokens = marker.tokens(rule)


class _OperatorMarker:
    def __init__(self, source: GrammarText) -> None:
        self.source = source
        self.conventions = conventions = source.conventions
        self.bare_marks = "" if conventions.notation else conventions.unquoted_marks
        """The marks that may be terminals, though they have a meaning in EBNF."""
        self.allows_bare_marks = conventions.is_angled or conventions.has_textbook_arrow
        self.key = ""

    def tokens(self, rule: RawRule) -> list[Lexeme]:
        self.key, tokens = rule.key, rule.tokens
        if self._lists_marks(tokens):
            return tokens
        if self.conventions.plus_joins and _is_a_union(tokens):
            for plus in tokens[1::2]:
                plus.kind = LexemeKind.BAR
        found: list[Lexeme] = []
        taken_to = 0
        for index, token in enumerate(tokens):
            if token.start < taken_to:
                continue
            if token.kind is LexemeKind.MARK and not token.node:
                following = tokens[index + 1] if index + 1 < len(tokens) else None
                token = self._operator(token, found, following, tokens[-1].end) or token
                taken_to = token.end
            elif token.text in _OPERATOR_WORDS and self.conventions.quotes_words:
                token = self._operator_in_words(token, found, tokens[index + 1 : index + 3])
                taken_to = token.end
            found.append(token)
        return found

    def _lists_marks(self, tokens: list[Lexeme]) -> bool:
        """In `sign ::= + | - | .` and `open ::= {` the marks have nothing to work on."""
        marks = tokens[::2]
        return (
            not self.conventions.notation
            and all(token.kind is LexemeKind.MARK and token.text[0] not in "…" for token in marks)
            and all(token.kind is LexemeKind.BAR for token in tokens[1::2])
            and (len(marks) > 1 or any(token.text in "[]{}()," for token in marks))
            and not any(ELLIPSIS.fullmatch(token.text) for token in marks)
        )

    def _operator(
        self, token: Lexeme, found: list[Lexeme], following: Lexeme | None, end: int
    ) -> Lexeme | None:
        """Settles the token's kind, or gives a longer token to take its place."""
        mark = token.text
        previous = found[-1] if found else None
        is_after_operand = is_operand(previous)
        is_last = (
            following is None or following.kind is LexemeKind.BAR or following.text in _CLOSING
        )
        is_alone = is_last and (
            previous is None or previous.kind in (LexemeKind.BAR, LexemeKind.OPEN)
        )
        if mark == "{" and is_after_operand:
            attributes = grammar_kit.attributes(self.source, token.start, end)
            if longer := attributes or _bounds_at(self.source.code, token):
                return longer
        if mark in "[]" and self._is_an_empty_pair(token):
            return None
        if mark in BRACKETS:
            token.kind, token.counts = LexemeKind.OPEN, BRACKETS[mark]
        elif mark in _CLOSING:
            token.kind = LexemeKind.CLOSE
        elif mark == ",":
            token.kind = LexemeKind.COMMA if self._separates(previous, following) else token.kind
        elif mark == "+" and self._joins(token, previous, following):
            token.kind = LexemeKind.COMMA
        elif self._is_arithmetic(token, previous, following):
            return None
        elif mark in POSTFIXES and self._is_a_prefix(token, previous, following):
            token.kind, token.counts = LexemeKind.PREFIX, POSTFIXES[mark]
        elif mark == "^" and is_after_operand and (power := _power_at(self.source.code, token)):
            return power
        elif (
            mark == "*"
            and previous
            and previous.text.isascii()
            and previous.text.isdigit()
            and not is_last
        ):
            times = parse_count(found.pop().text)
            return Lexeme(
                LexemeKind.PREFIX, "*", previous.start, token.end, counts=Counts(times, times)
            )
        elif mark in POSTFIXES and is_after_operand:
            token.kind, token.counts = LexemeKind.POSTFIX, POSTFIXES[mark]
        elif ELLIPSIS.fullmatch(mark):
            self._ellipsis(token, previous, following)
        elif mark == "-" and is_after_operand and previous:
            if previous.text == "}" and (is_last or (following and following.text == ",")):
                token.kind, token.counts = LexemeKind.POSTFIX, ONE_OR_MORE
            else:
                token.kind = LexemeKind.MINUS
        elif mark == "^" and (context := rex.lexer_context(token, previous, following)):
            return context
        elif mark in _PREFIXES and following and not is_last:
            if following.start == token.end or not self.allows_bare_marks:
                token.kind = LexemeKind.PREFIX
        elif mark == self.conventions.terminator and _BAR_BELOW.match(self.source.code, token.end):
            token.kind = LexemeKind.COMMA  # Some end each alternative as they end the rule.
        elif (
            mark == "."
            and self._is_a_wildcard(found, token, following)
            and (self.conventions.terminator != "." or is_alone)
        ):
            token.kind, token.node = LexemeKind.SYMBOL, CharacterSet(ANY, ".", token.span)
        elif not is_alone or mark in "\"'":
            self._stray(token, previous)
        return None

    def _operator_in_words(self, word: Lexeme, found: list[Lexeme], rest: list[Lexeme]) -> Lexeme:
        """`char except '"'`, `name but not keyword` and `not '"'`, where keywords have quotes."""
        if self.conventions.notation or word.text in self.source.names or not rest:
            return word
        last = rest[0] if (word.text, rest[0].text) == ("but", "not") else word
        operand = rest[-1] if last is not word else rest[0]
        if word.text == "not":
            is_negation = operand.kind is LexemeKind.STRING and len(operand.text) < 5
            kind = LexemeKind.PREFIX if is_negation else word.kind
        else:
            is_infix = found and is_operand(found[-1]) and begins_operand(operand)
            is_clear = operand.kind is not LexemeKind.WORD or last is not word
            kind = LexemeKind.MINUS if is_infix and is_clear else word.kind
        return word if kind is word.kind else Lexeme(kind, word.text, word.start, last.end)

    def _separates(self, previous: Lexeme | None, following: Lexeme | None) -> bool:
        """Whether a comma is ISO's. That of `item {, item}` has nothing to separate."""
        conventions = self.conventions
        is_quoted = "," not in conventions.unquoted_marks
        if previous and previous.kind is LexemeKind.OPEN and not conventions.notation:
            return conventions.has_commas and is_quoted
        is_like_iso = conventions.arrow == "=" and any(
            t and (t.kind is LexemeKind.STRING or t.text == "{") for t in (previous, following)
        )
        return conventions.has_commas or is_quoted or is_like_iso

    def _is_arithmetic(
        self, token: Lexeme, previous: Lexeme | None, following: Lexeme | None
    ) -> bool:
        """The marks of `sum ::= sum + term | - sum`, in a file that never quotes them."""
        if token.text not in "+*-" or token.text not in self.bare_marks or not following:
            return False
        if following.kind not in (LexemeKind.WORD, LexemeKind.ANGLE):
            return False
        if not previous or not is_operand(previous):
            return token.text not in self.conventions.prefix_marks
        is_even = (previous.end < token.start) == (token.end < following.start)
        keys = (previous.as_key, following.as_key)
        is_twice = keys[0] == keys[1] and not (
            self.conventions.writes_postfixes or keys[0].isdigit()
        )
        is_recursive = self.key in keys and token.end < following.start
        return is_even and (is_twice or is_recursive) and previous.kind is following.kind

    def _is_an_empty_pair(self, bracket: Lexeme) -> bool:
        """Nobody means an option by `[]`."""
        start = bracket.start - (bracket.text == "]")
        return self.source.code.startswith("[]", start) and not self.conventions.notation

    def _joins(self, plus: Lexeme, previous: Lexeme | None, following: Lexeme | None) -> bool:
        if not (self.conventions.plus_joins and previous and following):
            return False
        is_a_sum = self.key in (previous.as_key, following.as_key) and "+" in self.bare_marks
        is_apart = previous.end < plus.start or previous.text == "("
        return is_apart and begins_operand(following) and not is_a_sum

    def _is_a_prefix(
        self, token: Lexeme, previous: Lexeme | None, following: Lexeme | None
    ) -> bool:
        if token.text in self.conventions.prefix_marks:
            return True
        is_tight = _touches_operand(token, following) and not self.conventions.notation
        return is_tight and not is_operand(previous) and bool(following and not following.node)

    def _is_a_wildcard(self, found: list[Lexeme], dot: Lexeme, following: Lexeme | None) -> bool:
        """The dots of `record.field` and `digit+ . digit+` are not "any character"."""
        conventions, previous = self.conventions, found[-1] if found else None
        is_before = following is not None and (following.kind in _NAMES or following.text == "{")
        is_after = previous is not None and is_operand(previous)
        is_joined = previous and following and previous.end + 1 == following.start
        if is_joined and is_after and following and following.kind is LexemeKind.WORD:
            return False
        if conventions.notation:
            return not conventions.is_angled
        if following and following.text in POSTFIXES:
            return not conventions.is_angled or dot.end == following.start
        is_looked_at = len(found) > 1 and found[-2].kind is LexemeKind.PREFIX
        if previous and (is_looked_at or "\\" in previous.text):
            return True
        if conventions.is_angled or self.source.code.startswith("[.]", dot.start - 1):
            return False
        if not following:
            return not is_after or "." not in self.bare_marks or conventions.writes_postfixes
        return not is_before or (previous is not None and previous.kind is LexemeKind.STRING)

    def _ellipsis(self, token: Lexeme, previous: Lexeme | None, following: Lexeme | None) -> None:
        if (
            previous
            and following
            and previous.kind is following.kind is LexemeKind.STRING
            and (token.text != "..." or (previous.text[1:-1] + following.text[1:-1]).isalnum())
            and (token.text != "..." or max(len(previous.text), len(following.text)) == 3)
        ):
            token.fail("Expected a range from one character up to a later one.")
        elif is_operand(previous):
            token.kind, token.counts = LexemeKind.POSTFIX, ONE_OR_MORE
        else:
            token.kind, token.node = LexemeKind.SYMBOL, self.source.prose(token.span).node

    def _stray(self, token: Lexeme, previous: Lexeme | None) -> None:
        mark, conventions = token.text, self.conventions
        if mark in "\"'":
            token.fail(
                f"This string is never closed. Expected `{mark}` before the end of the line."
            )
        elif mark == conventions.terminator:
            token.fail(
                f"`{mark}` ends the rule here. Expected a name and `{conventions.arrow}` after it."
            )
        elif self.allows_bare_marks and mark != conventions.arrow:
            return
        elif mark == conventions.arrow and previous and (conventions.terminator or len(mark) > 1):
            end = f"`{conventions.terminator}`" if conventions.terminator else "a new line"
            token.fail(
                f"Expected {end} before the next rule. For a terminal, put `{mark}` in quotes."
            )
        elif mark in POSTFIXES or mark == "-":
            token.fail(f"Expected a symbol before `{mark}`. For a terminal, put it in quotes.")
