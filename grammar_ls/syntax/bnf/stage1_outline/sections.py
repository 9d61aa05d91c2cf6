"""Declarations between the rules: `G[S]:`, `%start`, `%token`, `@terminals` and `@pass`."""

import re
from dataclasses import dataclass, field

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, NAME, name_spans
from grammar_ls.syntax.bnf.quirks import grammar_kit, rex, tatsu
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.tuples import find_course_notes
from grammar_ls.syntax.expressions import Span

_ANY_NAME = rf"{ANGLE_NAME}|{NAME}"
_DECLARATION = re.compile(
    rf"""^[ \t]*+(?:
        (?P<lexical> @terminals\b | {rex.TOKENS_SECTION} )
      | {rex.PROCESSING_INSTRUCTION}
      | V_?[NnTt] [ ]? = [ ]? \{{ .* \}} [ \t,;]*+$
      | {tatsu.DIRECTIVE}
      | (?P<skipped> @pass\b ) .*
      | %start [ \t]++ (?P<start>{_ANY_NAME}) [ \t;]*+$
      | %(?:tokens?|term)\b (?P<tokens>.*)
      | (?:[^\n|=>→]{{0,40}}?(?<![A-Za-z]))?? G\d?'? [ ]?[\[(][ ]? (?P<header>{_ANY_NAME}) [ ]?[\])]
        [ \t]*+ (?: :(?![:=]) | =?[ \t]*+$ )
    )""",
    re.MULTILINE | re.VERBOSE,
)


@dataclass
class Sections:
    """The declarations of a file, and the places of the names in them."""

    spans: list[Span] = field(default_factory=list)
    start: Span | None = None
    lexical_from: int | None = None
    """The rules after this offset define tokens."""
    tokens: list[Span] = field(default_factory=list)
    mentions: list[Span] = field(default_factory=list)
    skipped: list[RawRule] = field(default_factory=list)
    """Each `@pass`, as a rule with no name."""


def find_sections(code: str) -> Sections:
    found = Sections(grammar_kit.header(code))
    for match in _DECLARATION.finditer(code):
        span = trimmed(code, *match.span())
        found.spans.append(span)
        if match["lexical"] and found.lexical_from is None:
            found.lexical_from = match.end()
        elif match["skipped"]:
            mark = match.span("skipped")
            found.skipped.append(
                RawRule("", mark[0], mark, mark, arrow="", brackets="", indent=0, body_end=span[1])
            )
        elif match["tokens"]:
            found.tokens += name_spans(code, *match.span("tokens"))
        elif found.start is None and (match["start"] or match["header"]):
            found.start = match.span("start" if match["start"] else "header")
    if found.lexical_from is not None:
        for span in rex.lexer_directives(code, found.lexical_from):
            found.spans.append(span)
            found.mentions += name_spans(code, *span)
    notes = find_course_notes(code)
    found.spans += notes.spans
    found.start = found.start or notes.start
    return found
