"""A first look at the whole text, to tell grammar from prose and marks from terminals."""

import re
from dataclasses import dataclass
from functools import cached_property

from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, CHINESE, CLASS_LIKE, STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import likely_heads

_BAR_LINE = re.compile(r"^[ \t]*+\|(.*)", re.MULTILINE)
_REST_OF_LINE = re.compile(r".{1,500}")
_MAYBE_COMMENT = re.compile(r"#|//|--|/\*|\(\*")
_FINISHED_SYMBOL = re.compile(
    rf"{ANGLE_NAME}|(?<!\w)(?=\[\^|\[[^\s\[\]]{{0,40}}?\w-\w){CLASS_LIKE}|#x\w+"
)
_NO_ENGLISH = re.compile(r"\w|\w+_\w+", re.ASCII)
_SHORT_NAME = re.compile(r"[A-Z]\d?'*")


@dataclass(frozen=True)
class LineStats:
    """How much of a line looks like grammar, and how much like prose."""

    symbols: int
    """Bars, strings and the names of rules."""
    familiar_words: int
    """Single letters, words in capitals or with `_`, and words that the rules use."""
    prose_words: int
    """All other words."""


class Survey:
    """Rough facts about the whole text. Each is worked out only if a doubtful case asks for it."""

    def __init__(self, text: str, has_escapes: bool, heads: list[RawRule] | None = None) -> None:
        self.text = text
        self.string = STRING[has_escapes]
        self._known_heads = heads
        self._stats: dict[str, LineStats] = {}

    @cached_property
    def _heads(self) -> list[RawRule]:
        return likely_heads(self.text) if self._known_heads is None else self._known_heads

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(head.key for head in self._heads)

    @cached_property
    def rule_lines(self) -> list[str]:
        """The text that is surely in a body: after an arrow or a leading bar."""
        text = self.text
        lines = [_REST_OF_LINE.match(text, head.body_start) for head in self._heads]
        return [*(line[0] for line in lines if line), *_BAR_LINE.findall(text)]

    @cached_property
    def quotes_terminals(self) -> bool:
        strings = sum(len(string) > 2 for string in self.string.findall("\n".join(self.rule_lines)))
        return strings > 0 and 4 * strings >= len(self._heads)

    @cached_property
    def ends_rules_with_semicolon(self) -> bool:
        ends = len(re.findall(r"(?m);[ \t]*+(?:$|//|#|/\*|\(\*|--)", self.text))
        return 2 * ends >= len(self._heads) > 0

    @cached_property
    def _vocabulary(self) -> frozenset[str]:
        code = (_MAYBE_COMMENT.split(line, maxsplit=1)[0] for line in self.rule_lines)
        words = WORD.findall(_FINISHED_SYMBOL.sub(" ", self.string.sub(" ", "\n".join(code))))
        return frozenset(words)

    @cached_property
    def _name_words(self) -> frozenset[str]:
        bare = " ".join(head.key for head in self._heads if head.brackets != "<>")
        return frozenset(WORD.findall(bare))

    def stats(self, piece: str) -> LineStats:
        if piece not in self._stats:
            self._stats[piece] = self._count(piece)
        return self._stats[piece]

    def _count(self, piece: str) -> LineStats:
        piece, strings = self.string.subn(" ", piece)
        piece, finished = _FINISHED_SYMBOL.subn(" ", piece)
        symbols, familiar_words, prose_words = strings + finished + piece.count("|"), 0, 0
        for word in WORD.findall(piece):
            if word in self._name_words or word.rstrip("'") in self._name_words:
                symbols += 1
            elif self._is_compact(word):
                symbols += 2
            elif word.isupper() or _NO_ENGLISH.fullmatch(word) or word in self._vocabulary:
                familiar_words += 1
            else:
                prose_words += max(1, len(CHINESE.findall(word)) // 2)
        return LineStats(symbols, familiar_words, prose_words)

    def _is_compact(self, word: str) -> bool:
        names = _SHORT_NAME.findall(word)
        return bool(names) and not word.istitle() and self.names.issuperset(names)
