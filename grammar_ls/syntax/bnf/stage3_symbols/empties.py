"""Which words and marks stand for the empty string, as `$` does in `L -> x L | $`.

A sign for empty has no rule, and is always a whole alternative. So is many a terminal. They are
told apart by points: some for the spelling, and the rest for the use, which is the same in every
human language.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.normalization import line_end, normalize
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage3_symbols.compact import COURSE_WORDS

_EPSILONS = frozenset("εϵɛєԑ𝜀𝜖𝛆ℇℰ\uf065")
_ALWAYS = _EPSILONS | {"epsilon", "空串", "<empty>", "<空>"}
_WHEN_ALONE = frozenset(
    {"λ", "∈", "∊", "ǫ", "ξ", "eps", "lambda", "empty", "nothing", "空", "空字", "空字符串", "îμ"}
)
_OTHER_WORDS = (
    "épsilon epsilón epsylon epsilone epslon эпсилон vazio vazia vacío vacio vacía vacia vide vuoto"
    " vuota leer leeg pusty puste prázdné пусто пустой boş tyhjä üres rỗng kosong 빈 空白 空文字"
)
_SPELLING_POINTS = {
    **dict.fromkeys(("$", "@", "null", *_OTHER_WORDS.split()), 3),
    **dict.fromkeys(("#", "&", "^", "~", "nil", "none", "∅", "φ", "ø", "€", "£", "nada", "<>"), 2),
    "blank": 2,
    **dict.fromkeys(("e", "l", "0", "3", "_"), 0),
}
_NAMES_EMPTY = re.compile(
    rf"(?i)(?<![^\W_])(?:[eéэ][pп][sс]|lamb?da|empty|null|{_OTHER_WORDS.replace(' ', '|')})|[εϵλ空]"
)
_DRESSED = re.compile(r"[\\&/\[{(#$%@_~*]{1,2}([^\W_]++)[;/\]})#$%@_~*]{0,2}")
"""A word with marks round it, such as `[empty]`."""
_LEGEND_WORD = re.compile(r"(?a)^(?://|/\*|#(?! ?(?:=|is )))|(\w++|\S)")
_NEVER = frozenset(";,:()[]{}<>=+/'\"")
_LONGEST_WITH_A_LEGEND = 20_000
_SURE, _LIKELY, _POSSIBLE = 100, 3, 1
_CANDIDATES = (LexemeKind.WORD, LexemeKind.MARK, LexemeKind.ANGLE, LexemeKind.STRING)
_VALUES = frozenset({"true", "false", "bool", "boolean", "number", "string", "integer"})

_Alternative = list[Lexeme]


@dataclass
class _Uses:
    tokens: list[Lexeme] = field(default_factory=list)
    among_others: bool = False
    alone_in: dict[str, None] = field(default_factory=dict)
    """The rules in which the word is a whole alternative."""


class Sign(NamedTuple):
    """A word or mark that is, or could be, a sign for empty."""

    first_use: Lexeme
    is_taken: bool
    is_sure: bool

    @property
    def text(self) -> str:
        """What `empty=` has for it."""
        return self.first_use.text.strip("<> ") or self.first_use.text


def _word(token: Lexeme) -> str:
    """`<epsilon>` means what `epsilon` does."""
    word = token.text.casefold()
    return word if token.kind is not LexemeKind.ANGLE or word in _ALWAYS else word[1:-1].strip()


def _is_a_letter(token: Lexeme) -> bool:
    return len(token.text) == 1 and (token.text.islower() or token.text.isdigit())


class EmptyCandidates:
    """The words and marks of a file that could mean "empty", and how each is used."""

    def __init__(self, rules: list[RawRule], source: GrammarText) -> None:
        self.source = source
        self.conventions = conventions = source.conventions
        self.is_pinned = "empty_signs" in conventions.pinned
        self.alternatives: dict[str, list[_Alternative]] = defaultdict(list)
        for rule in rules:
            if not conventions.is_quoted:
                self._join_dressed_signs(rule)
            self.alternatives[rule.key] += rule.alternatives()
        self.uses: dict[str, _Uses] = defaultdict(_Uses)
        for key, alternatives in self.alternatives.items():
            for alternative in alternatives:
                for token in alternative:
                    if token.kind in _CANDIDATES and not self._is_defined(token):
                        use = self.uses[_word(token)]
                        use.tokens.append(token)
                        if len(alternative) == 1:
                            use.alone_in[key] = None
                        elif not _is_alone_in_brackets(alternative, token):
                            use.among_others = True
        self.has_plain_sign = any(
            word in _ALWAYS or (word in _WHEN_ALONE and not use.among_others)
            for word, use in self.uses.items()
        )
        self.points = {word: self._points(word, use) for word, use in self.uses.items()}

    def detect_signs(self) -> frozenset[str]:
        """A file has one sign of its own, at most."""
        sure = {word for word, points in self.points.items() if points == _SURE}
        likely = [word for word, points in self.points.items() if _LIKELY <= points < _SURE]
        return frozenset(sure.union(sorted(likely, key=self.points.__getitem__)[-1:]))

    def mark(self, conventions: Conventions) -> list[Sign]:
        """Marks each use of the file's signs for empty. A letter such as `ε` always is one."""
        signs = []
        for word, use in self.uses.items():
            # A pin does not tell `<empty>` from `empty`.
            sign = word.strip("<>") or word if self.is_pinned else word
            is_taken = word in _EPSILONS or not conventions.empty_signs.isdisjoint((word, sign))
            if word not in _EPSILONS and (is_taken or self.points[word] >= _POSSIBLE):
                signs.append(Sign(use.tokens[0], is_taken, self.points[word] == _SURE))
            for token in use.tokens if is_taken else ():
                token.kind, token.node = LexemeKind.EMPTY, None
        return signs

    def _join_dressed_signs(self, rule: RawRule) -> None:
        for alternative in list(rule.alternatives()):
            if 1 < len(alternative) < 4 and alternative[0].kind is LexemeKind.MARK:
                span = alternative[0].start, alternative[-1].end
                match = _DRESSED.fullmatch(self.source.code, *span)
                is_sign = match and (match[0] in ("\\e", "\\0") or _NAMES_EMPTY.match(match[1]))
                if match and is_sign and match[1] not in self.source.names:
                    rule.merge_tokens(Lexeme(LexemeKind.MARK, match[0], *span))

    def _is_defined(self, token: Lexeme) -> bool:
        if token.kind is LexemeKind.ANGLE:
            return token.text[1:-1].strip() in self.source.names
        return token.text in self.source.bare_names

    def _points(self, word: str, use: _Uses) -> int:
        if word in _ALWAYS:
            return _SURE
        if use.among_others:
            return 0
        token = use.tokens[0]
        if word in _WHEN_ALONE or (token.kind is LexemeKind.ANGLE and word == "null"):
            is_token = token.text.isupper() and word in ("lambda", "nothing")
            is_listed = any(self._lists_values(key, word) for key in use.alone_in)
            ends_a_list = any(map(self._is_recursive, use.alone_in))
            return _SURE * (ends_a_list or not (is_token or is_listed))
        choices = [key for key in use.alone_in if len(self.alternatives[key]) > 1]
        if not choices or (self.has_plain_sign and word not in ("$", "@")):
            # Rules that were added later may have `e`, where the first ones have `ε`.
            return _POSSIBLE * (word == "e" and sum(map(self._is_a_tail, choices)) > 1)
        is_explained = token.text.strip("<>\"'") in self._legend
        spelling = 0 if is_explained else self._spelling_points(word, token)
        if spelling is None or any(self._lists_values(key, word) for key in choices):
            return 0
        if is_explained:
            return _LIKELY + len(choices)
        if not spelling:
            return self._points_for_use(word, token, choices)
        is_quoted, is_string = self.conventions.is_quoted, token.kind is LexemeKind.STRING
        lists = sum(map(self._is_a_list if is_string else self._is_recursive, choices))
        # Beside quoted terminals, a bare `$` or `null` is more often a token.
        is_a_token = is_quoted and not is_string and (word == "null" or not word.isalpha())
        points = spelling + lists + min(len(choices) - 1, 2) - 2 * (is_a_token and not lists)
        points += self._stands_among_letters(token)
        if points < _LIKELY and not is_string:
            return _POSSIBLE * self._could_be_an_option(choices)
        return points

    def _could_be_an_option(self, choices: list[str]) -> bool:
        """The file has no other way to say "or nothing", and the rival is no mere terminal."""
        if self.conventions.is_quoted or self._has_empty_alternative:
            return False
        return any(len(a) > 1 for key in choices for a in self.alternatives[key])

    def _points_for_use(self, word: str, token: Lexeme, choices: list[str]) -> int:
        """For a word whose spelling says nothing. `choices` has the rules that offer it."""
        if self._has_empty_alternative:
            return 0
        tails, lists = sum(map(self._is_a_tail, choices)), sum(map(self._is_a_list, choices))
        spread, is_quoted = min(len(choices) - 1, 2), self.conventions.is_quoted
        # A course's terminals are the first few letters, and do not skip from `b` to `e`.
        is_nested = any(self._is_nested(key) for key in choices)
        is_out_of_turn = word == "e" and self.uses.keys().isdisjoint("df")
        is_out_of_turn &= bool(spread or is_nested or (lists and "c" not in self.uses))
        if word == "0" and is_nested:
            is_out_of_turn = all(other.isalpha() for other in self.uses if other != word)
        elif word == "e" and len(self.uses) > 3 and not is_out_of_turn:
            is_out_of_turn = sum(len(other) == 1 and other.isalnum() for other in self.uses) == 1
        if is_out_of_turn or (len(word) == 1 and self._stands_among_letters(token)):
            return _LIKELY + lists
        if token.kind is LexemeKind.STRING or (
            token.text.isupper() and self._has_tokens_in_capitals
        ):
            return _LIKELY * (spread > 1 and tails > 0 and tails + lists > 1)
        is_odd_one_out = is_quoted and self._bare_words == [word]
        if is_odd_one_out and word == "e":
            return _LIKELY
        if not (lists or tails or (is_odd_one_out and spread)):
            return 0
        if word.isdigit() and ("1" in self.uses or (lists < 2 and not tails)):
            return 0
        # In `S -> a S | e`, and all the more beside a `d`, it is just a letter.
        if word in ("e", "l") and not is_quoted and lists < 2 and (not tails or "d" in self.uses):
            return 0
        return 3 * tails + lists + spread + is_odd_one_out

    def _spelling_points(self, word: str, token: Lexeme) -> int | None:
        """None for what is no sign for empty however it is used, such as `;`, `b` or `num`."""
        if token.kind is LexemeKind.STRING:
            if word[1:-1] in (*_EPSILONS, "λ", "epsilon", "eps", "\\l"):
                return 2
            return 0 if word[1:-1] in _SPELLING_POINTS else None
        if word in _SPELLING_POINTS and token.text != "L":
            return _SPELLING_POINTS[word]
        if token.kind is LexemeKind.MARK:
            return 3 if _DRESSED.fullmatch(word) else None if _NEVER.intersection(word) else 0
        if _NAMES_EMPTY.search(word):
            return 2
        if word.isascii() and (len(word) < 3 or not word.replace(" ", "").isalpha()):
            return None
        return None if word in COURSE_WORDS or word in ("eof", "eol") else 0

    def _stands_among_letters(self, token: Lexeme) -> bool:
        """All other terminals are small letters or digits, as beside the `_` of `aSb | _`."""
        return not _is_a_letter(token) and len(self.uses) - 1 == self._letters > 1

    @cached_property
    def _letters(self) -> int:
        return sum(_is_a_letter(use.tokens[0]) for use in self.uses.values())

    @cached_property
    def _legend(self) -> set[str]:
        """The `@` of a remark such as `@ stands for epsilon` or `lambda = @`."""
        code = self.source.code
        text = normalize(self.source.text) if len(code) < _LONGEST_WITH_A_LEGEND else ""
        found: set[str] = set()
        for match in _NAMES_EMPTY.finditer(text):
            start, end = text.rfind("\n", 0, match.start()) + 1, line_end(text, match.end())
            line = text[start:end].strip()
            if len(line) < 100 and code[start:end].isspace() and not re.search("[|>→]|::", line):
                found.update(w for w in _LEGEND_WORD.findall(line) if len(w) == 1 or w.isupper())
        return found - set("aA.,:=-*/()")

    @cached_property
    def _has_tokens_in_capitals(self) -> bool:
        return any(use.among_others and use.tokens[0].text.isupper() for use in self.uses.values())

    @cached_property
    def _has_empty_alternative(self) -> bool:
        return any(
            not alternative or alternative[0].kind is LexemeKind.EMPTY
            for alternatives in self.alternatives.values()
            for alternative in alternatives
        )

    @cached_property
    def _bare_words(self) -> list[str]:
        return [word for word, use in self.uses.items() if use.tokens[0].kind is LexemeKind.WORD]

    @cached_property
    def _neighbours(self) -> dict[tuple[str, str], set[str]]:
        """For two symbols in a row, the rules that have them."""
        found = defaultdict(set)
        for key, alternatives in self.alternatives.items():
            for alternative in alternatives:
                for left, right in pairwise(alternative):
                    found[left.as_key, right.as_key].add(key)
        return found

    def _is_recursive(self, key: str) -> bool:
        alternatives = self.alternatives[key]
        return any(len(a) > 1 and key in (a[0].as_key, a[-1].as_key) for a in alternatives)

    def _is_nested(self, key: str) -> bool:
        """As in `S -> a S b`."""
        return any(t.as_key == key for a in self.alternatives[key] for t in a[1:-1])

    def _is_a_list(self, key: str) -> bool:
        """All alternatives but one add an item at one end: `L -> item L`, but not `E -> - E`."""
        alternatives = self.alternatives[key]
        steps = sum(
            (a[0].as_key == key) != (a[-1].as_key == key)
            and any(t.as_key != key and any(map(str.isalnum, t.text)) for t in a)
            and len(a) <= (3 if a[-1].as_key == key else 2)
            for a in alternatives
            if a
        )
        return steps == len(alternatives) - 1

    def _is_a_tail(self, key: str) -> bool:
        """The `R` of `L -> item R` and `R -> , item R`: it repeats what stands before it."""
        alternatives = self.alternatives[key]
        steps = sum(
            len(a) > 2 and a[-1].as_key == key and len(self._neighbours[a[-2].as_key, key]) > 1
            for a in alternatives
        )
        # Or it goes back to the whole list, as `R -> , L` does.
        steps += sum(
            len(a) == 2
            and a[0].as_key != key != a[1].as_key
            and all(b and b[-1].as_key == key for b in self.alternatives.get(a[1].as_key, [[]]))
            for a in alternatives
        )
        return steps == len(alternatives) - 1

    def _lists_values(self, key: str, word: str) -> bool:
        """The rule lists constants, words or characters, of which this word is just one."""
        lone = [a[0] for a in self.alternatives[key] if len(a) == 1]
        terminals = {t.text.casefold().strip("<>\"'") for t in lone if not self._is_defined(t)}
        if {"true", "false"} <= terminals or len(terminals & _VALUES) > 1:
            return True
        if word in ("null", "nil", "none", "nothing"):
            return len(lone) > 3 and not self._is_recursive(key)
        characters = [text for text in terminals if len(text) == 1 and not text.isalnum()]
        return (
            not word.isalpha()
            and word not in _WHEN_ALONE
            and (
                len(characters) > 3
                or len(characters) == len(self.alternatives[key]) > 2
                or "_" in set(characters) - {word}
            )
        )


def _is_alone_in_brackets(alternative: _Alternative, token: Lexeme) -> bool:
    """The token is a whole alternative of a group, as in `( a | empty ) b`."""
    return (alternative[0] is token and alternative[1].text == ")") or (
        alternative[-1] is token and alternative[-2].text == "("
    )
