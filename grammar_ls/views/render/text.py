"""The user's text, made fit to be seen and measured."""

import re
import unicodedata

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def visible(text: str) -> str:
    """The text with unprintable characters as escapes: XML and terminals cannot hold them."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def width(text: str) -> int:
    """The columns that the text takes in a fixed-width font."""
    if text.isascii():
        return len(text)
    spacing = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def spaced(words: list[str], most: int) -> str:
    """The first few words, with spaces between them, since a comma may be one of the words."""
    rest = len(words) - most
    return " ".join(words) if rest <= 1 else f"{' '.join(words[:most])} … {rest:,} more"


def split_at_backticks(message: str) -> list[tuple[bool, str]]:
    """A message cut at its backticks, with whether each part stood between them."""
    return [
        (bool(n % 2), piece) for n, piece in enumerate(re.split(r"`(.+?)`(?=[^`'\"]|$)", message))
    ]
