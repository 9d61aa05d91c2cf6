"""Lark's grammar language."""

import re


def recognizes(text: str, arrow: str) -> bool:
    """Whether a directive, a rule modifier, a regular expression or an alias is Lark's."""
    return arrow == ":" and bool(
        re.search(
            r"""(?mx) ^[ \t]*+ (?: %(?:import|ignore|declare|override|extend)[ \t]
            | [?!]{1,2}[a-z_]\w*+(?:\.\d++)?[ \t]*+:
            | _?[A-Z]\w*+(?:\.\d++)?[ \t]*+:[ \t]*+/[^/*\s][^\n]*/[imslux]*+[ \t]*+$ )""",
            text,
        )
        or (re.search(r"(?m)^start:", text) and re.search(r"(?m)[ \t]->[ \t]*+[a-z_]\w*+$", text))
    )
