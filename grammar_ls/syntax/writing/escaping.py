"""The insides of strings and character classes, for notations with backslash escapes."""

from collections.abc import Callable

from grammar_ls.base.charsets import Ranges

_NAMED = {"\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}

NumericEscape = Callable[[int], str]


def hex_escape(code: int) -> str:
    if code <= 0xFF:
        return f"\\x{code:02X}"
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"


def escaped(text: str, special: str, numeric: NumericEscape) -> str:
    """The text with a backslash before `special` characters, and numbers for unprintable ones."""
    return "".join(
        _NAMED.get(c) or ("\\" + c if c in special else c if c.isprintable() else numeric(ord(c)))
        for c in text
    )


def class_members(ranges: Ranges, special: str, numeric: NumericEscape, numbered: str = "") -> str:
    def one(code: int) -> str:
        # The end of a wide range is a number to its reader, whatever letter it happens to be.
        is_numbered = chr(code) in numbered or code > 0x7F
        return numeric(code) if is_numbered else escaped(chr(code), special, numeric)

    return "".join(
        one(low) + "-" * (high > low + 1) + one(high) * (high > low) for low, high in ranges
    )
