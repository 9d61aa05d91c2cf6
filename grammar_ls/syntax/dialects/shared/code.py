"""Finds the end of embedded code, whose strings and comments may hold any bracket."""

import re
from enum import Enum
from functools import cache

from grammar_ls.syntax.escapes import SINGLE_QUOTED

_STRING = r'"(?:[^"\\\r\n]|\\\r\n|\\.)*+"'
_LONG_STRING = r'"(?:[^"\\]|\\.)*+"'
_CHARACTER = r"'(?:[^'\\\r\n]|\\[^\r\n][^'\r\n]{0,9})'"
_COMMENT = r"//[^\r\n]*+|/\*.*?(?:\*/|\Z)"
_C_LIKE = rf"{_STRING}|(?<!\d){SINGLE_QUOTED}|{_COMMENT}|`[^`]*+`"
_REGEX = (
    r"(?:[(,=:!&|?\[]|\breturn)[ \t]*+/(?![*/])"
    r"(?:[^/\\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.){0,200}+\]){1,200}+/"
)


class HostLanguage(Enum):
    """A language of actions. Its value matches the pieces in which brackets do not count."""

    C = rf"{_STRING}|'\w++'|(?<!\d){SINGLE_QUOTED}|//(?:\\\r?\n|[^\r\n])*+|{_COMMENT}|<<"
    """Also C++, D and Java, as Bison scans them. Only the lone `'` of `1'000` is forgiven."""
    GO = _C_LIKE
    JAVASCRIPT = f"{_REGEX}|{_C_LIKE}"
    RUST = rf"{_LONG_STRING}|{_CHARACTER}|{_COMMENT}"
    OCAML = rf"{_LONG_STRING}|(?<![\w']){_CHARACTER}|\(\*.*?(?:\*\)|\Z)"
    ANY = rf"\\.|{_STRING}|{SINGLE_QUOTED}|{_COMMENT}"
    """ANTLR's rule for all its targets: a backslash also hides a bracket."""


def code_end(text: str, at: int, language: HostLanguage, brackets: str = "{}") -> int | None:
    """The end of the partner of the bracket at `at`, if it has one."""
    depth = 0
    digraphs = "|<%|%>" if language is HostLanguage.C else ""
    for piece in _pieces(language, f"[{re.escape(brackets)}]{digraphs}").finditer(text, at):
        if piece.lastgroup:
            depth += 1 if piece[0] in (brackets[0], "<%") else -1
            if depth <= 0 and piece[0] == brackets[1]:
                return piece.end()
    return None


def prologue_end(text: str, at: int, language: HostLanguage) -> int | None:
    """The end of the `%}` that closes the `%{` at `at`."""
    for piece in _pieces(language, r"%\}").finditer(text, at):
        if piece.lastgroup:
            return piece.end()
    plain = text.find("%}", at)
    return plain + 2 if plain >= 0 else None


@cache
def _pieces(language: HostLanguage, marks: str) -> re.Pattern[str]:
    return re.compile(f"(?P<mark>{marks})|{language.value}", re.DOTALL)
