"""How each notation spells things. Apart from the readers, so that a writer need not load them."""

from dataclasses import replace

from grammar_ls.syntax.tree import Style

_POSTFIX = Style(
    arrow=":",
    empty="",
    quote="'",
    has_escapes=True,
    group=("(", ")"),
    option=("", "?"),
    star=("", "*"),
    plus=("", "+"),
)

YACC = Style(
    arrow=":", terminator=";", empty="%empty", quote="'", has_escapes=True, comment=("/*", "*/")
)
YACC_TOKENS = ("error", "YYerror", "YYEOF", "YYUNDEF")
"""Those that need no declaration."""
JISON_EBNF = replace(_POSTFIX, terminator=";", comment=YACC.comment)
ANTLR = replace(_POSTFIX, terminator=";", comment=("//", ""))
ANY_TOKEN = "any token"
"""The description that stands for `.` in one of ANTLR's parser rules."""
LARK = replace(_POSTFIX, quote='"', comment=("//", ""))
PGEN = replace(_POSTFIX, option=("[", "]"))
GBNF = replace(_POSTFIX, arrow="::=", empty='""', quote='"')
ABNF = Style(
    arrow="=",
    bar="/",
    empty='""',
    quote='"',
    group=("(", ")"),
    option=("[", "]"),
    star=("*", ""),
    plus=("1*", ""),
    comment=(";", ""),
)
