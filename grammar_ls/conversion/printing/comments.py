"""The source's comments, as plain lines to be marked as the output notation does."""

import re
import textwrap
from typing import NamedTuple

from grammar_ls.syntax.directives import MARK, read_directives
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.style import Style
from grammar_ls.syntax.tree import SyntaxTree

_BLOCK = re.compile(r"(?s)/\*+(.*?)\**/?\Z|\(\*+(.*?)\**\)?\Z")
_LINE_MARK = re.compile(r"(?:/{2,}|#+|;+|-{2,}|%+) ?")
_MARGIN = re.compile(r"(?m)^[ \t]*\*(?: |$)")
_SETTINGS_THAT_HOLD = ("target", "ignore")
"""The others speak of the source's notation or its names, and are written afresh."""


class Comment(NamedTuple):
    start: int
    lines: list[str]
    trails: bool
    """It is one line, after something else on that line."""
    is_set_apart: bool
    """A blank line follows it."""


def comments_of(tree: SyntaxTree) -> list[Comment]:
    found = []
    for start, end in tree.comments:
        source = tree.text[start:end]
        lines = plain_lines(_without_marks(_without_settings(source)))
        if MARK in source:
            lines = [line for line in lines if line.strip() != MARK]
            if not lines:
                continue
        before = tree.text[max(0, start - 200) : start].rstrip(" \t\ufeff")
        trails = len(lines) == 1 and before[-1:] not in ("", "\r", "\n")
        is_set_apart = bool(
            re.match(r"[ \t]*(?:\r\n?+|\n)[ \t]*[\r\n]", tree.text[end : end + 200])
        )
        found.append(Comment(start, lines or [""], trails, is_set_apart))
    return found


def plain_lines(text: str) -> list[str]:
    first, *others = text.expandtabs(4).splitlines() or [""]
    joined = "\n".join([first, textwrap.dedent("\n".join(others))]).strip("\n")
    return [line.rstrip() for line in joined.rstrip().split("\n")]


def as_comment(lines: list[str], style: Style) -> list[str]:
    """The lines, inside the style's comment marks."""
    opener, closer = style.comment
    lines = ["".join(c if c.isprintable() else " " for c in line) for line in lines]
    if not closer:
        return [f"{opener} {line}".rstrip() for line in lines]
    # The user's words must not end the comment, or open one inside it.
    for mark in (closer, opener):
        lines = [line.replace(mark, " ".join(mark)) for line in lines]
    leads = [opener, *[" " * len(opener)] * (len(lines) - 1)]
    text = "\n".join(f"{lead} {line}".rstrip() for lead, line in zip(leads, lines, strict=True))
    return f"{text} {closer}".split("\n")


def _without_settings(source: str) -> str:
    stale = (d for d in read_directives(source) if d.key not in _SETTINGS_THAT_HOLD)
    return applied(source, [TextEdit(directive.span, "") for directive in stale])


def _without_marks(source: str) -> str:
    if block := _BLOCK.match(source):
        return _MARGIN.sub("", block[1] or block[2] or "").lstrip(" ")
    mark = _LINE_MARK.match(source)
    return source[mark.end() :] if mark else source
