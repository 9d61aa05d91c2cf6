"""What Bison refuses inside one rule, apart from the references in its actions."""

import re
from collections.abc import Iterator

from grammar_ls.syntax.dialects.yacc.declarations import COMMENT
from grammar_ls.syntax.dialects.yacc.refusals.lexemes import in_code, in_literal, in_name, refusal
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Expression,
    Literal,
    Name,
    Sequence,
    Span,
)
from grammar_ls.syntax.tree import Rule, ToolRefusal

_EMPTY = re.compile(rf"{COMMENT}|(?P<mark>%e\w+)")
_HEAD = re.compile(rf"[^\s(\[%-][^\s(\[/]*+(?:\s++|{COMMENT}|\[[^\]]*+\])*+")
_ONE_OF_EACH = re.compile(r"%(?:prec|dprec|merge)")
_ZERO_RANK = re.compile(r"%dprec\s*+0+")


def in_rule(text: str, rule: Rule) -> Iterator[ToolRefusal]:
    yield from in_name(rule.name, rule.name_span)
    if not _HEAD.fullmatch(text, rule.span[0], rule.arrow_span[0]):
        message = "In Bison, only the name of the rule stands before the `:`."
        yield refusal(message, (rule.span[0], rule.arrow_span[0]))
    for alternative in rule.body.alternatives:
        yield from _misplaced_empty(text, alternative)
        seen: set[str] = set()
        before: Expression | None = None
        for item in alternative.items:
            if isinstance(item, Annotation):
                yield from _in_annotation(text, item, before, seen)
            symbol = item.subject if isinstance(item, Annotation) else item
            if isinstance(symbol, Name):
                yield from in_name(symbol.name, symbol.span)
            elif isinstance(symbol, Literal):
                yield from in_literal(symbol.spelling, symbol.span)
            before = item


def takes_a_place(item: Expression) -> bool:
    """Whether the item is on the parser's stack, and so has a number."""
    return not isinstance(item, Annotation) or item.kind is AnnotationKind.MID_RULE_ACTION


def is_code(item: Expression | None) -> bool:
    return isinstance(item, Annotation) and item.spelling[-1] == "}"


def _misplaced_empty(text: str, alternative: Sequence) -> Iterator[ToolRefusal]:
    if text.find("%e", *alternative.span) < 0:
        return
    edges = [alternative.span[0], *(at for item in alternative.items for at in item.span)]
    gaps = zip(edges[::2], [*edges[1::2], alternative.span[1]], strict=True)
    marks = [found for gap in gaps for found in _EMPTY.finditer(text, *gap) if found["mark"]]
    for mark in marks:
        if any(map(takes_a_place, alternative.items)):
            message = f"This alternative is not empty, so Bison refuses `{mark[0]}` in it."
            yield refusal(message, mark.span(), "")
        elif mark is not marks[0]:
            yield refusal("Bison allows one `%empty` in an alternative.", mark.span(), "")
        elif mark[0] != "%empty":
            yield refusal(f"Bison has no `{mark[0]}`. Write `%empty`.", mark.span(), "%empty")


def _in_annotation(
    text: str, item: Annotation, before: Expression | None, seen: set[str]
) -> Iterator[ToolRefusal]:
    spelling, start = item.spelling, item.span[0]

    def head(length: int) -> Span:
        return start, start + length

    if spelling[0] == "=":
        yield refusal("Bison refuses `=` before an action.", head(1), "")
    elif spelling.startswith("%{"):
        yield refusal("Bison refuses `%{` among the rules. An action stands in `{ }`.", head(2))
    elif spelling.startswith("%="):
        yield refusal("Bison has no `%=`. Write `%prec`.", head(2))
    elif is_code(item):
        yield from in_code(text, (start + spelling.index("{"), item.span[1]))
    elif spelling[0] == "<":
        yield refusal("In a rule, Bison allows a `<type>` only before an action.", item.span)
    elif item.kind is AnnotationKind.NAMED_REFERENCE:
        if before is None or not (takes_a_place(before) or is_code(before)):
            message = f"`{spelling}` must follow the symbol or the action that it names."
            yield refusal(message, item.span)
    elif _ZERO_RANK.fullmatch(spelling):
        yield refusal("The number after `%dprec` must be 1 or more.", item.span)
    elif directive := _ONE_OF_EACH.match(spelling):
        if directive[0] in seen:
            yield refusal(f"Bison allows one `{directive[0]}` in an alternative.", item.span, "")
        seen.add(directive[0])
