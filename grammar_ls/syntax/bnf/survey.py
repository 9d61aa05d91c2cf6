"""A first look at the whole text, to tell grammar from prose and marks from terminals."""

from __future__ import annotations

import re
from dataclasses import dataclass

from grammar_ls.base.lazy import lazy
from grammar_ls.syntax.bnf.folding import line_end
from grammar_ls.syntax.bnf.heads import HEAD, is_strong, key_of
from grammar_ls.syntax.bnf.marks import ANGLE_NAME, CHINESE, CLASS_LIKE, STRING, WORD

_BAR_LINE = re.compile(r"^[ \t]*+\|(.*)", re.MULTILINE)
_MAYBE_COMMENT = re.compile(r"#|//|--|/\*|\(\*")
_FINISHED_SYMBOL = re.compile(
    rf"{ANGLE_NAME}|(?<!\w)(?=\[\^|\[[^\s\[\]]{{0,40}}?\w-\w){CLASS_LIKE}|#x\w+"
)
_SHORT_NAME = re.compile(r"[A-Z]\d?'*")


@dataclass(frozen=True)
class Makeup:
    """What a piece of text is made of."""

    symbols: int
    """Bars, strings and the names of rules."""
    familiar: int
    """Single letters, words in capitals, and words that the rules use."""
    strange: int


class Survey:
    """Its parts are worked out only if a doubtful case asks for them."""

    def __init__(self, text: str, has_escapes: bool) -> None:
        self.text = text
        self.string = STRING[has_escapes]

    @lazy
    def _heads(self) -> list[re.Match[str]]:
        heads = list(HEAD.finditer(self.text))
        strong = [head for head in heads if is_strong(head["arrow"])]
        return strong if 2 * len(strong) >= len(heads) else heads

    @lazy
    def names(self) -> frozenset[str]:
        return frozenset(key_of(head["name"]) for head in self._heads)

    @lazy
    def rule_lines(self) -> list[str]:
        """The text that is surely in a body: after an arrow or a leading bar."""
        text = self.text
        lines = [text[head.end() : line_end(text, head.end())] for head in self._heads]
        return [*lines, *_BAR_LINE.findall(text)]

    @lazy
    def quotes_terminals(self) -> bool:
        strings = sum(
            len(string) > 2 for line in self.rule_lines for string in self.string.findall(line)
        )
        return strings > 0 and 4 * strings >= len(self._heads)

    @lazy
    def ends_rules_with_semicolon(self) -> bool:
        ends = len(re.findall(r"(?m);[ \t]*+(?:$|//|#|/\*|\(\*|--)", self.text))
        return 2 * ends >= len(self._heads) > 0

    @lazy
    def _vocabulary(self) -> frozenset[str]:
        code = (_MAYBE_COMMENT.split(line, maxsplit=1)[0] for line in self.rule_lines)
        words = WORD.findall(_FINISHED_SYMBOL.sub(" ", self.string.sub(" ", "\n".join(code))))
        return frozenset(words)

    @lazy
    def _name_words(self) -> frozenset[str]:
        bare = (head["name"] for head in self._heads if head["name"][0] != "<")
        return frozenset(word for name in bare for word in WORD.findall(name))

    def makeup(self, piece: str) -> Makeup:
        piece, strings = self.string.subn(" ", piece)
        piece, finished = _FINISHED_SYMBOL.subn(" ", piece)
        symbols, familiar, strange = strings + finished + piece.count("|"), 0, 0
        for word in WORD.findall(piece):
            if word in self._name_words or word.rstrip("'") in self._name_words:
                symbols += 1
            elif self._is_compact(word):
                symbols += 2
            elif word in self._vocabulary or word.isupper() or (len(word) == 1 and word.isascii()):
                familiar += 1
            else:
                strange += max(1, len(CHINESE.findall(word)) // 2)
        return Makeup(symbols, familiar, strange)

    def _is_compact(self, word: str) -> bool:
        names = _SHORT_NAME.findall(word)
        return bool(names) and not word.istitle() and self.names.issuperset(names)
