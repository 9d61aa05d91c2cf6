"""The audit of a document: lines that look like rules, but that are in none of its grammars.

It does not ask why a line was left out, so it also catches layouts that nobody foresaw.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import takewhile
from typing import NamedTuple

from grammar_ls.syntax.embedding import markdown
from grammar_ls.syntax.embedding.evidence import HEAD, arrow_of, is_foreign, name_of, sketch
from grammar_ls.syntax.embedding.grouping import NEUTRAL_TAGS
from grammar_ls.syntax.embedding.uncovering import Embedded
from grammar_ls.syntax.expressions import Span

_LEAD = re.compile(r"(?:[\s>]|[-*+](?=[ \[])|\[[ xX]\])*+")
_SKIP = re.compile(r"<!--[ \t]*grammar-ls:[^\r\n>]*block=skip")
_CHOICE = re.compile(r"\s\|\s")
_FEWEST_RULES = 3
_LONGEST_BODY = 20


class _Candidate(NamedTuple):
    name: str
    arrow: str
    body: str
    span: Span


def unread_rules(text: str, grammars: list[Embedded], defined: Collection[str]) -> list[Span]:
    """The heads of rules that a grammar lacks, and of rules that hang together by themselves."""
    candidates = [one for one in _candidates(text, grammars) if one.name not in defined]
    read = [sketch(row.plain for row in grammar.rows) for grammar in grammars if candidates]
    wanted = {(name, found.arrow) for found in read for name in found.uses}
    lost = {
        one.span
        for one in candidates
        if one.arrow != ":" and all((word, one.arrow) in wanted for word in one.name.split())
    }
    for arrow in {one.arrow for one in candidates}:
        lost.update(_hanging_together([one for one in candidates if one.arrow == arrow]))
    return sorted(lost)


def _candidates(text: str, grammars: list[Embedded]) -> Iterator[_Candidate]:
    settled = bytearray(len(text))
    for start, end in _settled(text, grammars):
        settled[start:end] = b"\1" * (end - start)
    lines = markdown.lines_of(text)
    for number, line in enumerate(lines, 1):
        lead = _LEAD.match(text, line.start, line.end)
        head = lead and HEAD.match(text, lead.end(), line.end)
        if not head or settled[head.start("arrow")]:
            continue
        body = text[head.end() : line.end].strip()
        if not body:
            below = (text[one.start : one.end] for one in lines[number : number + _LONGEST_BODY])
            indented = takewhile(lambda one: re.match(r"\s++[^-*]", one), below)
            # Settings are nested like this too, but have no names in angle brackets.
            body = " | ".join(one for one in indented if re.search(r"<\w[\w -]*+>", one))
        if body and not all(map(is_foreign, body.split(" | "))):
            yield _Candidate(name_of(head), arrow_of(head), body, head.span())


def _settled(text: str, grammars: list[Embedded]) -> Iterator[Span]:
    """What was read, what is in another language or a comment, and what the author has skipped."""
    yield from (row.span for grammar in grammars for row in grammar.rows)
    blocks = markdown.blocks(text, keeps_prose=False)
    yield from ((b.start, b.end) for b in blocks if b.tag not in NEUTRAL_TAGS or not b.rows)
    for skip in _SKIP.finditer(text):
        below = (block.end for block in blocks if block.rows and block.start > skip.start())
        yield skip.start(), next(below, len(text))


def _hanging_together(candidates: list[_Candidate]) -> list[Span]:
    """The rules that use each other, if they are most of the candidates and offer a choice."""
    names = {one.name for one in candidates}
    uses = {one: names.intersection(re.findall(r"\w+", one.body)) for one in candidates}
    used = {name for one in candidates for name in uses[one] - {one.name}}
    linked = [one for one in candidates if uses[one] or one.name in used]
    heads = {one.name for one in linked}
    has_choice = any(_CHOICE.search(one.body) for one in linked) or (
        # A graph repeats its heads too, but seldom leads from a name to itself.
        len(heads) < len(linked)
        and any(one.name in uses[one] and one.arrow in ("→", "::=") for one in linked)
    )
    is_grammar = has_choice and len(used) >= _FEWEST_RULES and 2 * len(heads) > len(names)
    return [one.span for one in linked] if is_grammar else []
