"""The audit of terminals: text that was read as a terminal, but that looks like notation.

The stages know the notations that were foreseen. Whatever they do not know ends up as bare
terminals, so this looks at those, and asks whether a language would have them.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby, pairwise, zip_longest
from typing import NamedTuple

from grammar_ls.base.english import listed
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.raw_rules import OPTIONAL, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage3_symbols.compact import COURSE_WORDS
from grammar_ls.syntax.bnf.stage4_operators.ebnf import is_operand
from grammar_ls.syntax.directives import as_value
from grammar_ls.syntax.expressions import CharacterSet, Name, Prose
from grammar_ls.syntax.tree import Guess, Pin

_USUAL = re.compile(r"[!-\[\]-_a-~×÷±≤≥≠≡¬∧∨∩∪∈∀∃⊥⊤⊢⊕⊃↑←↔⇔«»·°√€£¥¿¡。、]++")
"""Marks that programming languages, logic and sentences have."""
_ARROWS = frozenset({"::=", "→", "-->"})
_REGULAR_EXPRESSION = re.compile(
    r"\[\^?[^\]]*(?:a-z|A-Z|[01]-9)[^\]]*\]|\\[dw][+*]|^.(?:[aA01](?:-|\.\.\.?)[zZ9])++.$"
    r"|^.(?:[01]-[1-9A-Fa-f]|a-[c-z]|A-[C-Z]).$"
)
_BAR_IN_A_STRING = re.compile(r"""[\w"'>] \| |[^\s|] \| [\w"'<]|["']\|["']""")
_COMMENT = re.compile(r"[ \t;]*+(?:/[*/]|\(\*|#|--)")
_PARTNERS = {"(": ")", "[": "]", "{": "}"}
_AWAITING = (LexemeKind.OPEN, LexemeKind.COMMA, LexemeKind.MINUS)
_NOTATION_WORDS = frozenset({"etc", "usw", "opt", "_opt"})
_ENGLISH_OPERATORS = frozenset({"any", "but", "except", "excluding", "of", "one"})
_ODD_NAME = re.compile(r"""[?*+(\[{"]|\.\.|^\w-\w$""")
_OPERATORS = (LexemeKind.POSTFIX, LexemeKind.PREFIX)
_WORDS_IN_A_SENTENCE = 4
_ITEMS_IN_A_LIST = 4

_NOTATION = "This was read as a terminal: {}. If it has another meaning, rewrite the rule."
_UNQUOTED = "This has no quotes, but was read as a terminal: {}. Quote it, or remove it."
_PATTERN = "This was read as fixed text: {}. For a regular expression, write it between two `/`."
_NAME = "This was read as terminal text: {}. For the rule of that name, add angle brackets."
_SENTENCE = "This looks like a comment, but each word was read as a terminal: {}."
_SPLIT = "This bracket closes in another alternative, but was read as a terminal: {}."
_LINE = "A line goes on with the alternative above it, at {}. For a new alternative, add a `|`."
_OPERATOR = "This was read as an EBNF operator, but may mean something else here: {}."
_LIST = "This was read as a sequence, but looks like a list of choices: {}. Put `|` between them."
_LOST_QUOTE = "This was read as one terminal, but a quote in it may be missing or wrong: {}."
_GAP = "The symbols that {} stands for could not be filled in. Write them out."
_ANY = "This was read as any character: {}. For a full stop, put it in quotes."
_KEYWORD = "This was read as the rule's own name, so the rule never ends: {}. Quote a keyword."
_QUOTE = "The quotes round a name were read as terminals: {}."
_UNDEFINED = "This was read as the name of a terminal, but looks like more than a name: {}."
_EMPTY = (
    "Nothing stands on one side of a {}, so the rule can be empty. Write `ε`, or remove the bar."
)
_BAR = "A rule has several empty alternatives. If {} is a terminal there, put it in quotes."


class _Suspect(NamedTuple):
    token: Lexeme
    message: str
    """With `{}` for the text."""


def audit_terminals(rules: list[RawRule], source: GrammarText) -> list[Guess]:
    """One note for the file, with a line for each kind of suspect."""
    vouched = source.conventions.vouched_terminals
    audit = _Audit(rules, source)
    suspects = [s for rule in rules for s in audit.suspects(rule) if s.token.text not in vouched]
    if not suspects:
        return []
    kinds: dict[str, dict[str, None]] = {}
    for token, message in suspects:
        kinds.setdefault(message, {})[token.text] = None
    lines = [message.format(_shown(texts)) for message, texts in kinds.items()]
    texts = dict.fromkeys(token.text for token, _ in suspects)
    value = ",".join(filter(None, map(as_value, [*sorted(vouched), *texts])))
    pins = (Pin(f"Keep the reading of {_shown(texts)}", "as-written", value),) * bool(value)
    return [Guess("\n".join(lines), suspects[0].token.span, pins)]


def _shown(texts: dict[str, None]) -> str:
    return listed([f"`` {text} ``" if "`" in text else f"`{text}`" for text in texts])


class _Audit:
    def __init__(self, rules: list[RawRule], source: GrammarText) -> None:
        self.rules = rules
        self.source = source
        self.conventions = source.conventions
        self.has_logic = "&&" in source.code
        self.has_choices = len(source.names) < len(rules) or any(
            token.kind is LexemeKind.BAR or token.counts for rule in rules for token in rule.tokens
        )
        self.keywords = {
            rule.key
            for rule in rules
            for alternative in rule.alternatives()
            if alternative and alternative[0].text == rule.key
        }
        """The `if` of `<if> ::= if ...` is no rule whose brackets were forgotten."""

    def suspects(self, rule: RawRule) -> Iterator[_Suspect]:
        alternatives = list(rule.alternatives())
        if alternatives.count([]) > 1:
            yield _Suspect(next(t for t in rule.tokens if t.kind is LexemeKind.BAR), _BAR)
        elif self._has_a_stray_bar(rule, alternatives):
            yield _Suspect(rule.tokens[-1 if alternatives[0] else 0], _EMPTY)
        if len(alternatives) == 1 and self._is_a_list(rule.tokens):
            yield _Suspect(_phrase(rule.tokens), _LIST)
        if "/" in self.conventions.other_bars and "bar" not in self.conventions.directive_keys:
            bars = {t.text: t for t in reversed(rule.tokens) if t.kind is LexemeKind.BAR}
            if "/" in bars and self._mixes_bars:
                yield _Suspect(bars["/"], _OPERATOR)
        if _begins_with_its_keyword(rule, alternatives):
            yield _Suspect(rule.tokens[0], _KEYWORD)
        for number, alternative in enumerate(alternatives, 1):
            is_split: dict[str, bool] = {}
            for at, token in enumerate(alternative):
                if token.kind is LexemeKind.ANGLE:
                    if token.as_key in self.source.names and self.conventions.is_angled:
                        continue
                    message = self._about_angle(alternative, at)
                elif token.kind is LexemeKind.MARK:
                    message = self._about_mark(alternative, at)
                    if not message and token.text in _PARTNERS and at:
                        if token.text not in is_split:
                            following = alternatives[number : number + 9]
                            is_split[token.text] = _closes_later(token.text, alternative, following)
                        message = _SPLIT * is_split[token.text]
                elif token.kind is LexemeKind.WORD:
                    message = self._about_word(alternative, at, rule)
                elif token.kind is LexemeKind.STRING:
                    message = self._about_string(token.text)
                elif token.kind in _OPERATORS:
                    message = _OPERATOR * self._is_odd_operator(alternative, at, number > 1)
                elif token.kind is LexemeKind.OPEN:
                    message = _OPERATOR * self._looks_like_a_call(alternative, at)
                elif token.text == "." and at and token is rule.tokens[-1] and not rule.terminator:
                    message = _OPERATOR * ("\\" not in alternative[at - 1].text)
                elif token.kind is LexemeKind.SYMBOL:
                    message = _about_symbol(alternative, at)
                else:
                    continue
                if message:
                    yield _Suspect(token, message)
            if len(alternative) > 2 and alternative[-1].kind is not LexemeKind.ANGLE:
                yield from self._asides(alternative)
            if len(alternative) > 2:
                yield from self._sentences(alternative)
            if len(alternative) > 1 and not rule.terminator:
                yield from self._lost_bars(rule, alternative)

    def _has_a_stray_bar(self, rule: RawRule, alternatives: list[list[Lexeme]]) -> bool:
        """A first or last bar, where the file has a clearer way to say that a rule can be empty."""
        if len(alternatives) < 2 or (alternatives[0] and alternatives[-1]):
            return False
        edge = rule.tokens[-1 if alternatives[0] else 0]
        return (
            (self._spells_empty or (self._has_options and not rule.terminator))
            and not self.conventions.notation
            and "leading-bar" not in self.conventions.directive_keys
            and not _COMMENT.match(self.source.text, edge.end)
            and all(token.as_key != rule.key for token in rule.tokens)
        )

    @cached_property
    def _mixes_bars(self) -> bool:
        bars = [t.text for rule in self.rules for t in rule.tokens if t.kind is LexemeKind.BAR]
        return bars.count("|") > 2 * bars.count("/")

    @cached_property
    def _spells_empty(self) -> bool:
        return any(t.kind is LexemeKind.EMPTY for rule in self.rules for t in rule.tokens)

    @cached_property
    def _has_options(self) -> bool:
        return any(token.counts == OPTIONAL for rule in self.rules for token in rule.tokens)

    def _about_angle(self, alternative: list[Lexeme], at: int) -> str:
        token = alternative[at]
        if self.conventions.is_angled:
            is_odd = isinstance(token.node, Name) and _ODD_NAME.search(token.as_key)
            return _UNDEFINED * bool(is_odd and token.text[0] == "<")
        before = alternative[at - 1]  # The angle brackets of `List<item>` hold an argument.
        is_undefined = before.kind is LexemeKind.WORD and before.text not in self.source.names
        return _OPERATOR * (is_undefined and _touches(alternative, at))

    def _lost_bars(self, rule: RawRule, alternative: list[Lexeme]) -> Iterator[_Suspect]:
        """A line that begins as its alternative does, or any line in a file with no choices."""
        code, first = self.source.code, alternative[0]
        if code.find("\n", first.end, alternative[-1].start) < 0:
            return
        if self.conventions.loose_lines_are_body:  # The user has said that such lines go on.
            return
        for left, right in pairwise(alternative):
            is_alike = right.text == first.text and first.kind is not LexemeKind.OPEN
            is_telling = is_alike or right.as_key == rule.key or not self.has_choices
            if is_telling and left.kind not in _AWAITING and "\n" in code[left.end : right.start]:
                yield _Suspect(right, _LINE)
                return

    def _about_mark(self, alternative: list[Lexeme], at: int) -> str:
        token, conventions = alternative[at], self.conventions
        mark = token.text
        before = alternative[at - 1] if at else None
        after = alternative[at + 1] if at + 1 < len(alternative) else None
        if ELLIPSIS.fullmatch(mark):
            # A range `low .. high`, the `, ...` of C's parameters, and `dots -> ...` are usual.
            is_usual = (mark == ".." and before and after) or (before and before.text == ",")
            is_usual = is_usual and not (after and after.text == ",")
            is_named = self.source.code[: token.start].rstrip(" ").endswith(conventions.arrow)
            return "" if mark.isascii() and (is_usual or (is_named and not after)) else _NOTATION
        is_alone = (not before or before.kind is LexemeKind.OPEN) and (
            not after or after.kind is LexemeKind.CLOSE
        )
        if token.node:
            return _QUOTE
        if is_alone:
            return _NOTATION * (mark in _ARROWS)
        if conventions.punctuation_is_ebnf:
            if mark in "()":  # The doubt about brackets tells of these.
                return ""
            return _UNQUOTED * (mark != "$")
        touches = before is not None and before.end == token.start
        is_notation = (
            not _USUAL.fullmatch(mark)
            or mark in _ARROWS
            or (mark == conventions.arrow and len(mark) > 1)
            or (mark == "||" and not self.has_logic)
            or (not after and mark in (conventions.terminator, self._ends_all))
            or (mark not in "()[]{}" and _is_beside_empty(alternative, at))
            or (mark == "^" and touches and after is not None and after.text in ("*", "+"))
            or (mark in "?*+" and before is not None and isinstance(before.node, CharacterSet))
            or (mark == "/" and not before and alternative[-1].text.endswith("/"))
            or (mark in "*+" and touches and not after and self._closes_a_group(alternative, at))
            or (mark == "<" and conventions.is_angled and _opens_a_name(token, alternative[at:]))
        )
        return _NOTATION * is_notation

    def _about_word(self, alternative: list[Lexeme], at: int, rule: RawRule) -> str:
        word = alternative[at].text
        if word in self.source.names:
            return _NAME * self._lacks_its_brackets(word, rule)
        if self.conventions.quotes_words and self.conventions.punctuation_is_ebnf:
            is_count = word.isdigit() and alternative[at - 1].kind in _OPERATORS
            if at and (is_count or word in _ENGLISH_OPERATORS):
                return _NOTATION
        may_be_a_bar = 0 < at < len(alternative) - 1 and (
            (word in ("or", "OR") and not self.has_choices)
            or (word in ("l", "I", "or", "OR") and _is_beside_empty(alternative, at))
        )
        return _NOTATION * (may_be_a_bar or (word in _NOTATION_WORDS and len(self.rules) > 1))

    def _about_string(self, string: str) -> str:
        content = string[1:-1]
        is_a_name = content[:1] == " " == content[-1:] and content.strip("<> ") in self.source.names
        if (is_a_name and "<" in content) or _BAR_IN_A_STRING.search(content):
            return _LOST_QUOTE
        return _PATTERN * bool(_REGULAR_EXPRESSION.search(string))

    def _is_odd_operator(self, alternative: list[Lexeme], at: int, follows_a_bar: bool) -> bool:
        token = alternative[at]
        before, after = alternative[max(at - 2, 0) : at], alternative[at + 1 : at + 3]
        if not before:  # An alternative that only looks ahead matches nothing.
            return token.text == "&" and len(alternative) == 2 and not self.conventions.tool
        if token.kind is before[-1].kind is LexemeKind.POSTFIX:
            return token.text == before[-1].text or (token.text != "?" and "." not in token.text)
        if token.kind is LexemeKind.PREFIX:  # `a & b` is hardly a lookahead.
            is_apart = bool(after) and after[0].start > token.end
            return token.text == "&" and is_apart and not self.conventions.tool
        if token.text == "+":
            return self._joins_with_plus
        if not ELLIPSIS.fullmatch(token.text):
            return False
        # `item "," ... item` has a separator, and `"add" | "sub" ...` means "and so on".
        goes_on = at > 1 and any(other.as_key == before[-2].as_key != "" for other in after)
        is_last_choice = follows_a_bar and len(alternative) == 2
        is_bound = before[-1].text.isdigit()
        return (
            is_bound
            or (goes_on and before[-2].kind in (LexemeKind.WORD, LexemeKind.ANGLE))
            or (is_last_choice and before[-1].kind is LexemeKind.STRING)
        )

    def _looks_like_a_call(self, alternative: list[Lexeme], at: int) -> bool:
        """The parentheses of `head(list)` group nothing, so they are terminals or arguments."""
        opener, kinds = alternative[at], [token.kind for token in alternative[at + 2 : at + 4]]
        if at and self.source.code.startswith("()", opener.start):
            return alternative[at - 1].kind is LexemeKind.WORD and _touches(alternative, at)
        has_arguments = kinds[:1] == [LexemeKind.COMMA] and not self.conventions.has_commas
        if not at or opener.text != "(" or (kinds[:1] != [LexemeKind.CLOSE] and not has_arguments):
            return False
        callee = alternative[at - 1]
        is_keyword = callee.text.strip("\"'").isalnum() and callee.text not in self.source.names
        return is_keyword and callee.end == opener.start and LexemeKind.POSTFIX not in kinds

    @cached_property
    def _joins_with_plus(self) -> bool:
        """The only postfix is a `+` with a space before it and a symbol after it."""
        postfixes = [
            token.text == "+" and left.end < token.start and right is not None and is_operand(right)
            for rule in self.rules
            for left, token, right in zip_longest(rule.tokens, rule.tokens[1:], rule.tokens[2:])
            if token and token.kind is LexemeKind.POSTFIX
        ]
        return len(postfixes) > 1 and all(postfixes)

    @cached_property
    def _ends_all(self) -> str:
        """A `;`, if one ends every alternative of several rules."""
        alternatives = (a for rule in self.rules for a in rule.alternatives())
        is_everywhere = all(a and a[-1].text == ";" for a in alternatives)
        return ";" * (is_everywhere and len(self.source.names) > 1 and "|" in self.source.code)

    def _is_a_list(self, tokens: list[Lexeme]) -> bool:
        """`0, 1, 2, 3` or `+ - * /` as a whole body."""
        has_commas = len(tokens) % 2 == 1 and all(token.text == "," for token in tokens[1::2])
        items = tokens[::2] if has_commas else tokens
        kinds = (LexemeKind.MARK, LexemeKind.WORD) if has_commas else (LexemeKind.MARK,)
        return (
            len(items) >= _ITEMS_IN_A_LIST
            and not self.conventions.has_commas
            and all(t.kind in kinds and t.text not in "()[]{}" for t in items)
            and len({t.text for t in items} - self.source.names.keys()) == len(items)
        )

    def _closes_a_group(self, alternative: list[Lexeme], at: int) -> bool:
        """`( a b )*`, but not the `( R )*` of a grammar of regular expressions."""
        return alternative[at - 1].text in (")", "]", "}") and not (
            at > 2 and alternative[at - 2].as_key in self.source.names and at == 3
        )

    def _lacks_its_brackets(self, word: str, rule: RawRule) -> bool:
        source = self.source
        return (
            word not in source.bare_names
            and word not in self.keywords
            and (word == rule.key or not self.conventions.is_quoted)
            and len(word) > 1
        )

    def _is_plain_word(self, token: Lexeme) -> bool:
        is_word = token.kind is LexemeKind.WORD and token.text not in self.source.names
        return is_word and token.text.isalpha() and not token.text.isupper()

    def _asides(self, alternative: list[Lexeme]) -> Iterator[_Suspect]:
        """A few words at the end, set off by parentheses or by a wide gap."""
        words: list[Lexeme] = []
        for at in reversed(range(len(alternative))[-2 * _WORDS_IN_A_SENTENCE :]):
            token = alternative[at]
            if self._is_plain_word(token) and len(token.text) > 1:
                words.insert(0, token)
            elif token.text not in (("(", "[", "<-") if words else (")", "]")):
                return
            gap = self.source.code[alternative[at - 1].end : token.start] if at else ""
            is_wide = len(gap.expandtabs()) > 2 and "\n" not in gap
            is_bracketed = token.text == "(" and alternative[-1].text == ")"
            telling = sum(word.text not in COURSE_WORDS for word in words)
            if is_wide + is_bracketed + min(telling, 2) > 2 and len(words) < _WORDS_IN_A_SENTENCE:
                yield _Suspect(_phrase(words), _SENTENCE)
                return

    def _sentences(self, alternative: list[Lexeme]) -> Iterator[_Suspect]:
        for is_plain, group in groupby(alternative, self._is_plain_word):
            if not is_plain:
                continue
            run = list(group)
            telling = sum(len(t.text) > 1 and t.text not in COURSE_WORDS for t in run)
            describes = len(run) > 2 and (run[0].text == "any" or run[-1].text == "characters")
            if describes or (len(run) >= _WORDS_IN_A_SENTENCE and telling > 2):
                yield _Suspect(_phrase(run), _SENTENCE)


def _about_symbol(alternative: list[Lexeme], at: int) -> str:
    token = alternative[at]
    if isinstance(token.node, Prose) and ELLIPSIS.fullmatch(token.text):
        return _GAP
    if token.text == "." and isinstance(token.node, CharacterSet) and _touches(alternative, at):
        before = alternative[at - 1]
        after = alternative[at + 1].kind if at + 1 < len(alternative) else None
        joins = before.kind in (LexemeKind.WORD, LexemeKind.POSTFIX) or after is LexemeKind.OPEN
        return _ANY * (joins and after is not LexemeKind.POSTFIX)
    is_size = _touches(alternative, at) and re.fullmatch(r"\[\d\]", token.text)
    return _OPERATOR * bool(is_size)


def _touches(alternative: list[Lexeme], at: int) -> bool:
    return at > 0 and alternative[at - 1].end == alternative[at].start


def _begins_with_its_keyword(rule: RawRule, alternatives: list[list[Lexeme]]) -> bool:
    """`return ::= return <value>`, where only the rule's own name has no angle brackets."""
    return (
        not rule.brackets
        and len(rule.key) > 1
        and all(a and a[0].kind is LexemeKind.WORD and a[0].text == rule.key for a in alternatives)
        and any(token.kind is LexemeKind.ANGLE for token in rule.tokens)
    )


def _phrase(tokens: list[Lexeme]) -> Lexeme:
    """One token for all, which shows the first few."""
    words = [token.text for token in tokens if token.text != ","]
    text = (", " if len(words) < len(tokens) else " ").join(words[:_WORDS_IN_A_SENTENCE])
    return Lexeme(LexemeKind.WORD, text, tokens[0].start, tokens[-1].end)


def _is_beside_empty(alternative: list[Lexeme], at: int) -> bool:
    """Nobody writes `ε` in a sequence, so the `,` of `a A , ε` is a bar."""
    return any(token.kind is LexemeKind.EMPTY for token in alternative[max(at - 1, 0) : at + 2])


def _opens_a_name(bracket: Lexeme, rest: list[Lexeme]) -> bool:
    """`<name` with no `>`."""
    is_word = len(rest) > 1 and rest[1].kind is LexemeKind.WORD
    return is_word and rest[1].start == bracket.end and all(t.text != ">" for t in rest)


def _closes_later(opener: str, alternative: list[Lexeme], following: list[list[Lexeme]]) -> bool:
    def balance(tokens: list[Lexeme]) -> int:
        marks = [token.text for token in tokens if token.kind is LexemeKind.MARK]
        return marks.count(opener) - marks.count(_PARTNERS[opener])

    return balance(alternative) > 0 and any(len(a) > 1 and balance(a) < 0 for a in following)
