"""ANTLR's literals and character sets."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from itertools import groupby

from grammar_ls.base import charsets
from grammar_ls.base.charsets import LAST_CODE_POINT, Ranges
from grammar_ls.syntax.dialects.escapes import Escapes
from grammar_ls.syntax.expressions import CharacterSet, Expression, Prose, Span

ESCAPES = Escapes("bfnrt", r"u[0-9A-Fa-f]{4}|u\{[0-9A-Fa-f]{1,8}\}")

_PROPERTY = re.compile(r"\\([pP])\{([^{}]*+)\}|\\.")


def character_set(spelling: str, span: Span, ignores_case: bool) -> Expression:
    """A set in brackets. One with a Unicode property other than a category stays a description."""
    ranges: Ranges = ()
    for negation, name in _PROPERTY.findall(spelling):
        if negation:
            if not (members := _category(name)):
                return Prose(spelling, spelling, span)
            ranges += charsets.complement(members) if negation == "P" else members
    rest = _PROPERTY.sub(lambda match: "" if match[1] else match[0], spelling[1:-1])
    listed = ESCAPES.ranges(rest, span)
    ranges += in_both_cases(listed) if ignores_case else listed
    return CharacterSet(charsets.normalized(ranges), spelling, span)


def in_both_cases(ranges: Ranges) -> Ranges:
    """As ANTLR does it: by the ends of each range, where both have another case."""
    found = list(ranges)
    for low, high in ranges:
        for other in (str.lower, str.upper):
            first, last = other(chr(low)), other(chr(high))
            if len(first) == len(last) == 1 and ord(last) - ord(first) == high - low:
                found.append((ord(first), ord(last)))
    return charsets.normalized(found)


def _category(name: str) -> Ranges:
    name = name.rpartition("=")[2] if name.lower().startswith(("gc=", "general")) else name
    name = {"Letter": "L", "Mark": "M", "Number": "N", "Symbol": "S"}.get(name, name)
    if not 1 <= len(name) <= 2:
        return ()
    runs = _category_runs()
    return charsets.normalized(run for kind, run in runs if kind.startswith(name.capitalize()))


@cache
def _category_runs() -> list[tuple[str, tuple[int, int]]]:
    runs, start = [], 0
    for kind, members in groupby(map(unicodedata.category, map(chr, range(LAST_CODE_POINT + 1)))):
        size = len(list(members))
        runs.append((kind, (start, start + size - 1)))
        start += size
    return runs
