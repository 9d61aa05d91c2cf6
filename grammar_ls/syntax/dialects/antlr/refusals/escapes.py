"""Escapes that ANTLR lacks, in literals and in sets."""

import re
from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr.sets import ESCAPES
from grammar_ls.syntax.dialects.antlr.unicode_properties import is_property
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Correction, ToolRefusal

_PROPERTY = r"\\[pP]\{(?P<property>[^{}]*+)\}"
_ESCAPE = rf"\\(?:{ESCAPES.numeric}|x[0-9A-Fa-f]{{2}}|.)"
_IN_LITERAL = re.compile(_ESCAPE)
_IN_SET = re.compile(f"{_PROPERTY}|{_ESCAPE}")
_KNOWN = re.compile(rf"\\(?:{ESCAPES.numeric}|[{ESCAPES.controls}\\])")
_OF_OTHER_TOOLS = {"a": r"\u0007", "e": r"\u001B", "v": r"\u000B", "0": r"\u0000"}
_CLASSES = {"d": "0-9", "w": "a-zA-Z0-9_", "s": r" \t\r\n\f"}


def escape_refusals(spelling: str, start: int) -> Iterator[ToolRefusal]:
    """For a literal or a set with its quotes or brackets, which stands at `start`."""
    is_set = spelling[0] == "["
    if spelling == "[]":
        yield ToolRefusal("ANTLR refuses an empty set. For `]`, write `[\\]]`.", (start, start + 2))
    for found in (_IN_SET if is_set else _IN_LITERAL).finditer(spelling):
        span = (start + found.start(), start + found.end())
        if is_set and found["property"] is not None:
            before, after = (
                spelling[max(0, found.start() - 4) : found.start()],
                spelling[found.end() : found.end() + 2],
            )
            if not is_property(found["property"]):
                message = f"ANTLR has no Unicode property `{found['property']}`. Correct the name."
                yield ToolRefusal(message, span)
            elif re.match(r"-[^\]]", after) or re.search(r"(?:^\[|[^-]{2})[^\\]-$", before):
                message = "ANTLR refuses a property in a range. For a minus sign, write `\\-`."
                yield ToolRefusal(message, span)
        elif not _KNOWN.fullmatch(found[0]) and found[0][1] not in ("]-" if is_set else "'"):
            yield _unknown_escape(found[0], span, is_set)


def _unknown_escape(escape: str, span: Span, is_set: bool) -> ToolRefusal:
    fault = f"ANTLR has no escape `{escape}` here."
    if meant := _meant(escape[1:], is_set):
        correction = Correction(f"Write `{meant}`", span, meant)
        return ToolRefusal(f"{fault} Write `{meant}`.", span, corrections=(correction,))
    advice = "For a backslash, write `\\\\`. A code point is written as `\\u00E9` or `\\u{1F600}`."
    return ToolRefusal(f"{fault} {advice}", span)


def _meant(escape: str, is_set: bool) -> str:
    """ANTLR's spelling of what the escape means in other tools, if that is plain."""
    if len(escape) == 3:
        return f"\\u00{escape[1:]}"
    if not escape.isalnum():
        return escape
    return (_OF_OTHER_TOOLS | _CLASSES if is_set else _OF_OTHER_TOOLS).get(escape, "")
