"""What every reader decodes alike: backslash escapes, character ranges and counts."""

import re
from dataclasses import dataclass

from grammar_ls.base import charsets
from grammar_ls.base.charsets import LAST_CODE_POINT, Ranges
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Fault

SINGLE_QUOTED = r"'(?:[^'\\\r\n]|\\[^\r\n])*+'"
DOUBLE_QUOTED = r'"(?:[^"\\\r\n]|\\[^\r\n])*+"'
QUOTED = re.compile(f"{SINGLE_QUOTED}|{DOUBLE_QUOTED}")
CLASS = re.compile(r"\[(?:[^\]\\\r\n]|\\[^\r\n])*+\]")
HEX_ESCAPES = r"x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}"

_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


@dataclass(frozen=True)
class Escapes:
    """The backslash escapes of one notation."""

    controls: str
    """The letters that stand for control characters, as `n` does."""
    numeric: str
    """A pattern for what follows the backslash in an escape that gives a code point."""
    plain: str | None = None
    """What stands for itself after a backslash. None for anything."""
    keeps_unknown: bool = False
    """Any other escape is a backslash and a character, and no error."""

    def decoded(self, content: str, span: Span) -> str:
        if "\\" not in content:
            return content
        pieces = re.findall(rf"(?s)\\(?:{self.numeric}|.)|.", content)
        return "".join(self._character(piece, span) for piece in pieces)

    def ranges(self, content: str, span: Span) -> Ranges:
        """The members of a class, given what is between its brackets."""
        one = rf"\\(?:{self.numeric}|.)|."
        found = []
        for first, last in re.findall(rf"(?s)({one})(?:-({one}))?", content):
            found.append(
                checked_range(self.decoded(first, span), self.decoded(last or first, span), span)
            )
        return charsets.normalized(found)

    def _character(self, piece: str, span: Span) -> str:
        if len(piece) == 1:
            return piece
        escape = piece[1:]
        if re.fullmatch(self.numeric, escape):
            base = 8 if escape[0].isdigit() else 16
            return character(int(escape.lstrip("xuU").strip("{}"), base), span)
        if escape in self.controls:
            return _CONTROLS[escape]
        if self.plain is None or escape in self.plain:
            return escape
        if self.keeps_unknown:
            return piece
        raise Fault(f"`{piece}` is not an escape here. For a backslash, write `\\\\`.", span)


C_ESCAPES = Escapes("abfnrtv", r"[0-7]{1,3}|x[0-9A-Fa-f]+|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}")
PYTHON_ESCAPES = Escapes("abfnrtv", f"[0-7]{{1,3}}|{HEX_ESCAPES}", "\\'\"", keeps_unknown=True)


def character(code_point: int, span: Span) -> str:
    if code_point > LAST_CODE_POINT:
        raise Fault(f"No character has this number. The last is hex {LAST_CODE_POINT:X}.", span)
    return chr(code_point)


def checked_range(first: str, last: str, span: Span) -> tuple[int, int]:
    if len(first) != 1 or len(last) != 1:
        raise Fault("Each end of a range must be one character.", span)
    if first > last:
        raise Fault("This range runs backwards, so it holds nothing. Swap its ends.", span)
    return ord(first), ord(last)


def parse_count(digits: str) -> int:
    """A number, or one that is too large for any use where `int` would refuse its length."""
    return int(digits.lstrip("0")[:12] or "0")
