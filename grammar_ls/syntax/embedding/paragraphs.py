"""Runs of rules among the lines of a document that nothing encloses."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, takewhile

from grammar_ls.syntax.embedding import layouts
from grammar_ls.syntax.embedding.blocks import Block, Markup, Row
from grammar_ls.syntax.embedding.evidence import (
    ARROW,
    COMMENT,
    HEAD,
    arrow_of,
    count_symbols,
    is_sentence,
    name_of,
    sketch,
    without_remark,
)
from grammar_ls.syntax.embedding.faces import with_square_names
from grammar_ls.syntax.embedding.rows import PREFIX, Line, has_latex, loose_rows, row
from grammar_ls.syntax.lines import line_end

_MOST_LABELS = 3
_NO_RULE = re.compile(r"#{1,6}\s|\s*+(?:[-=*_]\s*+){3,}$")
_LONE_TAG = re.compile(
    r"\s*+</?(?:[uod]l|div|p|table|tbody|details|br|hr)(?: [^<>]*=[^<>]*)? ?/?>\s*+"
)
_MAY_HAVE_ARROW = re.compile(rf"[=:\\←]|{ARROW}|<-|&gt;|&rarr;|&#")
_OPEN_END = re.compile(rf"(?:\||{ARROW}|[=,])\s*$")
_BLOCK_COMMENT = re.compile(r"[ \t]*+(?:\(\*(?s:.*?)\*\)|/\*(?s:.*?)\*/)")
_LONG_SPAN = re.compile(
    r"[ \t]*+`(?P<code>[^`\n]++(?:\n[ \t]*+[^`\s][^`\n]*+)++)`[ \t]*+(?![^\r\n])"
)
_WORD = re.compile(r"[\w-]++")
_LONE_NAME = re.compile(r"\s*+(?:[^\W\d][\w-]*+|<[^<>]++>)\s*+")
_LEADING_ARROW = re.compile(rf"[\s>]*+(?:{ARROW}|:=|[:=])\s")


def runs(text: str, lines: Sequence[Line]) -> Iterator[Block]:
    """The runs of rules in some lines. Prose or a heading ends a run."""
    return _RunFinder(text, lines).blocks()


class _RunFinder:
    def __init__(self, text: str, lines: Sequence[Line]) -> None:
        self.text = text
        self.lines = lines
        self.in_tables = {line for table in layouts.tables(text, lines) for line in table}
        self.run: list[Row] = []
        self.head: re.Match[str] | None = None
        """The start of the last rule in the run."""
        self.after_blank = True
        self.after_prose = False
        self.is_code = False
        self.comment_end = 0

    def blocks(self) -> Iterator[Block]:
        for at, line in enumerate(self.lines):
            content = self.text[line.start : line.end]
            if self.run and line.start < self.run[-1].span[1]:
                continue
            if not content.strip(" \t>\u200b") or _LONE_TAG.fullmatch(content):
                self.after_blank = True
                continue
            is_title = _NO_RULE.match(content) and not self._is_a_rule_as_heading(line)
            if line.start >= self.comment_end and (is_title or line in self.in_tables):
                yield from self._ended()
            elif rows := self._rows(at):
                is_alternative = rows[0].plain.lstrip().startswith("|")
                if self._outranks(rows[0]):
                    self.run = []
                elif not is_alternative and (self.after_prose or self._leaves_a_list(rows[0])):
                    yield from self._ended()
                self.run += rows
                self.head = HEAD.match(rows[-1].plain) or self.head
                self.after_prose = False
            else:
                self.after_prose = True
            self.after_blank = False
        yield from self._ended()

    def _is_a_rule_as_heading(self, line: Line) -> bool:
        content = self.text[line.start : line.end]
        if "grammar-ls:" in content or not re.search(rf"{ARROW}| = ", content):
            return "grammar-ls:" in content
        rows = loose_rows(self.text, line, Markup.MARKDOWN)
        head = HEAD.match(rows[0].plain) if rows else None
        if not head or " " in (head["bare"] or ""):
            return False
        return self._is_used(head) or self._balance(head.string[head.end() :]) > 0

    def _leaves_a_list(self, candidate: Row) -> bool:
        """A list that explains the notation is no part of the rules below it."""
        head = HEAD.match(candidate.plain)
        is_other_arrow = head and self.head and arrow_of(head) != arrow_of(self.head)
        is_listed = [
            bool(re.search(r"[-*+.] $", one.joint.rstrip("`$")))
            for one in (*self.run[-1:], candidate)
        ]
        return bool(is_other_arrow) and is_listed == [True, False]

    def _ended(self) -> Iterator[Block]:
        run, self.run, self.head = self.run, [], None
        if run:
            start = self.text.rfind("\n", 0, run[0].span[0]) + 1
            end = line_end(self.text, run[-1].span[1])
            yield Block(start, end, with_square_names(self.text, run))

    @property
    def _is_open(self) -> bool:
        return bool(self.run) and not self.after_prose

    def _rows(self, at: int) -> list[Row]:
        """The rows of a line, if it is a rule, a part of one or a comment."""
        text, line = self.text, self.lines[at]
        content = text[line.start : line.end]
        # Indented code is shown as it is, so marks in it are the grammar's own.
        is_indented = content.startswith(("    ", "\t")) and not has_latex(content)
        is_code = is_indented and (self.is_code or (self.after_blank and not self._is_open))
        self.is_code = is_code and not re.match(r"\s*(?:[-*+] |\d+\. |[$`]|&lt;|\\<)", content)
        if comment := line.start >= self.comment_end and _BLOCK_COMMENT.match(text, line.start):
            self.comment_end = comment.end()
        if line.start < self.comment_end:
            return [row(text, line, (line.start, line.end), Markup.NONE)]
        if rows := self._long_code_span(at):
            return rows
        below = self._below(at)
        has_arrow_below = bool(_LEADING_ARROW.match(text, below.start, below.end))
        if not (self.run or has_arrow_below or _MAY_HAVE_ARROW.search(content)):
            return []
        rows = loose_rows(text, line, Markup.NONE if self.is_code else Markup.MARKDOWN)
        if not rows:
            return []
        plain = without_remark(rows[0].plain)
        if has_arrow_below and _LONE_NAME.fullmatch(plain):
            return rows
        head = HEAD.match(plain)
        if head and not plain[head.end() :].strip():
            prefix = PREFIX.match(text, line.start, line.end)
            bullet = prefix and prefix["bullet"]
            depth = len(bullet) - len(bullet.lstrip()) if bullet else -1
            if parts := layouts.items(text, self.lines, at + 1, depth):
                return [layouts.joined(text, rows[0], parts)]
        if head and self._starts_a_rule(head, below):
            return rows
        return rows if self._goes_on(rows[0], head) else []

    def _long_code_span(self, at: int) -> list[Row]:
        """The rows of a rule in a code span that closes on a later line."""
        first = self.lines[at]
        span = _LONG_SPAN.match(self.text, first.start, self.lines[-1].end)
        if not span or not HEAD.match(span["code"]):
            return []
        start, end = span.span("code")
        lines = takewhile(lambda line: line.start < end, self.lines[at:])
        spans = [(line, (max(start, line.start), min(end, line.end))) for line in lines]
        rows = [row(self.text, *one, Markup.NONE, first.newline) for one in spans]
        return [replace(one, outer=one.span) for one in rows]

    def _below(self, at: int) -> Line:
        """The next line that is not blank, if it is near."""
        near = self.lines[at + 1 : at + 3]
        end = self.lines[at].end
        filled = (line for line in near if self.text[line.start : line.end].strip(" \t>"))
        return next(filled, Line(end, end, end, ""))

    @cached_property
    def _plain_lines(self) -> list[str]:
        rows = (loose_rows(self.text, line, Markup.MARKDOWN) for line in self.lines)
        return [one.plain for some in rows for one in some]

    @cached_property
    def _names(self) -> set[str]:
        heads = (HEAD.match(line) for line in self._plain_lines)
        alone = {name_of(head) for head in heads if head and head.end() == len(head.string)}
        return alone.union(sketch(self._plain_lines).bodies)

    @cached_property
    def _words(self) -> Counter[str]:
        """How often each word occurs, and each word with the next."""
        words = _WORD.findall(" ".join(self._plain_lines))
        return Counter([*words, *map(" ".join, pairwise(words))])

    def _is_used(self, head: re.Match[str]) -> bool:
        return self._words[" ".join(_WORD.findall(name_of(head))[:2])] > 1

    def _balance(self, plain: str) -> int:
        """How many more of a line's words are plainly symbols than are not."""
        symbols, others = count_symbols(without_remark(plain), self._names)
        return symbols - others

    def _starts_a_rule(self, head: re.Match[str], below: Line) -> bool:
        plain, arrow = head.string, arrow_of(head)
        body = plain[head.end() :]
        has_words = " " in (head["bare"] or "")
        if has_words and arrow == "::=" and is_sentence(plain) and not self._is_used(head):
            return False
        if arrow == "::=" or head["angle"] or "grammar-ls:" in plain:
            return True
        if has_words and self.head and " " not in (self.head["bare"] or ""):
            return self._is_used(head) or self._balance(body) > 0
        if self._is_open and self.head and arrow in ":=" and arrow != arrow_of(self.head):
            is_slip = arrow != ":" and plain[0] not in " \t" and name_of(head) not in self._names
            return is_slip and self._is_used(head) and self._balance(body) + ("|" in body) > 0
        if arrow == ":" and not body.strip():
            under = next(iter(loose_rows(self.text, below, Markup.MARKDOWN)), None)
            if under is None or is_sentence(under.plain):
                return False
            is_alike = bool(self._is_open and self.head and arrow_of(self.head) == ":")
            is_indented = under.plain[0] in " \t|" or (is_alike and "|" in under.plain)
            return is_indented and (
                is_alike or self._is_used(head) or self._balance(under.plain) > 0
            )
        if arrow == ":" and has_words:
            return "|" in body and self._is_used(head)
        is_described = arrow != ":" and self._is_open and self._is_used(head)
        return not is_sentence(plain) or self._balance(body) > 0 or is_described

    def _goes_on(self, candidate: Row, head: re.Match[str] | None) -> bool:
        plain = candidate.plain
        if not self.run or "grammar-ls:" in plain:
            return "grammar-ls:" in plain
        first = plain.lstrip()[0]
        if self.after_prose:
            return first == "|" and not is_sentence(plain.replace("|", "", 1))
        if first in "|;" or COMMENT.match(plain):
            return True
        if _OPEN_END.search(self.run[-1].plain) or _LEADING_ARROW.match(plain):
            return not (self.after_blank and is_sentence(plain))
        is_indented = plain[0] in " \t"
        stands_alone = self.head and not self.head.string[self.head.end() :].strip()
        if (is_indented or "|" in plain) and stands_alone and not self.after_blank:
            return True
        if is_sentence(plain) or (head and not is_indented):
            return False
        if not is_indented:
            return not self.after_blank and (first in "<\"'([{}])" or self._balance(plain) > 1)
        is_bullet = plain.lstrip()[:2] in ("- ", "* ")
        return self._balance(plain) > 0 if head or is_bullet else True

    def _outranks(self, candidate: Row) -> bool:
        """Whether the first real arrow shows that the run began with a label, as `Note: ...` is."""
        head = HEAD.match(candidate.plain)
        if not head or head["arrow"] in ":=" or len(self.run) > _MOST_LABELS or self.after_prose:
            return False
        heads = [HEAD.match(one.plain) for one in self.run]
        return all(
            one and one["bare"] and one["arrow"] == ":" and "grammar-ls" not in one[0]
            for one in heads
        )
