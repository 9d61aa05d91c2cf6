"""The blocks of a document that may be rules: fences, formulas, and runs of rules in the open."""

import re
from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.syntax.embedding import latex, layouts, paragraphs
from grammar_ls.syntax.embedding.blocks import Block, Markup, Row
from grammar_ls.syntax.embedding.evidence import ARROW, sketch
from grammar_ls.syntax.embedding.faces import with_square_names
from grammar_ls.syntax.embedding.rows import (
    PREFIX,
    Line,
    formula_rows,
    loose_rows,
    row,
)
from grammar_ls.syntax.expressions import Span

_LINE = re.compile(r"([^\r\n]*+)(\r\n?|\n|\Z)")
_OPENER = re.compile(
    r"(?P<indent>[ \t]*+)(?:(?P<fence>`{3,}+(?!.*`)|~{3,}+)"
    rf"(?:(?=[ \t]*+[\w<>-]++[ \t]*+(?:{ARROW}))|[ \t]*+\{{?\.?(?P<tag>[\w+#-]*+).*)"
    r"|(?P<pre><pre\b[^<>]*+>(?:<code\b[^<>]*+>)?)"
    r"|(?P<formula>\$\$(?!.*\$\$)|\\\[(?!.*\\\])|\$(?=\\begin)(?!.*\$))"
    r"|(?=\\begin\{(?P<environment>(?:align|eqnarray|gather|equation|array|tabular)\w*+\*?)\})"
    r"|\\begin\{(?P<listing>verbatim|lstlisting)\}.*"
    r"|(?P<comment><!--))"
)
_ARROW = re.compile(latex.ARROW)
_OPEN_END = re.compile(rf"(?:{latex.ARROW}|\||\\mid){latex.LAYOUT.pattern}$")
_FRONT_MATTER = re.compile(r"\ufeff?---[ \t]*\r?\n(?=\w+:)(?s:.*?)\n---")


def lines_of(text: str) -> list[Line]:
    usual = "\r\n" if "\r\n" in text else "\n"
    found = _LINE.finditer(text)
    return [Line(*one.span(1), one.end(), one[2] or usual) for one in found if one[0]]


def blocks(text: str, keeps_prose: bool) -> list[Block]:
    """Every candidate, in order. A plain file `keeps_prose`, for its reader to judge."""
    lines = lines_of(text)
    front_matter = _FRONT_MATTER.match(text)
    at = sum(line.start < front_matter.end() for line in lines) if front_matter else 0
    enclosed: list[Block] = []
    loose: list[list[Line]] = [[]]
    while at < len(lines):
        line = lines[at]
        prefix = PREFIX.match(text, line.start, line.end)
        assert prefix
        if opener := _OPENER.match(text, prefix.end(), line.end):
            block, at = _enclosed(text, lines, at, prefix, opener)
            enclosed.append(block)
            if keeps_prose or not opener["comment"] or "grammar-ls:" in text[line.start : line.end]:
                loose.append([])
        else:
            loose[-1].append(line)
            at += 1
    found = [*enclosed, *(b for some in loose for b in _loose_blocks(text, some, keeps_prose))]
    if not keeps_prose:
        found = _with_implied(found, layouts.implied_blocks(text, lines, enclosed))
    return sorted(found, key=lambda block: block.start)


def _with_implied(written: list[Block], implied: list[Block]) -> list[Block]:
    """Rules with no arrow count only if they do more than sum up those that have one."""
    if not implied:
        return written
    others = [
        block
        for block in written
        if not any(one.start < block.end and block.start < one.end for one in implied)
    ]
    names = sketch(line for block in implied for line in block.lines).bodies.keys()
    repeated = {name for block in others for name in block.sketch.bodies if name in names}
    return written if 2 * len(repeated) > len(names) else [*others, *implied]


def _enclosed(
    text: str, lines: list[Line], first: int, prefix: re.Match[str], opener: re.Match[str]
) -> tuple[Block, int]:
    """The block that an opening mark starts, and the number of the line after it."""
    depth = prefix["quote"].count(">")
    indent = len(prefix["bullet"] or "") + len(opener["indent"])
    margin = re.compile(rf"(?:[ \t]*> ?){{{depth}}}[ \t]{{0,{indent}}}")
    tag = (opener["tag"] or "").lower()
    closer, markup = _closer(opener)
    rows: list[Row] = []
    at, formula = first, []
    for at in range(first, len(lines)):
        line = lines[at]
        inside = opener if at == first else margin.match(text, line.start, line.end)
        if inside is None:
            at -= 1
            break
        closed = closer.search(text[inside.end() : line.end])
        length = closed and closed.start() + len(closed.groupdict().get("text") or "")
        span = (inside.end(), line.end if length is None else inside.end() + length)
        if markup is Markup.LATEX or tag in ("math", "latex", "tex"):
            formula.append((line, span))
        elif text[span[0] : span[1]].strip() and not opener["comment"]:
            is_shared = at == first or bool(closed)
            found = row(text, line, span, markup, line.newline * is_shared)
            rows.append(replace(found, outer=span) if is_shared else found)
        if closed:
            break
    if formula:
        found_rows = (formula_rows(text, *one) for one in _with_cases_whole(text, formula))
        rows += with_square_names(text, [one for some in found_rows for one in some])
    is_fenced = not rows or rows[0].markup is not Markup.LATEX
    return Block(lines[first].start, lines[at].end, tuple(rows), tag * is_fenced, is_fenced), at + 1


def _with_cases_whole(text: str, lines: list[tuple[Line, Span]]) -> list[tuple[Line, Span]]:
    """The lines of a formula. A head is one with the body below it, and with all of `cases`."""
    whole: list[tuple[Line, Span]] = []
    depth = 0
    for line, span in lines:
        content = text[span[0] : span[1]]
        lacks_body = whole and _OPEN_END.search(text, *whole[-1][1])
        opens_cases = re.match(rf"[\s&]*+(?:{latex.OPENS_CASES})", content)
        if whole and (depth > 0 or opens_cases or (lacks_body and not _ARROW.search(content))):
            above, (start, _) = whole.pop()
            whole.append((line._replace(start=above.start), (start, span[1])))
        elif content.strip():
            whole.append((line, span))
        depth += len(re.findall(latex.OPENS_CASES, content))
        depth -= len(re.findall(latex.CLOSES_CASES, content))
    return whole


def _closer(opener: re.Match[str]) -> tuple[re.Pattern[str], Markup]:
    if fence := opener["fence"]:
        # Some authors close a fence at the end of its last line.
        return re.compile(rf"^(?:[ \t]*|(?P<text>[^`~]++)){fence}+[ \t]*$"), Markup.NONE
    if opener["pre"]:
        return re.compile("(?:</code>)?</pre>"), Markup.HTML
    if opener["comment"]:
        return re.compile("-->"), Markup.NONE
    if mark := opener["formula"]:
        return re.compile(r"(?<!\\)" + re.escape(mark.replace("[", "]"))), Markup.LATEX
    end = re.compile(re.escape(f"\\end{{{opener['environment'] or opener['listing']}}}"))
    return end, Markup.NONE if opener["listing"] else Markup.LATEX


def _loose_blocks(text: str, lines: list[Line], keeps_prose: bool) -> Iterator[Block]:
    if not keeps_prose:
        yield from paragraphs.runs(text, lines)
    elif lines:
        kept = (one for line in lines for one in loose_rows(text, line, Markup.NONE))
        yield Block(lines[0].start, lines[-1].next, tuple(kept))
