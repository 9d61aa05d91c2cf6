"""Reads regular expressions in Python's syntax, keeping the shape in which they were written.

Python's own parser would turn `a|b` into `[ab]`, and Thompson's NFA would not be the book's.
"""

import re
import warnings
from contextlib import suppress
from functools import lru_cache

from grammar_ls.base.limits import MAX_NESTING
from grammar_ls.regular.expressions.classes import ESCAPE, matched_by
from grammar_ls.regular.expressions.terms import (
    EPSILON,
    NOTHING,
    Concat,
    Foreign,
    Guard,
    Letters,
    Loop,
    Term,
    Union,
    in_sequence,
    one_of,
)
from grammar_ls.regular.expressions.typeset import with_plain_operators

_ATOM = re.compile(rf"\[\^?+\]?+(?:\\.|[^\]])*+\]|{ESCAPE}|.", re.DOTALL)
_QUANTIFIER = re.compile(r"(?:([*+?])|\{(?!\})([0-9]*)(,?)([0-9]*)\})([?+]?)")
_OPENER = re.compile(
    r"\((?:\?(?:P<[^>]*>|(?P<look><?[=!])|(?P<other>>|\([^)]*\))"
    r"|(?P<on>[a-zA-Z]*)-?(?P<off>[a-z]*):))?"
)
_GLOBAL_FLAGS = re.compile(r"\(\?([a-zA-Z]+)\)")
_REFERENCE = re.compile(r"\\(?![0-7]{3})[1-9][0-9]?|\(\?P=[^)]*\)")
_ANCHOR = re.compile(r"[$^]|\\[AZzbB]")
_COMMENTS = re.compile(r"(?:\(\?#[^)]*\))*")
_COMMENTS_AND_SPACE = re.compile(r"(?:\(\?#[^)]*\)|[ \t\n\r\f\v]|#[^\n]*)*")
_BOUNDS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_BOOK_SIGNS: dict[str, Term] = {"ε": EPSILON, "ϵ": EPSILON, "∅": NOTHING}


class PatternError(ValueError):
    """A regular expression cannot be read. The message is for people."""


def read_expression(regex: str) -> Term:
    """An expression for whole strings, as a book or a user writes it, with `ε` and `∅`."""
    return _without_outer_anchors(_Reader(as_read(regex), "", _BOOK_SIGNS).whole())


def as_read(regex: str) -> str:
    """The expression with plain operators for typeset ones, unless only Python's reading fits."""
    try:
        return compiled(with_plain_operators(regex)).pattern
    except PatternError as error:
        with suppress(PatternError):
            return compiled(regex).pattern
        raise error from None


@lru_cache(maxsize=1024)
def read_pattern(regex: str, flags: str) -> Term:
    """The term of a grammar's pattern. What cannot be read is `Foreign`."""
    try:
        compiled(regex, flags)
        return _Reader(regex, flags, {}).whole()
    except PatternError as error:
        return Foreign(f"`/{regex}/`, which cannot be read ({error})")


def compiled(regex: str, flags: str = "") -> re.Pattern[str]:
    known = (re.RegexFlag[flag.upper()] for flag in set(flags) & set("aimsx"))
    try:
        with warnings.catch_warnings(action="ignore"):
            return re.compile(regex, sum(known))
    except re.error as error:
        place = "" if error.pos is None else f" at character {error.pos + 1}"
        raise PatternError(error.msg + place) from None
    except RecursionError:
        raise PatternError(f"brackets nest over {MAX_NESTING} deep") from None
    except (OverflowError, ValueError) as error:
        raise PatternError(str(error)) from None


class _Reader:
    """Reads an expression that Python has accepted, so it checks nothing."""

    def __init__(self, regex: str, flags: str, signs: dict[str, Term]) -> None:
        self._regex, self._flags, self._signs = regex, flags, signs
        self._at = self._depth = 0

    def whole(self) -> Term:
        while self._peek() and (match := self._take(_GLOBAL_FLAGS)):
            self._flags += match[1]
        return self._union()

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._regex, self._at):
            self._at = match.end()
        return match

    def _peek(self) -> str:
        self._take(_COMMENTS_AND_SPACE if "x" in self._flags else _COMMENTS)
        return self._regex[self._at : self._at + 1]

    def _union(self) -> Term:
        options = [self._concat()]
        while self._peek() == "|":
            self._at += 1
            options.append(self._concat())
        return one_of(options)

    def _concat(self) -> Term:
        parts: list[Term] = []
        while self._peek() not in ("", "|", ")"):
            start = self._at
            parts.append(self._quantified(self._atom(), start))
        return in_sequence(parts)

    def _quantified(self, item: Term, start: int) -> Term:
        if not self._peek() or not (match := self._take(_QUANTIFIER)):
            return item
        sign, least, comma, most, manner = match.groups()
        if manner == "+":
            return Foreign(f"the possessive repetition `{self._regex[start : self._at]}`")
        if sign:
            return Loop(item, *_BOUNDS[sign], greedy=not manner)
        upper = int(most) if most else None if comma else int(least)
        return Loop(item, int(least or 0), upper, greedy=not manner)

    def _atom(self) -> Term:
        if match := self._take(_REFERENCE):
            return Foreign(f"the back-reference `{match[0]}`")
        if match := self._take(_ANCHOR):
            return self._guard("the anchor", match[0])
        if match := self._take(_OPENER):
            return self._group(match)
        match = self._take(_ATOM)
        assert match
        return self._signs.get(match[0]) or Letters(matched_by(match[0], self._flags))

    def _group(self, opener: re.Match[str]) -> Term:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise PatternError(f"brackets nest over {MAX_NESTING} deep")
        outer = self._flags
        self._flags = "".join({*outer, *(opener["on"] or "")} - set(opener["off"] or ""))
        inside = self._union()
        self._flags, self._depth, self._at = outer, self._depth - 1, self._at + 1
        source = self._regex[opener.start() : self._at]
        if opener["look"]:
            return self._guard("the lookbehind" if "<" in opener[0] else "the lookahead", source)
        if opener["other"]:
            return Foreign(
                f"the {'atomic' if '>' in opener[0] else 'conditional'} group `{source}`"
            )
        return inside

    def _guard(self, kind: str, source: str) -> Term:
        flags = "".join(sorted(set(self._flags) & set("aimsx")))
        regex = f"(?{flags}){source}" if flags else source
        try:
            compiled(regex)
        except PatternError:
            return Foreign(f"the back-reference in `{source}`")
        return Guard(f"{kind} `{source}`", regex)


def _without_outer_anchors(term: Term) -> Term:
    """`^` at the start and `$` at the end say nothing when the whole string must match."""
    if isinstance(term, Union):
        return Union(tuple(map(_without_outer_anchors, term.options)))
    parts: list[Term] = list(term.parts) if isinstance(term, Concat) else [term]
    for end, anchors in ((0, ("^", r"\A")), (-1, ("$", r"\Z", r"\z"))):
        if parts and isinstance(edge := parts[end], Guard) and edge.regex.endswith(anchors):
            del parts[end]
    return in_sequence(parts)
