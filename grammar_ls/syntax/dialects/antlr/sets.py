"""ANTLR's literals and character sets."""

import re

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.dialects.antlr.unicode_properties import unicode_property
from grammar_ls.syntax.escapes import Escapes
from grammar_ls.syntax.expressions import CharacterSet, Expression, Prose, Span

ESCAPES = Escapes("bfnrt", r"u[0-9A-Fa-f]{4}|u\{[0-9A-Fa-f]{1,8}\}")

_PROPERTY = re.compile(r"\\([pP])\{([^{}]*+)\}|\\.")


def character_set(spelling: str, span: Span, ignores_case: bool) -> Expression:
    """A set in brackets. One with a Unicode property that the tables lack stays a description."""
    ranges: Ranges = ()
    for negation, name in _PROPERTY.findall(spelling):
        if negation:
            if not (members := unicode_property(name)):
                return Prose(spelling, spelling, span)
            ranges += charsets.complement(members) if negation == "P" else members
    rest = _PROPERTY.sub(lambda match: "" if match[1] else match[0], spelling[1:-1])
    listed = ESCAPES.ranges(rest, span)
    ranges += in_both_cases(listed) if ignores_case else listed
    return CharacterSet(charsets.normalized(ranges), spelling, span)


def in_both_cases(ranges: Ranges) -> Ranges:
    """The ranges and their other case, which ANTLR finds from the two ends of each."""
    found = list(ranges)
    for low, high in ranges:
        for other in (str.lower, str.upper):
            first, last = other(chr(low)), other(chr(high))
            if len(first) == len(last) == 1 and ord(last) - ord(first) == high - low:
                found.append((ord(first), ord(last)))
    return charsets.normalized(found)
