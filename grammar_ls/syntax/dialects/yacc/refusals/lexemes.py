"""Names, literals and code that Bison's scanner refuses."""

import re
from collections.abc import Iterator

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Correction, ToolRefusal

_NAME = re.compile(r"[A-Za-z_.][A-Za-z0-9_.-]*+")
_CHARACTER = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|(?P<hex>x[0-9A-Fa-f]++|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})"
    r"""|[abfnrtv"'?\\]|(?P<unknown>.))|."""
)
CODE_WITHOUT_MEANING = (
    r""""(?:[^"\\\n]|\\\r?\n|\\.)*+"|'(?:[^'\\\n]|\\\r?\n|\\.)*+'"""
    r"|//(?:\\\r?\n|[^\n])*+|/\*(?s:.*?)\*/"
)
"""The strings and comments of code, as Bison sees them in every language."""
_UNCLOSED = re.compile(rf"""{CODE_WITHOUT_MEANING}|(?P<opener>["']|/\*)""")


def refusal(message: str, span: Span, text: str | None = None) -> ToolRefusal:
    """With a `text`, the span can be corrected to it."""
    if text is None:
        return ToolRefusal(message, span)
    title = f"Change to `{text}`" if text else "Remove it"
    return ToolRefusal(message, span, corrections=(Correction(title, span, text),))


def in_name(name: str, span: Span) -> Iterator[ToolRefusal]:
    if not _NAME.fullmatch(name):
        yield refusal(
            f"Bison refuses the name `{name}`. Use only English letters, digits, `_` and `.`.", span
        )


def in_literal(spelling: str, span: Span) -> Iterator[ToolRefusal]:
    characters = list(_CHARACTER.finditer(spelling[1:-1]))
    for found in characters:
        number = int(found["octal"], 8) if found["octal"] else int((found["hex"] or "x1")[1:], 16)
        if found["unknown"]:
            at = span[0] + 1 + found.start()
            message = f"Bison has no escape `{found[0]}`. For a backslash, write `\\\\`."
            plain = found["unknown"] if not found["unknown"].isalnum() else None
            yield refusal(message, (at, at + 2), plain)
            return
        if not 0 < number < 256:
            yield refusal(f"Bison refuses `{found[0]}`: the number must be from 1 to 255.", span)
            return
    if spelling[0] == "'" and (len(characters) > 1 or not spelling.isascii()):
        # Double quotes would pass, but no scanner could return that token.
        message = (
            f"In Bison, single quotes hold one ASCII character, so {spelling} is no token."
            " Declare a name for it with `%token`, and use that name."
        )
        yield refusal(message, span)


def in_code(text: str, span: Span) -> Iterator[ToolRefusal]:
    """The first quote or comment that is not closed."""
    for piece in _UNCLOSED.finditer(text, *span):
        if piece["opener"] == "/*":
            yield refusal("This comment is never closed. End it with `*/`.", piece.span())
        elif piece["opener"]:
            message = (
                f"This `{piece[0]}` is not closed on its line. Bison refuses that in code too."
            )
            yield refusal(message, piece.span())
        if piece["opener"]:
            return
