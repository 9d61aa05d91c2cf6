"""Yacc and Bison, with their relatives Jison, grmtools, ocamlyacc and Menhir."""

import re

BUILT_IN_TOKENS = ("error", "YYerror", "YYEOF", "YYUNDEF")

_SECTION = re.compile(r"%%[ \t]*+(?:[\r\n]|/[*/]|\Z)")
_HEAD = re.compile(r"[\w\]>)/]\s*+:(?![:=])")
_DECLARATION = re.compile(r"^[ \t]*%(?:token|left|right|nonassoc|union|start)\b", re.MULTILINE)
_OTHER_ARROW = re.compile(r"::=|->|→")
_RULE_PART = re.compile(r"\s%prec\s++[\w'\"]|\{\s*+\$\$\s*+=|[:|]\s*+%empty\b")


def recognizes(text: str, arrow: str) -> bool:
    return arrow == ":" and bool(
        _DECLARATION.search(text) or (";" in text and _RULE_PART.search(text))
    )


def has_sections(text: str) -> bool:
    """Whether a `%%` line stands above rules that are written with a colon."""
    for mark in _SECTION.finditer(text):
        before = text[max(0, mark.start() - 80) : mark.start()].rstrip(" \t\ufeff")
        if not before or before[-1] in "\r\n":
            if not (head := _HEAD.search(text, mark.end())):
                return not _OTHER_ARROW.search(text, mark.end())
            earlier = _OTHER_ARROW.search(text, mark.end(), head.start())
            return not (earlier and earlier[0] == "::=") or bool(_DECLARATION.search(text))
    return False
