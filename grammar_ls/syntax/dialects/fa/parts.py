"""Reads states, symbols and sets of them, which every form of an automaton is made of."""

import re
from collections.abc import Callable
from functools import cache

from grammar_ls.base.lookalikes import PLAIN_MARKS, appearance
from grammar_ls.syntax.expressions import Literal, Name, Span
from grammar_ls.syntax.tree import Fault

WORD = r"(?:(?![为是和]|其中)\w)++(?:(?<=_)\{\w++\})?+'*+"
STATE = rf"(?:{WORD}|\[\w[\w', ]*+\])"
ARROW = r"(?:-++>|=++>|-*+→)"
BRACES = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
NOTHING = r"(?:[∅⌀]|\{[ ]*+\}|\\(?:emptyset|varnothing)|[ØøΦφϕФ](?!\w))"

_EPSILON = r"""(?:[εϵɛєλΛ空]|\\?(?i:(?:var)?epsilon|eps|lambda))(?!\w)|''|"" """.strip()
_QUOTED = r"""'[^'\r\n]++'|"[^"\r\n]++"|''' """.strip()
_RANGE = r"(\[)?(?:\d(?:-|\.{2,3}|[…~])\d|[a-zA-Z](?:-|\.{2,3}|[…~])[a-zA-Z])(?(1)\]|(?!\w))"
_SIGN = rf"(?!\.\.|{ARROW})[^\w\s,{{}}…⋯∅'\"]"
_PLAIN_MARKS = str.maketrans(PLAIN_MARKS) | str.maketrans("\t、。★–—―─━║∑", " ,;*-----|Σ")
# In `δ(p, #)` and at the end of a table's heading, `#` is a symbol.
_COMMENT = re.compile(
    r"(?m)(?:^|(?<=\r)) *+((?:#|//|%)[^\r\n]*+)"
    r"|(?<=[ ;])((?:#(?! *+(?:[-),}|\r\n]|\Z))|//)[^\r\n]*+)"
)
_SET_AS_SOURCE = re.compile(
    rf"(?m)^[ |*]*+{ARROW}?[ *]*+\{{[\w', ]++\}}[ |*]*+[-{{∅]"
    r"|\(\{[\w', ]++\} *+, *+\w++\)"
)

_compiled = cache(re.compile)


class PartReader:
    """A place in the text, whose typeset marks are made plain and whose comments are blanked."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.comments: list[Span] = []
        self.text = _COMMENT.sub(self._blanked, source.translate(_PLAIN_MARKS))
        self.at, self.end = 0, len(source)
        self._sets_are_states = bool(_SET_AS_SOURCE.search(self.text))
        """The states are named `{0,1}`, as after the subset construction."""
        self._spellings: dict[str, str] = {}

    def _blanked(self, comment: re.Match[str]) -> str:
        self.comments.append(comment.span(comment.lastindex or 0))
        return " " * len(comment[0])

    def sees(self, pattern: str) -> re.Match[str] | None:
        while self.at < self.end and self.text[self.at] == " ":
            self.at += 1
        return _compiled(pattern).match(self.text, self.at, self.end)

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.at = found.end()
        return found

    def expect(self, pattern: str, message: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        raise self.fault(message)

    def fault(self, message: str) -> Fault:
        found = self.sees(r"\w++|\S")
        end = len(self.text[: self.at].rstrip()) if not found else 0
        return Fault(message, found.span() if found else (max(0, end - 1), end))

    def within[T](self, span: Span, read: Callable[[], T]) -> T:
        """What `read` makes of a part of the text, all of which it must use."""
        outer = self.at, self.end
        self.at, self.end = span
        try:
            found = read()
            self.expect(r"\s*+\Z", "This is not expected here.")
        finally:
            self.at, self.end = outer
        return found

    def knows(self, word: str) -> bool:
        return _key(word) in self._spellings

    def state(self) -> Name:
        found = self._sets_are_states and self.take(r"\{[\w', ]++\}")
        found = found or self.expect(STATE, "The name of a state is expected here.")
        spelling = self.source[found.start() : found.end()]
        name = spelling if found[0][0] not in "{[" else found[0].replace(" ", "")
        return Name(self._spellings.setdefault(_key(found[0]), name), spelling, found.span())

    def states(self, goes_on: str = ",") -> list[Name]:
        """A set of states, with or without its braces."""
        if self.take(NOTHING):
            return []
        if self.sees(r"\{") and not (self._sets_are_states and self.sees(r"\{[\w', ]++\}")):
            return self._in_braces(lambda: [self.state()])
        found = [self.state()]
        while self.take(goes_on):
            found.append(self.state())
        return found

    def symbol(self) -> list[Literal | None]:
        """One symbol, or each of a range such as `0-9`. None stands for ε."""
        if self.take(_EPSILON):
            return [None]
        if found := self.take(_RANGE):
            low, high = found[0].strip("[")[0], found[0].strip("]")[-1]
            if low > high or low.islower() != high.islower():
                raise Fault("This range must go from a lower symbol to a higher one.", found.span())
            return [Literal(chr(c), chr(c), found.span()) for c in range(ord(low), ord(high) + 1)]
        if found := self.take(_QUOTED):
            text = self.source[found.start() + 1 : found.end() - 1]
        else:
            message = "A symbol is expected here. Write a mark in quotes, and a range as `0-9`."
            found = self.expect(f"{WORD}|{_SIGN}", message)
            text = found[0]
        return [Literal(text, text, found.span())]

    def symbols(self, goes_on: str = "[,|]") -> list[Literal | None]:
        if self.sees(r"\{"):
            return self._in_braces(self.symbol)
        found = self.symbol()
        while self.take(goes_on):
            found += self.symbol()
        return found

    def _in_braces[T](self, member: Callable[[], list[T]]) -> list[T]:
        opener, found = self.expect(r"\{", ""), []
        if not _compiled(BRACES).match(self.text, opener.start(), self.end):
            raise Fault("This `{` is not closed.", opener.span())
        while self.take(r"[\s,]*+") and not self.take(r"\}"):
            found += member()
        return found


def _key(name: str) -> str:
    """What the spellings of one state share, such as `q₀` and `q0`, or `{1,2}` and `{2,1}`."""
    name = appearance(name)
    return f"{{{sorted(name[1:-1].replace(',', ' ').split())}" if name[0] in "{[" else name
