"""Symbols with no spaces between them, as in `S→aAd|aBe` and `E'→+TE'`."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from grammar_ls.syntax.bnf.doubts import AS_LIKELY, CLOSE, RULED_OUT, UNLIKELY
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage3_symbols.words import split_token

_COURSE_WORD = (
    "and|array|begin|boolean|bool|break|call|case|char|const|continue|default|digit|div|double|do"
    "|else|empty|end|epsilon|eps|false|float|for|function|identifier|ident|id|if|integer|int|lambda"
    "|letter|main|mod|not|null|number|num|op|or|other|printf|print|procedure|program|read|real"
    "|record|relop|repeat|return|scanf|string|struct|switch|then|true|until|var|void|while|write"
)
COURSE_WORDS = frozenset(_COURSE_WORD.split("|"))
_COURSE_PHRASE = re.compile(f"(?:{_COURSE_WORD}){{2,}}+")
_SHORT_NAME = re.compile(r"[^\Wa-z\d][\d'`]*")
_NUMBERED = re.compile(r"(\D++)([1-9][0-9]{1,8})")
_LONGEST_PIECE = 40
_COSTS = {"name": 10, "word": 11, "letter": 20, "capital": 30}


@dataclass(frozen=True)
class Split:
    """A word that could be read as several symbols."""

    token: Lexeme
    parts: list[str]
    handicap: float
    """That of the other reading."""


def detect_tight(rules: list[RawRule], source: GrammarText) -> bool:
    has_short_names = all(len(key.rstrip("'0123456789")) == 1 for key in source.names)
    if not (source.conventions.may_be_compact and has_short_names):
        return False
    gaps = Counter(
        left.end < right.start
        for rule in rules
        for alternative in rule.alternatives()
        for left, right in itertools.pairwise(alternative)
    )
    return gaps[False] > 3 * gaps[True]


class WordSplitter:
    """Splits a word into defined names if it can, else into known words, else into letters."""

    def __init__(self, rules: list[RawRule], source: GrammarText) -> None:
        self.rules = rules
        self.names = source.bare_names
        self.has_short_names = all(_SHORT_NAME.fullmatch(name) for name in self.names)
        self.uses: Counter[str] = Counter()
        self.spaced_words: set[str] = set()
        self.spaced = 0
        for rule in rules:
            for alternative in rule.alternatives():
                self._count(alternative)
        self.unknown = [word for word in self.uses if word not in self.names]
        self.words = set(COURSE_WORDS) | {word.upper() for word in COURSE_WORDS if len(word) > 2}
        known = (*self.names, *self.words, *self.unknown)
        self.sizes = sorted({len(word) for word in known if len(word) <= _LONGEST_PIECE})
        self.words |= {word for word in self.unknown if self._is_a_word(word)}
        self._parts: dict[str, list[str]] = {}

    def _count(self, alternative: list[Lexeme]) -> None:
        words = [token for token in alternative if token.kind is LexemeKind.WORD]
        self.uses.update(token.text for token in words)
        gaps = [
            (left.text, right.text)
            for left, right in itertools.pairwise(alternative)
            if left.kind is right.kind is LexemeKind.WORD
        ]
        self.spaced += bool(gaps)
        self.spaced_words.update(word for gap in gaps for word in gap)

    def _is_a_word(self, word: str) -> bool:
        """The word is one terminal, like `then`, and not a terminal for each letter, like `abb`."""
        if word in COURSE_WORDS or self._is_in_a_series(word):
            return True
        if not self.spaced and (_COURSE_PHRASE.fullmatch(word) or self._is_names_in_a_row(word)):
            return False
        if "_" in word.strip("_"):
            return self.spaced > 0 or not any(name in word for name in self.names if "_" in name)
        if word.isupper() and word.isalpha():
            undefined = len(set(word) - self.names)
            return (undefined > 1 and len(word) > 2) or (word == "ID" and undefined > 0)
        if not re.fullmatch(r"[A-Za-z][a-z]+\d*", word):
            return False
        is_pronounceable = (
            len(word) > 2 and re.search("[aeiouy]", word.lower()) and re.search("[i-w]", word[1:])
        )
        if word[0].isupper():
            has_own_letters = self.uses.keys().isdisjoint(word[1:]) and word.lower() in COURSE_WORDS
            is_free = len(word) > 3 or word[0] not in self.names or has_own_letters
            return bool(is_pronounceable) and is_free
        if is_pronounceable or word in self.spaced_words or not self.has_short_names:
            return True
        return self.spaced > 0 and not any(letter in self.uses for letter in word)

    def _is_in_a_series(self, word: str) -> bool:
        """Beside `R49`, the `R50` that has no rule is not `R5 0`."""
        match = _NUMBERED.fullmatch(word)
        return match is not None and (
            f"{match[1]}{int(match[2]) - 1}" in self.names
            or (match[1], len(match[2])) in self._series
        )

    @cached_property
    def _series(self) -> set[tuple[str, int]]:
        """The stem and the count of digits of each numbered name."""
        matches = filter(None, map(_NUMBERED.fullmatch, self.names))
        return {(match[1], len(match[2])) for match in matches}

    def _is_names_in_a_row(self, word: str) -> bool:
        """The word is made of names and keywords, as `declsdecl` and `dostmtwhile` are."""
        return not self.has_short_names and all(
            len(part) > 1 and (part in self.names or part in COURSE_WORDS)
            for part in self._cheapest(word)
        )

    def is_compact(self) -> bool:
        telling = [word for word in self.unknown if self._is_surely_several(word)]
        if not self.spaced:
            return bool(telling) or (self.has_short_names and self._shares_letters())
        if not telling:
            return False
        count = sum(self.uses[word] for word in telling)
        revealed = {part for word in telling for part in self.parts(word)} & self.names
        orphans = revealed - self.uses.keys() - {self.rules[0].key}
        return count > self.spaced or (bool(orphans) and 4 * count >= self.spaced)

    def _shares_letters(self) -> bool:
        """Words that are no words of any language are made of the same few letters: `xy | xz`."""
        words = [w for w in self.unknown if w not in self.words and w.isascii() and w.isalpha()]
        counts = Counter(part for word in words for part in set(self.parts(word)))
        return any(counts[letter] > 1 for word in words if len(word) > 1 for letter in word)

    def _is_surely_several(self, word: str) -> bool:
        """The word is hard to take for anything but several symbols."""
        if word in self.words:
            return False
        parts = [part for piece in word.split("-") for part in self.parts(piece)]
        names = [part for part in parts if part in self.names]
        if not names or len(parts) < 2:
            is_lone_use = not self.spaced and self.has_short_names
            return is_lone_use and bool(re.fullmatch(r"[a-z]{1,2}[A-Z]'*[a-z]?", word))
        if "-" in word and len(parts) == word.count("-") + 1:
            return False
        letters = [part for part in parts if part not in self.names and part not in self.words]
        if any(letter[0].isupper() for letter in letters):
            could_be_a_word = word.isupper() and not any(name[-1] == "'" for name in names)
            return not self.spaced and self.has_short_names and not could_be_a_word
        return not letters or all(_SHORT_NAME.fullmatch(name) for name in names)

    def parts(self, word: str) -> list[str]:
        if word not in self._parts:
            self._parts[word] = (
                [word] if word in self.names or word in self.words else self._cheapest(word)
            )
        return self._parts[word]

    def _cheapest(self, word: str) -> list[str]:
        # For each suffix, the cost of its best split and where the first piece of that ends.
        costs, ends = [0] * (len(word) + 1), [0] * len(word)
        primes_end = len(word)
        for at in reversed(range(len(word))):
            end = primes_end
            options = [(_COSTS["capital" if word[at].isupper() else "letter"] + costs[end], -end)]
            for size in self.sizes:
                end = at + size
                if end > len(word):
                    break
                piece = word[at:end]
                if (piece in self.names or piece in self.words) and word[end : end + 1] != "'":
                    options.append(
                        (_COSTS["name" if piece in self.names else "word"] + costs[end], -end)
                    )
            costs[at], negated_end = min(options)
            ends[at] = -negated_end
            if word[at] != "'":
                primes_end = at
        found, at = [], 0
        while at < len(word):
            found.append(word[at : ends[at]])
            at = ends[at]
        return found

    def splits(self, is_compact: bool, splits_every_word: bool) -> list[Split]:
        """The words that compact text splits. `is_compact` says whether the file is read so."""
        if not (is_compact or self.has_short_names or not self.spaced):
            return []
        splits = []
        for rule in self.rules:
            for token in rule.tokens:
                parts = self.parts(token.text) if token.kind is LexemeKind.WORD else []
                if len(parts) > 1 and self._should_split(token.text, parts, splits_every_word):
                    handicap = self._of_joining(parts) if is_compact else self._of_splitting(parts)
                    splits.append(Split(token, parts, handicap))
        return splits

    def _of_joining(self, parts: list[str]) -> float:
        cuts_a_number = bool(_NUMBERED.fullmatch("".join(parts))) and parts[0][-1].isdigit()
        is_doubtful = (cuts_a_number or self.names.isdisjoint(parts)) and not self._is_evident
        return AS_LIKELY if self.spaced or is_doubtful else RULED_OUT

    @cached_property
    def _is_evident(self) -> bool:
        return self.has_short_names and sum(map(self._is_surely_several, self.unknown)) > 2

    def _of_splitting(self, parts: list[str]) -> float:
        if all(part.isdigit() for part in parts) and not set(parts) <= {"0", "1"}:
            return RULED_OUT
        if not self.has_short_names:
            return RULED_OUT if self.names.isdisjoint(parts) else UNLIKELY
        if not self.spaced:
            return AS_LIKELY
        return CLOSE if all(part in self.uses for part in parts) else UNLIKELY

    def split_all(self, splits: list[Split]) -> None:
        pieces = {split.token: split_token(split.token, split.parts) for split in splits}
        for rule in self.rules:
            rule.tokens = [piece for token in rule.tokens for piece in pieces.get(token, [token])]

    def _should_split(self, word: str, parts: list[str], splits_every_word: bool) -> bool:
        if (
            not word.isascii()
            and not self._is_surely_several(word)
            and not re.search("[εϵλ]", word)
        ):
            return False
        if (
            self.has_short_names
            or (splits_every_word and not self.spaced)
            or self._is_surely_several(word)
        ):
            return True
        letters = [part for part in parts if part not in self.names and part not in self.words]
        return not letters
