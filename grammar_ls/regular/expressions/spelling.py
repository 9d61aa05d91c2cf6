"""Letters and terms as text. An expression over characters is one that Python reads."""

import re
from collections.abc import Sequence
from itertools import groupby

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.grammar.model import Terminal
from grammar_ls.regular.expressions.classes import shorthand
from grammar_ls.regular.expressions.terms import FIRST_WORD, Concat, Letters, Loop, Term, Union

_SPECIAL = frozenset("\\.^$*+?{}[]()|")
_OPERATORS = {(0, 1): "?", (0, None): "*", (1, None): "+"}
_OGHAM_SPACE = (0x1680, 0x1680)
_MOST_LISTED_RANGES = 40
_MOST_LETTERS_WITH_BARS = 3
_UNION, _CONCAT, _LOOP, _ATOM = range(4)


class Spelling:
    def __init__(self, terminals: Sequence[Terminal], as_text: bool, has_classes: bool) -> None:
        """A source with no class gets `a|b`, and not `[ab]`."""
        self.terminals = terminals
        self.as_text = as_text
        self._has_classes = has_classes
        self._written = {t.ranges: t.spelling for t in terminals if t.ranges}

    def word(self, letters: Ranges) -> Terminal | None:
        return self.terminals[letters[0][0] - FIRST_WORD] if letters[0][0] >= FIRST_WORD else None

    def label(self, letters: Ranges) -> str:
        """One terminal, one character or a class."""
        if word := self.word(letters):
            return word.spelling
        return chr(letters[0][0]) if charsets.size(letters) == 1 else as_class(letters)

    def expression(self, term: Term) -> str:
        # A space at either end would not be seen.
        return re.sub(r"^ | $", "[ ]", self._shown(term)[0])

    def _operand(self, term: Term, tightness: int) -> str:
        text, own = self._shown(term)
        return text if own >= tightness else f"({text})"

    def _shown(self, term: Term) -> tuple[str, int]:
        match term:
            case Letters():
                return self._letters(term.ranges)
            case Concat(parts=()):
                return "ε", _ATOM
            case Union(options=()):
                return "∅", _ATOM
            case Concat():
                runs = (self._run(part, len(list(run))) for part, run in groupby(term.parts))
                return ("" if self.as_text else " ").join(runs), _CONCAT
            case Union():
                bar = "|" if self.as_text else " | "
                return bar.join(self._operand(option, _UNION) for option in term.options), _UNION
            case Loop():
                return self._loop(term)
        raise ValueError(f"{term} has no place in a plain regular expression")

    def _run(self, part: Term, copies: int) -> str:
        text = self._operand(part, _CONCAT)
        if not self.as_text:
            return " ".join([text] * copies)
        if not self._has_classes or copies == 1:
            return text * copies
        return min(text * copies, f"{self._operand(part, _ATOM)}{{{copies}}}", key=len)

    def _loop(self, term: Loop) -> tuple[str, int]:
        item, reluctance = self._operand(term.item, _ATOM), "" if term.greedy else "?"
        if operator := _OPERATORS.get((term.least, term.most)):
            return item + operator + reluctance, _LOOP
        if term.least == 2 and term.most is None and len(item) == 1 and self.as_text:
            return f"{item}{item}+{reluctance}", _CONCAT
        counts = term.least if term.least == term.most else f"{term.least},{term.most or ''}"
        return f"{item}{{{counts}}}{reluctance}", _LOOP

    def _letters(self, letters: Ranges) -> tuple[str, int]:
        if word := self.word(letters):
            return (f"⟨{word.spelling}⟩" if self.as_text else _apart(word.spelling)), _ATOM
        size = charsets.size(letters)
        if not self.as_text:
            written = self._written.get(letters)
            return (_apart(written) if written and size == 1 else as_class(letters)), _ATOM
        if size == 1 or (size <= _MOST_LETTERS_WITH_BARS and not self._has_classes):
            members = (chr(code) for low, high in letters for code in range(low, high + 1))
            return "|".join(map(_escaped, members)), _ATOM if size == 1 else _UNION
        return ("." if letters == _ALL_BUT_LINE_FEED else as_class(letters)), _ATOM


_ALL_BUT_LINE_FEED = charsets.complement(charsets.of_characters("\n"))


def _apart(spelling: str) -> str:
    """A bare terminal gets quotes if it could be taken for an operator."""
    is_quoted = len(spelling) > 2 and spelling[0] in "\"'/<"
    return spelling if is_quoted or _SPECIAL.isdisjoint(spelling) else f"'{spelling}'"


def _escaped(character: str) -> str:
    if character in "ε∅ϵ":
        return f"[{character}]"
    if not character.isprintable():
        return character.encode("unicode_escape").decode("ascii")
    return "\\" + character if character in _SPECIAL else character


def as_class(letters: Ranges) -> str:
    """The letters as a class, with `\\w` and its like in place of hundreds of ranges."""
    if letters == charsets.ANY:
        return r"[\s\S]"
    outside = charsets.complement(letters)
    spellings = [charsets.as_class(letters)]
    if len(letters) > _MOST_LISTED_RANGES or _OGHAM_SPACE in letters + outside:
        for sign, rest in (("", letters), ("^", outside)):
            escapes = ""
            for escape in (r"\w", r"\W", r"\S", r"\d", r"\s"):
                members = shorthand(escape)
                if not charsets.difference(members, rest):
                    escapes, rest = escapes + escape, charsets.difference(rest, members)
            listed = "".join(charsets.as_class((span,))[1:-1] for span in rest)
            is_alone = not sign and not listed and len(escapes) == 2
            spellings.append(escapes if is_alone else f"[{sign}{escapes}{listed}]")
    return min(spellings, key=len)
