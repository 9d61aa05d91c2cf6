"""Which of yacc's relatives a file is for."""

import re
from enum import Enum

from grammar_ls.syntax.dialects.shared.code import HostLanguage
from grammar_ls.syntax.dialects.shared.cursor import LINE_START
from grammar_ls.syntax.escapes import QUOTED
from grammar_ls.syntax.tree import ReadOptions

LINE = rf"{LINE_START}[ \t]*+(?:%\{{\s*+)?"
"""What may precede a sign that begins a line."""
_NO_SIGN = rf"//[^\r\n]*+|/\*(?s:.*?)(?:\*/|\Z)|{QUOTED.pattern}"
_FIRST_RULE_HAS_TYPE = r"%%(?:\s++|//[^\n]*+|/\*(?s:.{0,2000}?)\*/)*+\w++\s*+->"


class Flavor(Enum):
    """The generator that a file is for, with the language of its actions."""

    BISON = HostLanguage.C
    GOYACC = HostLanguage.GO
    JISON = HostLanguage.JAVASCRIPT
    GRMTOOLS = HostLanguage.RUST
    MENHIR = HostLanguage.OCAML
    """Also ocamlyacc."""

    @property
    def quotes_names(self) -> bool:
        """Whether `NUM`, `'NUM'` and `"NUM"` are one token."""
        return self in (Flavor.JISON, Flavor.GRMTOOLS)


_SUFFIXES = {".mly": Flavor.MENHIR, ".jison": Flavor.JISON}
_SIGNS = (
    (Flavor.JISON, "%lex", rf"{LINE}%lex\s"),
    (Flavor.JISON, "%ebnf", r"%ebnf\b"),
    *((Flavor.GRMTOOLS, m, m) for m in ("%grmtools", "%epp ", "%avoid_insert", "%actiontype")),
    (Flavor.GRMTOOLS, "%%", _FIRST_RULE_HAS_TYPE),
    (Flavor.MENHIR, "open ", rf"{LINE}open [A-Z][\w.]*+\s"),
    (Flavor.MENHIR, "%start <", rf"{LINE}%start <"),
    (Flavor.GOYACC, "package ", rf"{LINE}package \w++[ \t]*+(?:[\r\n]|//)"),
    (Flavor.GOYACC, ":= `", r"\w :=(?= `)"),
)
"""A flavor, a text that is quick to look for, and the pattern that decides."""


def flavor_of(text: str, options: ReadOptions) -> Flavor:
    for suffix, flavor in _SUFFIXES.items():
        if options.file_name.endswith(suffix):
            return flavor
    found = (flavor for flavor, hint, sign in _SIGNS if has_sign(text, hint, sign))
    flavor = next(found, Flavor.BISON)
    is_c = flavor is Flavor.MENHIR and has_sign(text, "#", rf"{LINE}#\s*+(?:include|define)\b")
    return Flavor.BISON if is_c else flavor


def has_sign(text: str, hint: str, sign: str) -> bool:
    """Whether a pattern matches outside comments and strings. Each match holds the `hint`."""
    if (first := text.find(hint)) < 0:
        return False
    # Passing over the comments is slow, so it is done only where there may be a match.
    if not re.compile(sign).search(text, text.rfind("\n", 0, first) + 1):
        return False
    return any(piece.lastgroup for piece in re.finditer(f"(?P<sign>{sign})|{_NO_SIGN}", text))
