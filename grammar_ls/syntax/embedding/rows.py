"""One line of a document, outside any fence, as rows of a grammar."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.syntax.embedding import inline, latex
from grammar_ls.syntax.embedding.blocks import Atom, Face, Markup, Row, padded
from grammar_ls.syntax.embedding.evidence import ARROW, HEAD, arrow_of
from grammar_ls.syntax.expressions import Span

PREFIX = re.compile(
    r"[\ufeff\u200b]?(?P<quote>(?:[ \t]*>(?=[\s>]|$) ?)*+)"
    r"(?P<bullet>[ \t]*(?:(?:[-*+]|\d{1,3}[.)]|\\item|#{2,6})[ \t]+(?:\[[ xX]\] )?"
    r"|<(?:p|li|dd|div)>(?=.*(?:</(?:p|li|dd|div)>|<br ?/?>)[ \t]*(?![^\r\n]))))?"
)
_SPAN = re.compile(
    r"[ \t]*(?P<open>\$\$?|\\[(\[]|`+|<code>|\*\*(?=[^*]++\*\*\s*+$))"
    r"(?P<text>(?:\\[^)\]]|[^\\])+?)(?P<close>(?P=open)|\\[)\]]|</code>)"
)
_MARKUPS = {"`": Markup.NONE, "<": Markup.HTML, "*": Markup.MARKDOWN}
_INNER_BREAK = re.compile(r"<br ?/?>")
_BETWEEN = re.compile(r"(?:[\s,;.\\]|<br ?/?>|&\w+;)*+")
_REMARK = re.compile(
    r"\s*(?:[(—\u2013#%:]|-+ |//|<!--|==\S.*==|(?<=[\s,;.])(?:>>|[-=]>|→)? *+\**+[^\W\d][^`$|]*+$)"
)
_LINE_BREAK = re.compile(r"(?:[ \t]*(?:</?br ?/?>|</(?:p|li|dd|div)>)|(?<!\\) ?\\)?[ \t]*$")
_ROW_BREAK = re.compile(
    rf"(?P<opening>{latex.OPENS_CASES})|(?P<closing>{latex.CLOSES_CASES})"
    rf"|(?P<sign>{latex.TWICE_ESCAPED})"
    r"|\\\\(?:\[\w+\])?|\\(?:newline|cr)\b|(?P<gap>[,;]?\s*\\q?quad\b|[,;]\s*\\[ ,;]|&++)"
    r"|(?P<comment>(?<!\\)(?:%\s|%%|(?<![^\n])%).*)|\\."
)
_ARROW = re.compile(f"{latex.ARROW}|{ARROW}")
_RULER = re.compile(r"\s*+[-_=]{4,}+\s*+")
_CLOSING = re.compile(latex.CLOSES_CASES)
_SETTINGS = re.compile(r"[ \t>]*%+ *grammar-ls:.*")
_QUOTED = re.compile(r""""[^"]*"|(?<![\w'}])'[^']*'""")
_LATEX = re.compile(
    rf"{latex.ARROW}|\\(?:mid|alt|langle|varepsilon|(?:text(?:tt|bf|it|color)?|color|math\w\w)\{{)"
    r"(?<![a-z](?=[a-z]))"
)


class Line(NamedTuple):
    start: int
    end: int
    next: int
    """The start of the next line."""
    newline: str


def has_latex(text: str) -> bool:
    return bool(_LATEX.search(text) and _LATEX.search(_QUOTED.sub("", text)))


def row(text: str, line: Line, span: Span, markup: Markup, joint: str = "") -> Row:
    """The row that is all of its line but for marks, which a new row copies."""
    atoms: tuple[Atom, ...] = ()
    if markup is Markup.LATEX:
        atoms = tuple(latex.atoms(text, span))
    elif markup is not Markup.NONE:
        atoms = tuple(inline.atoms(text, span, markup is Markup.HTML))
    prefix = text[line.start : span[0]].lstrip("\ufeff")
    joint = joint or text[span[1] : line.end] + line.newline + prefix
    return Row(span, padded(text, span, atoms), (line.start, line.next), joint, markup, atoms)


def formula_rows(text: str, line: Line, span: Span, joint: str = "") -> list[Row]:
    """The rows of some mathematics. Without a `joint`, a new row follows after `\\\\`."""
    pieces, start, depth = [], span[0], 0
    for found in _ROW_BREAK.finditer(text, *span):
        depth = max(0, depth + bool(found["opening"]) - bool(found["closing"]))
        if found["closing"] or found["opening"] or found["sign"]:
            continue
        if found["gap"] or (depth and found[0].startswith("\\\\")):
            rest = (found.end(), min(span[1], found.end() + 200))
            arrow = _ARROW.search(text, *rest)
            has_arrow = arrow and text[rest[0] : arrow.start()].strip()
            head = has_arrow and HEAD.match(row(text, line, rest, Markup.LATEX).plain)
            # The lines of `cases` are alternatives, unless they are whole rules.
            if not head or arrow_of(head) not in ("→", "::=") or " " in (head["bare"] or ""):
                continue
            if found[0][0] == "&" and not text[start : found.start()].strip(" \t&"):
                continue
            depth = 0
        elif depth:
            continue
        if found["gap"] or found["comment"] or len(found[0]) > 2 or found[0] == "\\\\":
            pieces.append((start, found.start(), found.end()))
            start = found.end()
    prefix = re.match(r"[\s>]*", text[line.start : line.end])
    joint = joint or f" \\\\{line.newline}{prefix[0] if prefix else ''}"
    rows = []
    if settings := _SETTINGS.match(text, *span):
        return [replace(row(text, line, span, Markup.NONE), plain=settings[0].replace("%", "#", 1))]
    for first, last, outer_end in [*pieces, (start, span[1], span[1])]:
        whole = row(text, line, (first, last), Markup.LATEX, joint)
        if whole.plain.strip() and not _RULER.fullmatch(whole.plain):
            inner = _trimmed(text, whole)
            is_alone = (
                not text[line.start : inner[0]].strip(" \t>&") + text[outer_end : line.end].strip()
            )
            is_alone = is_alone and "\\end" not in text[inner[1] : last]
            outer = (
                whole.outer if is_alone else (inner[0], outer_end if outer_end > last else inner[1])
            )
            atoms = (atom for atom in whole.atoms if inner[0] <= atom.span[0] < inner[1])
            found_row = replace(whole, span=inner, outer=outer).with_atoms(text, atoms)
            if found_row.is_laid_out:
                closing = _CLOSING.search(text, inner[1], last)
                closer = text[inner[1] : closing.end()] if closing else ""
                outer = (inner[0], max(outer[1], inner[1] + len(closer)))
                found_row = replace(found_row, outer=outer, joint=closer + joint)
            rows.append(found_row)
    return rows


def _trimmed(text: str, whole: Row) -> Span:
    """The span of a row, without the layout at its ends."""
    parts, done = [], whole.span[0]
    for (start, end), plain, face in whole.atoms:
        parts += [text[done:start], ("x" if plain or face is Face.ASIDE else " ") * (end - start)]
        done = end
    filled = "".join([*parts, text[done : whole.span[1]]])
    return whole.span[1] - len(filled.lstrip()), whole.span[0] + len(filled.rstrip())


def loose_rows(text: str, line: Line, markup: Markup) -> list[Row]:
    """The rows of a line of a paragraph, a list or a quote. They may turn out to be prose."""
    prefix = PREFIX.match(text, line.start, line.end)
    assert prefix
    start = prefix.end()
    if rows := _span_rows(text, line, start):
        return rows
    content = text[start : line.end]
    if content.count("`") == 1 and content[0] == "`" and HEAD.match(content, 1):
        start += 1  # A code span that is never closed.
    if has_latex(content) and not (markup is Markup.MARKDOWN and content.count("$") > 1):
        has_breaks = content.rstrip().endswith("\\\\") or "&" in content
        joint = "" if has_breaks else line.newline + text[line.start : start].lstrip("\ufeff")
        return formula_rows(text, line, (start, line.end), joint)
    if markup is Markup.NONE:
        found = row(text, line, (prefix.end("quote"), line.end), markup)
    else:
        ending = _LINE_BREAK.search(text, max(start, line.end - 40), line.end)
        found = row(text, line, (start, ending.start() if ending else line.end), markup)
        if prefix["bullet"] and not HEAD.match(found.plain) and prefix["bullet"][0] in " \t":
            # An indented `+ term` goes on with the rule above.
            found = row(text, line, (prefix.end("quote"), found.span[1]), markup)
    return _split_at_breaks(text, line, found) if found.plain.strip() else []


def _split_at_breaks(text: str, line: Line, whole: Row) -> list[Row]:
    """A `<br>` before a head starts a new row."""
    start, end = whole.span
    rows = []
    for found in _INNER_BREAK.finditer(text, start, end) if whole.atoms else ():
        head = HEAD.match(whole.plain, found.end() - whole.span[0])
        if head and arrow_of(head) not in ":=" and text[start : found.start()].strip():
            one = row(text, line, (start, found.start()), whole.markup, found[0])
            rows.append(replace(one, outer=(start, found.end())))
            start = found.end()
    if not rows:
        return [whole]
    last = row(text, line, (start, end), whole.markup, rows[0].joint)
    return [*rows, replace(last, outer=last.span)]


def _span_rows(text: str, line: Line, start: int) -> list[Row]:
    """The rows of a line that is made of formulas or code spans, and perhaps a remark."""
    rows: list[Row] = []
    at, count = start, 0
    while found := _SPAN.match(text, at, line.end):
        lead = text[line.start : start].lstrip("\ufeff") + found["open"]
        between = _BETWEEN.match(text, found.end(), line.end)
        assert between
        hard_break = _LINE_BREAK.search(text, found.end(), line.end)
        joint = found["close"] + (hard_break[0] if hard_break else "") + line.newline + lead
        if markup := _MARKUPS.get(found["open"][0]):
            new = [row(text, line, found.span("text"), markup, joint)]
        else:
            is_aligned = "\\begin" in found["text"] or "\\\\" in found["text"]
            new = formula_rows(text, line, found.span("text"), " \\\\ " if is_aligned else joint)
        if not new or not (HEAD.match(new[0].plain) or re.match(r"\s*\|.", new[0].plain)):
            return []
        if len(new) == 1:
            new = [replace(new[0], outer=(found.start("open"), between.end()))]
        rows += new
        at, count, closed = between.end(), count + 1, found.start("close")
    if not rows:
        return []
    if at < line.end:
        head = HEAD.match(rows[-1].plain)
        has_body = not head or head.string[head.end() :].strip()
        if not (has_body and _REMARK.match(text, at, line.end)):
            return []
        return [*rows[:-1], replace(rows[-1], remark=(closed, line.end))]
    return [replace(rows[0], outer=(line.start, line.next))] if len(rows) == 1 else rows
