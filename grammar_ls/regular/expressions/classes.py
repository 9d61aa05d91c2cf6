"""The characters that a class in Python's syntax matches."""

import re
import sys
import unicodedata
from array import array
from functools import cache

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges

ESCAPE = r"\\(?:x..|u.{4}|U.{8}|N\{[^}]*\}|[0-7]{1,3}|.)"

_MEMBER = re.compile(rf"({ESCAPE}|.)(?:-({ESCAPE}|.))?", re.DOTALL)
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_SHORTHANDS = (r"\d", r"\s", r"\w", r"\D", r"\S", r"\W")
_END_OF_SCRIPTS = 0x40000
_END_OF_CASED_SCRIPTS = 0x20000


def matched_by(atom: str, flags: str) -> Ranges:
    """The characters that a well-formed character, escape, dot or class matches."""
    if atom == ".":
        return charsets.ANY if "s" in flags else charsets.complement(charsets.of_characters("\n"))
    negated = atom.startswith("[^")
    inside = atom[1 + negated : -1] if atom[0] == "[" else atom
    members: list[tuple[int, int]] = []
    for low, high in _MEMBER.findall(inside):
        if low in _SHORTHANDS:
            members += shorthand(low, "a" in flags)
        else:
            members.append((_code_point(low), _code_point(high or low)))
    ranges = charsets.normalized(members)
    ranges = charsets.complement(ranges) if negated else ranges
    return _in_any_case(ranges, atom, flags) if "i" in flags else ranges


@cache
def shorthand(escape: str, ascii_only: bool = False) -> Ranges:
    if escape[1].isupper():
        return charsets.complement(shorthand(escape.lower(), ascii_only))
    runs = re.finditer(escape + "+", _every_character(), re.ASCII if ascii_only else 0)
    return tuple((run.start(), run.end() - 1) for run in runs)


def _code_point(member: str) -> int:
    if len(member) == 1:
        return ord(member)
    if member[1] in "xuU":
        return int(member[2:], 16)
    if member[1] == "N":
        return ord(unicodedata.lookup(member[3:-1]))
    if member[1] in "01234567":
        return int(member[1:], 8)
    return ord(_CONTROLS.get(member[1], member[1]))


def _in_any_case(ranges: Ranges, atom: str, flags: str) -> Ranges:
    # Python's folding has exceptions, such as the Kelvin sign, so it is asked and not copied.
    cased, cased_ranges = _cased()
    source = re.escape(atom) if len(atom) == 1 else atom
    found = re.findall(source, cased, re.IGNORECASE | (re.ASCII if "a" in flags else 0))
    caseless = charsets.difference(ranges, cased_ranges)
    return charsets.normalized(caseless + charsets.of_characters(found))


@cache
def _every_character() -> str:
    code_points = array("I", range(_END_OF_SCRIPTS))
    return code_points.tobytes().decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


@cache
def _cased() -> tuple[str, Ranges]:
    letters = map(chr, range(_END_OF_CASED_SCRIPTS))
    cased = "".join(c for c in letters if c.lower() != c or c.upper() != c)
    return cased, charsets.of_characters(cased)
