"""The audit of a document: lines that look like rules, but that are in none of its grammars.

It does not ask why a line was left out, so it also catches layouts that nobody foresaw.
"""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from itertools import takewhile
from typing import NamedTuple

from grammar_ls.syntax.embedding import layouts, markdown
from grammar_ls.syntax.embedding.blocks import Block, Markup, Row
from grammar_ls.syntax.embedding.evidence import (
    ARROW,
    HEAD,
    arrow_of,
    count_symbols,
    is_foreign,
    name_of,
    names_in,
    sketch,
    without_remark,
)
from grammar_ls.syntax.embedding.rows import has_latex, row
from grammar_ls.syntax.embedding.selection import NEUTRAL_TAGS
from grammar_ls.syntax.embedding.uncovering import Embedded
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import line_start

_LEAD = re.compile(r"(?:[\s>]|[-*+](?=[ \[])|#++ |\[[ xX]\])*+")
_SKIP = re.compile(r"<!--[ \t]*grammar-ls:[^\r\n>]*block=skip")
_CHOICE = re.compile(r"\s\|\s")
_INSIDE = re.compile(
    rf"(?:<(?P<angle>[\w -]{{1,60}}+)>|(?<![\w-])(?P<bare>[\w-]++))[\s|]*+(?P<arrow>{ARROW}|:=)"
)
_ODD_HEAD = re.compile(rf"^\s*+\S{{1,40}}\s++(?:{ARROW})")
_APART, _SETTLED = 1, 2
_FEWEST_RULES = 3
_LONGEST_BODY = 20
_NEAR = 20


class _Candidate(NamedTuple):
    name: str
    arrow: str
    body: str
    span: Span


def unread_rules(text: str, grammars: list[Embedded], defined: Collection[str]) -> list[Span]:
    """The heads of rules that a grammar lacks, and of rules that hang together by themselves."""
    unread, apart = _unread_lines(text, grammars)
    candidates = [one for one in _candidates(unread) if one.name not in defined]
    inside = [one for one in _inside_lines([*unread, *apart]) if one.name not in defined]
    read = [sketch(row.plain for row in one.rows) for one in grammars if candidates or inside]
    wanted = {(name, found.arrow) for found in read for name in found.uses}
    lost = {
        one.span
        for one in (*candidates, *inside)
        if all((word, one.arrow) in wanted for word in one.name.split())
        and (one.arrow != ":" or _is_part(one.body, defined))
    }
    arrows = {found.arrow for found in read}
    lost |= {
        one.span
        for one in candidates
        if one.arrow in arrows
        and _is_part(one.body, defined)
        and (one.arrow not in ":=" or one.arrow == ":=" or _CHOICE.search(one.body))
    }
    lost.update(_lost_parts(text, unread, grammars, defined))
    for arrow in {one.arrow for one in candidates}:
        lost.update(_hanging_together([one for one in candidates if one.arrow == arrow]))
    by_line = {line_start(text, start): (start, end) for start, end in lost}
    return sorted(by_line.values())


def _unread_lines(text: str, grammars: list[Embedded]) -> tuple[list[Row], list[Row]]:
    """The lines in no grammar, without their markup. Tables and other languages come apart."""
    lines, blocks = markdown.lines_of(text), markdown.blocks(text, keeps_prose=False)
    tags = {*NEUTRAL_TAGS, *(block.tag for grammar in grammars for block in grammar.blocks)}
    kinds = bytearray(len(text))
    for kind, spans in (
        (_APART, ((table[0].start, table[-1].end) for table in layouts.tables(text, lines))),
        (_APART, ((block.start, block.end) for block in blocks if block.tag not in tags)),
        (_SETTLED, _settled(text, grammars, blocks)),
    ):
        for start, end in spans:
            kinds[start:end] = bytes([kind]) * (end - start)
    unread: list[Row] = []
    apart: list[Row] = []
    for line in lines:
        kind = max(kinds[line.start : line.end], default=0)
        if kind == _SETTLED or (kind == _APART and not grammars):
            continue
        content = text[line.start : line.end]
        markup = Markup.LATEX if "$" not in content and has_latex(content) else Markup.MARKDOWN
        (apart if kind else unread).append(row(text, line, line[:2], markup))
    return unread, apart


def _inside_lines(lines: list[Row]) -> Iterator[_Candidate]:
    """Rules in a sentence or a cell. After `->`, the body must be plainly one of a rule."""
    for line in lines:
        for found in _INSIDE.finditer(line.plain):
            arrow, body = arrow_of(found), line.plain[found.end() :]
            if (
                arrow != "→"
                or found["angle"]
                or re.match(r"""[^.,|]*?(?:["']\s|\| +\w.*\|)""", body)
            ):
                start, end = (line.span[0] + at for at in found.span())
                yield _Candidate(name_of(found), arrow, body, (start, end))


def _candidates(lines: list[Row]) -> Iterator[_Candidate]:
    for number, line in enumerate(lines, 1):
        lead = _LEAD.match(line.plain)
        if not (head := lead and HEAD.match(line.plain, lead.end())):
            continue
        body = line.plain[head.end() :].strip()
        if not body:
            below = (one.plain for one in lines[number : number + _LONGEST_BODY])
            indented = takewhile(lambda one: re.match(r"\s++[^-*]", one), below)
            # Settings are nested like this too, but have no bars or names in angle brackets.
            body = " | ".join(one for one in indented if re.search(r"<\w[\w -]*+>|\| \S", one))
        if body and not all(map(is_foreign, body.split(" | "))):
            span = (line.span[0] + head.start(), line.span[0] + head.end())
            yield _Candidate(name_of(head), arrow_of(head), body, span)


def _is_part(plain: str, defined: Collection[str]) -> bool:
    """Whether text has the grammar's own names, and few other words."""
    symbols, others = count_symbols(without_remark(plain), defined)
    return symbols > 2 * others and any(name in defined for name in names_in(plain))


def _lost_parts(
    text: str, lines: list[Row], grammars: list[Embedded], defined: Collection[str]
) -> Iterator[Span]:
    """The lines of symbols that start with a bar, or follow a rule in running text."""
    blocks = (block for grammar in grammars for block in grammar.blocks if not block.is_fenced)
    ends = sorted(one.span[1] for block in blocks for one in block.rows)
    for line in lines:
        above = ends[bisect_right(ends, line.span[0]) - 1] if ends else len(text)
        is_next = 0 < line.span[0] - above < _NEAR and not re.search(
            r"\w", text[above : line.span[0]]
        )
        if (
            (is_next or line.plain.lstrip().startswith("| "))
            and not re.match(r"#|\*\*|//", text[slice(*line.span)])
            and _is_part(_ODD_HEAD.sub("", line.plain), defined)
            and not line.plain.rstrip().endswith("|")
        ):
            yield line.span


def _settled(text: str, grammars: list[Embedded], blocks: list[Block]) -> Iterator[Span]:
    """What was read, what is in a comment, and what the author has skipped."""
    yield from (row.span for grammar in grammars for row in grammar.rows)
    yield from ((block.start, block.end) for block in blocks if not block.rows)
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
