"""The additions of JetBrains' Grammar-Kit.

{ parserClass="Calc" }                      a header, closed at the start of a line
private sum ::= term '+' term {pin=2}       a modifier and attributes
"""

import re

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.raw_rules import Lexeme
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import AnnotationKind, Span

MODIFIERS = r"(?:(?:private|public|fragment|inner|left|upper|fake|meta|external) ++)++(?=\S+ *::=)"

_HEADER = re.compile(r"(?m)^ ?\{\s*+\w++(?:\(.*\))?\s*+=(?s:.*?)\n\}")
_LONGEST_HEADER = 30_000
_ATTRIBUTES = re.compile(r"\{\s*+\w++(?:\([^()\n]*+\))?\s*+=[^{}]*+\}")


def header(code: str) -> list[Span]:
    """The block of attributes above the first rule, if there is one."""
    match = _HEADER.search(code, 0, min(code.find("::="), _LONGEST_HEADER))
    return [trimmed(code, *match.span())] if match else []


def attributes(source: GrammarText, start: int, end: int) -> Lexeme | None:
    match = _ATTRIBUTES.match(source.code, start, end)
    return source.annotation(AnnotationKind.OTHER, match.span()) if match else None
