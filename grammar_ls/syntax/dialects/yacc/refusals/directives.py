"""Declarations that Bison refuses, each taken alone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.base.english import listed
from grammar_ls.syntax.dialects.shared.code import HostLanguage, code_end
from grammar_ls.syntax.dialects.yacc.declarations import COMMENT, Declaration
from grammar_ls.syntax.dialects.yacc.refusals.lexemes import in_code, in_literal, in_name, refusal
from grammar_ls.syntax.dialects.yacc.vocabulary import (
    IN_RULES,
    MAY_HAVE_UNDERSCORES,
    USAGES,
    VARIABLES,
    closest,
    meant_directive,
)
from grammar_ls.syntax.escapes import DOUBLE_QUOTED, SINGLE_QUOTED
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Correction, ToolRefusal

_ARGUMENT = re.compile(
    rf"(?:[\s,]++|{COMMENT})*+(?:(?P<S>{DOUBLE_QUOTED}|_\({DOUBLE_QUOTED}\))|(?P<C>{SINGLE_QUOTED})"
    r"|(?P<I>(?:0[xX][0-9A-Fa-f]++|[0-9]++)(?![\w.]))|(?P<N>[\w.$][\w.$-]*+)|(?P<mark>\S))"
)
_TAG_MARK = re.compile(r"->|[<>]")
_QUALIFIERS = ("requires", "provides", "top", "imports", "lexer", "init")
_LANGUAGES = ("c", "c++", "d", "java")


class Argument(NamedTuple):
    kind: str
    """The letter that stands for it in `Usage.arguments`, or else the mark itself."""
    text: str
    span: Span


def arguments_of(text: str, declaration: Declaration) -> list[Argument]:
    found = []
    at, limit = declaration.span[0] + len(declaration.spelling), declaration.span[1]
    while piece := _ARGUMENT.match(text, at, limit):
        kind = piece.lastgroup or ""
        start, at = piece.span(kind)
        if kind == "mark":
            kind = text[start] if text[start] in "{=" else "?"
            if kind == "{":
                at = code_end(text, start, HostLanguage.C) or limit
            elif text[start] == "<":
                at = _tag_end(text, start, limit)
                kind = "*" if text[start:at] in ("<*>", "<>") else "T"
        found.append(Argument(kind, text[start:at], (start, at)))
    return found


def _tag_end(text: str, at: int, limit: int) -> int:
    depth = 0
    for mark in _TAG_MARK.finditer(text, at, limit):
        depth += (mark[0] == "<") - (mark[0] == ">")
        if not depth:
            return mark.end()
    return limit


def in_declaration(
    text: str, declaration: Declaration, arguments: list[Argument]
) -> Iterator[ToolRefusal]:
    spelling, start = declaration.spelling, declaration.span[0]
    head, usage = (start, start + len(spelling)), USAGES.get(declaration.directive)
    if spelling == "%{":
        yield from in_code(text, (head[1], declaration.span[1] - 2))
    elif not is_known(spelling):
        yield unknown_directive(spelling, head)
        return
    elif usage:
        yield from _in_arguments(declaration, arguments)
    if declaration.is_among_rules and not (usage and usage.may_follow_rules):
        yield refusal(f"Bison refuses `{spelling}` among the rules. Move it above `%%`.", head)
    elif declaration.is_among_rules and not declaration.has_semicolon:
        end = (declaration.span[1],) * 2
        message = f"Among the rules, Bison needs a `;` at the end of `{spelling}`."
        yield ToolRefusal(message, head, corrections=(Correction("Add `;`", end, ";"),))


def is_known(spelling: str) -> bool:
    return spelling in USAGES or spelling.replace("_", "-") in MAY_HAVE_UNDERSCORES


def unknown_directive(spelling: str, span: Span) -> ToolRefusal:
    if spelling in IN_RULES:
        return refusal(f"`{spelling}` belongs inside an alternative of a rule.", span)
    joined = (name for name in USAGES if re.match(f"{name}[A-Z]", spelling))
    meant = next((f"{name} {spelling[len(name) :]}" for name in joined), "")
    if meant := meant or meant_directive(spelling) or closest(spelling, (*USAGES, *IN_RULES)):
        return refusal(f"There is no directive `{spelling}`. Did you mean `{meant}`?", span, meant)
    return refusal(f"Bison has no directive `{spelling}`. Correct it, or remove it.", span)


def _in_arguments(declaration: Declaration, arguments: list[Argument]) -> Iterator[ToolRefusal]:
    directive, usage = declaration.directive, USAGES[declaration.directive]
    kinds = "".join(argument.kind for argument in arguments)
    fitting = re.match(usage.arguments, kinds)
    if not fitting or fitting.end() < len(kinds):
        form = f"{directive} {usage.example}".strip()
        if wrong := arguments[fitting.end() if fitting else 0 :][: bool(fitting)]:
            shown = wrong[0].text.partition("\n")[0][:30]
            message = f"Bison does not expect `{shown}` here. The usual form is `{form}`."
            yield refusal(message, wrong[0].span)
        else:
            message = f"Bison cannot read this `{directive}`. The usual form is `{form}`."
            yield refusal(message, (declaration.span[0], declaration.span[0] + len(directive)))
        return
    for kind, text, span in arguments:
        if kind == "N":
            yield from in_name(text, span)
        elif kind in "CS" and text[0] != "_":
            yield from in_literal(text, span)
    if directive == "%define":
        yield from _in_definition(*arguments)
    elif directive == "%code" and kinds[0] == "N" and arguments[0].text not in _QUALIFIERS:
        yield _no_such("`%code`", arguments[0].text, arguments[0].span, _QUALIFIERS)
    elif directive == "%language" and arguments[0].text[1:-1].lower() not in _LANGUAGES:
        start, end = arguments[0].span
        yield _no_such("`%language`", arguments[0].text[1:-1], (start + 1, end - 1), _LANGUAGES)


def _in_definition(variable: Argument, value: Argument | None = None) -> Iterator[ToolRefusal]:
    if variable.text not in VARIABLES:
        meant = closest(variable.text, VARIABLES)
        advice = f"Did you mean `{meant}`?" if meant else "Correct it, or remove the line."
        message = f"Bison has no `%define` variable `{variable.text}`. {advice}"
        yield refusal(message, variable.span, meant or None)
        return
    choices, word = VARIABLES[variable.text], value.text.strip('{}"') if value else ""
    if variable.text == "api.value.type" and not (value and value.kind != "N"):
        choices = ("union", "variant", "union-directive", "yystype")
    if choices and word not in choices:
        yield _no_such(f"`{variable.text}`", word, (value or variable).span, choices)


def _no_such(subject: str, word: str, span: Span, choices: tuple[str, ...]) -> ToolRefusal:
    shown = listed([f"`{choice}`" for choice in choices if choice], "or")
    message = f"After {subject}, Bison takes only {shown}."
    return refusal(message, span, (word and closest(word, choices)) or None)
