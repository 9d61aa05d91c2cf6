"""The BNF family: textbook arrows, angle-bracket BNF, and ISO, Wirth and W3C EBNF."""

from __future__ import annotations

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.directives import Directive
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Prose,
    Repeat,
    Sequence,
)
from grammar_ls.syntax.tree import Notation, ReadError, Rule, Style, SyntaxTree

NOTATIONS = frozenset({Notation.TEXTBOOK, Notation.BNF, Notation.ISO, Notation.WIRTH, Notation.W3C})

_STRING = r""""[^"\r\n]*"|(?<![\w'])'[^'\r\n]*'"""
_COMMENT = re.compile(rf"{_STRING}|(\(\*.*?\*\)|/\*.*?\*/|(?<!\S)(?:#(?!x)|//)[^\r\n]*)", re.S)
_NAME = r"<[^<>\s][^<>\r\n]*>|\w+(?:-\w+)*'*"
_HEAD = re.compile(rf"(?<![^\r\n])[ \t]*((?:\[\w+\][ \t]*)?({_NAME})\s*(::=|->|→|=))")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None), "...": (1, None)}


def read(text: str, notation: Notation | None, directives: tuple[Directive, ...]) -> SyntaxTree:
    comments = tuple(m.span() for m in _COMMENT.finditer(text) if m[1])
    code = _COMMENT.sub(lambda m: " " * len(m[0]) if m[1] else m[0], text)
    heads = list(_HEAD.finditer(code))
    if not heads:
        return SyntaxTree(text, notation or Notation.TEXTBOOK, comments=comments)
    arrow = heads[0][3]
    if notation is None:
        if heads[0][2][0] == "<":
            notation = Notation.BNF
        elif arrow == "=":
            notation = Notation.WIRTH if code.rstrip().endswith(".") else Notation.ISO
        else:
            notation = (
                Notation.W3C if arrow == "::=" and re.search(_STRING, code) else Notation.TEXTBOOK
            )
    style = {
        Notation.TEXTBOOK: Style(arrow),
        Notation.BNF: Style(arrow, empty='""', quote='"', name_brackets=("<", ">")),
        Notation.ISO: Style(
            arrow,
            "|",
            ", ",
            ";",
            "",
            '"',
            group=("(", ")"),
            option=("[ ", " ]"),
            star=("{ ", " }"),
            comment=("(*", "*)"),
        ),
        Notation.WIRTH: Style(
            arrow,
            "|",
            " ",
            " .",
            "",
            '"',
            group=("(", ")"),
            option=("[ ", " ]"),
            star=("{ ", " }"),
            comment=("(*", "*)"),
        ),
        Notation.W3C: Style(
            arrow,
            empty="",
            quote="'",
            group=("(", ")"),
            option=("", "?"),
            star=("", "*"),
            plus=("", "+"),
            comment=("/*", "*/"),
        ),
    }[notation]
    classes = r"\[[^\]\r\n]+\]|#x[0-9A-Fa-f]+|" if notation is Notation.W3C else ""
    token = re.compile(rf"{_STRING}|{classes}{_NAME}|\.\.\.|\S")
    rules, errors = [], []
    for head, end in zip(heads, [*(h.start() for h in heads[1:]), len(code)], strict=True):
        tokens = list(token.finditer(code, head.end(), end))
        span = (head.start(1), tokens[-1].end() if tokens else head.end())
        if tokens and style.terminator and tokens[-1][0] in ";.":
            tokens.pop()
        pending = tokens[::-1]
        try:
            body, broken = _choice(pending, head.end(), style, 0), False
            if pending:
                raise ValueError
        except ValueError:
            rest = (head.end(), span[1])
            prose = Prose(text[rest[0] : rest[1]], text[rest[0] : rest[1]], rest)
            body, broken = Choice((Sequence((prose,), rest),), rest), True
            errors.append(ReadError("Expected brackets that match.", span))
        rules.append(
            Rule(head[2].strip("<>"), body, span, head.span(2), head.span(3), broken=broken)
        )
    return SyntaxTree(
        text,
        notation,
        tuple(rules),
        tuple(errors),
        comments,
        style,
        bare_terminals=notation is Notation.TEXTBOOK,
    )


def _choice(pending: list[re.Match[str]], at: int, style: Style, depth: int) -> Choice:
    alternatives: list[Sequence] = []
    while True:
        items: list[Expression] = []
        start = end = at
        while pending and pending[-1][0] != "|" and not (style.group and pending[-1][0] in ")]}"):
            if start == end:
                start = pending[-1].start()
            token = pending.pop()
            word, span, end = token[0], token.span(), token.end()
            if style.group and word in _CLOSERS:
                inner = _choice(pending, end, style, depth + 1) if depth < 50 else None
                if not inner or not pending or pending[-1][0] != _CLOSERS[word]:
                    raise ValueError
                end = pending.pop().end()
                inner.span = (span[0], end)
                items.append(
                    inner
                    if word == "("
                    else Repeat(inner, 0, 1 if word == "[" else None, inner.span)
                )
            elif style.group and word in _POSTFIX and items:
                items[-1] = Repeat(items[-1], *_POSTFIX[word], (items[-1].span[0], end))
            elif word in ("ε", '""', "''") or (word == "," and style.terminator):
                pass
            elif len(word) > 2 and word[0] in "\"'":
                items.append(Literal(word[1:-1], word, span))
            elif len(word) > 2 and word[0] == "[":
                ranges = charsets.normalized(
                    (ord(a), ord(b or a))
                    for a, b in re.findall("(.)(?:-(.))?", word[1:-1].lstrip("^"))
                )
                items.append(
                    CharacterSet(
                        charsets.complement(ranges) if word[1] == "^" else ranges, word, span
                    )
                )
            elif re.fullmatch(_NAME, word) and (word[0] == "<" or not style.name_brackets[0]):
                items.append(Name(word.strip("<>"), word, span))
            else:
                items.append(Literal(word, word, span))
            if (
                style.group
                and len(items) > 2
                and isinstance(items[-2], Literal)
                and items[-2].spelling == "-"
            ):
                items[-3:] = [Difference(items[-3], items[-1], (items[-3].span[0], end))]
        alternatives.append(Sequence(tuple(items), (start, end)))
        if not pending or pending[-1][0] != "|":
            return Choice(tuple(alternatives), (alternatives[0].span[0], end))
        at = pending.pop().end()
