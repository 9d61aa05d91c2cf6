"""The directives that Bison knows, what each takes, and those of its relatives."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from grammar_ls.syntax.dialects.shared.corrections import respellings
from grammar_ls.syntax.expressions import NOWHERE


class Usage(NamedTuple):
    arguments: str
    """A pattern over one letter for each argument: Name, Character, String, Integer, Tag, `{`.

    `*` is one of the tags `<*>` and `<>`.
    """
    example: str = ""
    may_follow_rules: bool = False


def _each(names: str, usage: Usage) -> dict[str, Usage]:
    return {f"%{name}": usage for name in names.split()}


USAGES = {
    **_each("token term", Usage("(T?([NC]I?S?)+)+", '<type> NAME "alias"', True)),
    **_each("left right nonassoc precedence binary", Usage("(T?([NC]I?|S)+)+", "NAME '+'", True)),
    **_each("type", Usage("(T?[NCS]+)+", "<type> name", True)),
    **_each("nterm", Usage("(T?N+)+", "<type> name", True)),
    **_each("start", Usage("N+", "name", True)),
    **_each("destructor printer", Usage("{[NCST*]+", "{ code } name <type>", True)),
    **_each("union", Usage("N?{", "{ int number; }", True)),
    **_each("code", Usage("N?{", "{ code }", True)),
    **_each("default-prec no-default-prec", Usage("", "", True)),
    **_each("define", Usage("N[NS{]?", "variable value")),
    **_each("expect expect-rr", Usage("I", "1")),
    **_each("initial-action", Usage("{", "{ code }")),
    **_each("param lex-param parse-param", Usage("{+", "{ int name }")),
    **_each("header defines", Usage("S?", '"file"')),
    **_each("file-prefix name-prefix output", Usage("=?S", '"text"')),
    **_each("language require skeleton", Usage("S", '"text"')),
    **_each("debug locations glr-parser nondeterministic-parser verbose yacc", Usage("")),
    **_each("error-verbose fixed-output-files no-lines pure-parser token-table", Usage("")),
}
MAY_HAVE_UNDERSCORES = frozenset(
    _each(
        "default-prec no-default-prec error-verbose expect-rr fixed-output-files name-prefix"
        " no-lines pure-parser token-table",
        Usage(""),
    )
)
IN_RULES = ("%prec", "%empty", "%dprec", "%merge")
OF_RELATIVES = frozenset(
    _each(
        # Berkeley yacc and BtYacc, GPPG, jacc, jay, kmyacc, Lrama, Yapp, bisonc++, Happy, Lemon.
        "ident ifdef endif include namespace using partial visibility parsertype tokentype"
        " valuetype YYSTYPE YYLTYPE scanbasetype sharetokens importtokens package class interface"
        " extends implements semantic get next tokens semval thread-safe rule inline after-shift"
        " before-reduce after-reduce after-shift-error-token after-pop-stack error-token tree"
        " strict baseclass-preinclude scanner class-name filenames stype ltype polymorphic"
        " name monad lex lexer epp error options import public on-error-reduce parameter"
        " attribute parse-params",
        Usage(""),
    )
)

BOOLEAN = ("", "true", "false")
_FREE_VARIABLES = (
    "api.filename.type api.header.include api.location.file api.location.include"
    " api.location.type api.namespace api.package api.parser.abstract api.parser.annotations"
    " api.parser.class api.parser.extends api.parser.final api.parser.implements"
    " api.parser.public api.parser.strictfp api.position.type api.prefix api.symbol.prefix"
    " api.token.prefix api.value.type api.value.union.name cex.timeout define_location_comparison"
    " init_throws lex_throws locations parse.lac.es-capacity-initial parse.lac.memory-trace posix"
    " throws tool.xsltproc"
    # Older names that Bison still takes.
    " abstract annotations api.push_pull api.tokens.prefix extends filename_type final implements"
    " lex_symbol location_type lr.default-reductions lr.keep-unreachable-states"
    " lr.keep_unreachable_states namespace package parser_class_name position_type public strictfp"
    " stype variant"
)
VARIABLES: dict[str, tuple[str, ...]] = {
    "api.pure": (*BOOLEAN, "full"),
    "api.push-pull": ("pull", "push", "both"),
    "lr.type": ("lalr", "ielr", "canonical-lr", "lr(0)"),
    "lr.default-reduction": ("most", "consistent", "accepting"),
    "parse.error": ("simple", "verbose", "detailed", "custom"),
    "parse.lac": ("none", "full"),
    **dict.fromkeys(("api.token.raw", "api.token.constructor", "api.value.automove"), BOOLEAN),
    **dict.fromkeys(("lr.keep-unreachable-state", "parse.assert", "parse.trace"), BOOLEAN),
    **dict.fromkeys(_FREE_VARIABLES.split(), ()),
}
"""The variables of `%define`, each with its values if they are few."""


@lru_cache(maxsize=256)
def meant_directive(spelling: str) -> str:
    """The directive of Bison that an unknown one is a slip for, or else the empty string."""
    name = spelling.replace("_", "-")
    if name in OF_RELATIVES or name in IN_RULES:
        return ""
    return closest(name, (known for known in USAGES if abs(len(known) - len(name)) < 2))


def closest(word: str, known: Iterable[str]) -> str:
    return next((correction.text for correction in respellings(word, NOWHERE, known)), "")
