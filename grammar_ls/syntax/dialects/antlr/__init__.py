"""ANTLR 4's combined, parser and lexer grammars."""

import re

ANY_TOKEN = "any token"
"""The description that stands for `.` in a parser rule."""
CONSTANTS = frozenset(
    "DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE SKIP".split()  # noqa: SIM905
)
"""The names that every generated lexer has already."""
KEYWORDS = frozenset(
    "catch finally fragment grammar import lexer locals mode parser returns throws".split()  # noqa: SIM905
)

_RULE_PART = re.compile(
    r"^fragment\s++[A-Z]\w*+\s*+:|->[ \t]*+(?:skip|channel[ \t]*+\(\w++\))\s*+;", re.MULTILINE
)
_HEADER = re.compile(
    r"(?:\s|//[^\n]*+|/\*.*?\*/)*+(?:(?:lexer|parser)\s+)?grammar\s+\w+\s*;", re.DOTALL
)


def recognizes(text: str, arrow: str) -> bool:
    return arrow == ":" and bool(_RULE_PART.search(text))


def has_header(text: str) -> bool:
    """Whether the text opens with `grammar Name;`."""
    return bool(_HEADER.match(text))
