"""Refuses a large text that is past a limit, before the work of reading it.

Reading takes seconds a megabyte, and a census with a few patterns takes far less. But patterns
cannot tell rules from prose, so the reader has the last word, on excerpts. Whatever the census
misses is refused after reading, by `size_limits`.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from heapq import nlargest
from itertools import islice

from grammar_ls.base.limits import (
    MAX_ALTERNATIVE_LENGTH,
    MAX_ALTERNATIVES,
    MAX_DISTINCT_SYMBOLS,
    MAX_FILE_SIZE,
)
from grammar_ls.syntax import dialects
from grammar_ls.syntax.directives import read_directives
from grammar_ls.syntax.embedding.selection import NEUTRAL_TAGS, TAGS
from grammar_ls.syntax.notation_choice import given_notation, read_in_its_notation
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.size_limits import Tally, within_limits
from grammar_ls.syntax.tree import ErrorKind, ReadError, ReadOptions, SyntaxTree

_LARGEST_UNCOUNTED = 250_000
"""Characters. No smaller text takes long to read."""
_SAMPLES, _SAMPLE_LENGTH, _OPENING_LENGTH = 16, 1_000, 200
_LONGEST_RUNS = 3
_LONG = MAX_ALTERNATIVE_LENGTH

_QUOTED = (
    r"""["](?<!\\")(?:[^"\\\n]++|\\.)*+"|'(?<![\\\w']')(?:[^'\\\n]++|\\.)*+'|\[[^\s\[\]|]++\]"""
)
_COMMENT = (
    r"/\*(?s:.*?)(?:\*/|\Z)|\(\*\s(?s:.*?)(?:\*\)|\Z)|<!--(?s:.*?)(?:-->|\Z)"
    r"|(?://|\#(?!x[0-9A-Fa-f])|--(?!-*+>)|^[%!;](?![ \t]*+$)).*+"
)
_OPENER = r"""["'\[/(<#%!;-]"""
"""What a string or a comment begins with. Looking for it first is much faster."""
_MARGIN = re.compile(r"\n(?:(?:> ?)++|(?:[-*] )?`(?!`))")
_MARKUP = {
    r"\to ": "-> ",
    r"\rightarrow ": "-> ",
    r"\mid ": "| ",
    " \\\\\n": "\n",
    "&lt;": "<",
    "&gt;": ">",
}
_FENCED = re.compile(
    r"(?m)^ {0,3}(```++|~~~++)[ \t]*+([\w+#-]*+).*+((?:\n(?![ \t]*+\1).*+)*+)(?:\n.*+)?"
)
_SECTION_MARK = re.compile(r"(?m)^[ \t]*+%%")
_BLANK_LINES = re.compile(r"\n[ \t]*+\n\s*\n")
_INNERMOST_CODE = re.compile(r"\{[^{}]*+\}")
_HEAD = re.compile(
    r"(?m)(?:^|(?<=[;.]))[ \t]*+(?:\S{1,12}+ )??(?:<[^<>\n]{1,120}+>|[?!]?\w[\w']*+(?:-\w++)*+)"
    r"\s*+(?:::?=|[-=]{1,3}>|<-|[→⟶⇒←=:])"
)
_SYMBOL = re.compile(rf"{_QUOTED}|<\w[^<>\n|]{{0,120}}+>|\w++(?:-\w++)*+")


@lru_cache(maxsize=2)
def early_refusal(text: str, options: ReadOptions) -> SyntaxTree | None:
    """A tree with no rules whose only error names the limit, if one is plainly passed."""
    if len(text) <= _LARGEST_UNCOUNTED:
        return None
    if len(text) > MAX_FILE_SIZE:
        message = (
            f"The file is over the size limit of {MAX_FILE_SIZE:,} characters, so it was not read."
        )
        error = ReadError(message, (0, 1), ErrorKind.LIMIT)
        return SyntaxTree(text, options.notation or Notation.BNF, errors=(error,))
    census = _Census(text, options)
    errors = tuple(islice(census.errors(), 1))
    return SyntaxTree(text, census.notation or Notation.BNF, errors=errors) if errors else None


class _Census:
    def __init__(self, text: str, options: ReadOptions) -> None:
        self.text = text
        self.directives = read_directives(text)
        text, language = _in_fences(_without_markup(text))
        options = replace(options, language_id=language or options.language_id, load_sibling=None)
        self.notation = given_notation(options, self.directives) or dialects.detect(text, options)
        self.options = replace(options, notation=self.notation)
        self.bar = TRAITS[self.notation or Notation.BNF].usual_style.bar
        self.code = _without_comments_and_code(text, self.notation or Notation.BNF)
        self.starts = [head.start() for head in _HEAD.finditer(self.code)]

    def errors(self) -> Iterator[ReadError]:
        if not self.starts:
            return
        # A rough count comes first each time, so that a file within the limits pays little.
        rules, heads = self.code[self.starts[0] :], len(self.starts)
        if heads + rules.count(self.bar) > MAX_ALTERNATIVES:
            sampled = len(_HEAD.findall(self._sample)) + self._bars(self._sample)
            share = min(1, self._read.alternatives / max(1, sampled))
            if share * (heads + self._bars(rules)) > MAX_ALTERNATIVES:
                yield _passed(f"{MAX_ALTERNATIVES:,} alternatives")
        for start, excerpt in self._long_stretches():
            yield from self._limits_in(excerpt, start)
        if len(set(rules.replace(self.bar, " ").replace(",", " ").split())) > MAX_DISTINCT_SYMBOLS:
            share = min(1, len(self._read.symbols) / max(1, _distinct_symbols(self._sample)))
            if share * _distinct_symbols(rules) > MAX_DISTINCT_SYMBOLS:
                yield _passed(f"{MAX_DISTINCT_SYMBOLS:,} different symbols")

    def _bars(self, code: str) -> int:
        return re.sub(_QUOTED, "", code).count(self.bar)

    @cached_property
    def _sample(self) -> str:
        """Rules from all over the text, to see what share of a count the reader agrees with."""
        first, end = self.starts[0], len(self.code)
        places = range(first, end, max(_SAMPLE_LENGTH, (end - first) // _SAMPLES))
        return "\n".join(self._rules_at(place) for place in places)

    @cached_property
    def _read(self) -> Tally:
        tally = Tally()
        for rule in self._tree(self._sample).rules:
            tally.add(rule)
        return tally

    def _rule_start(self, place: int) -> int:
        return self.starts[bisect_right(self.starts, place) - 1]

    def _rules_at(self, place: int) -> str:
        """Whole short rules, or the opening of a long rule and the part of it at the place."""
        start, end = self._rule_start(place), place + _SAMPLE_LENGTH
        opening, part = self.code[start : start + _OPENING_LENGTH], self.code[place:end]
        # Cuts are made where they split no symbol.
        mark = next((mark for mark in ("\n", self.bar) if mark in opening and mark in part), " ")
        if self._rule_start(end) > place:
            end = self._rule_start(end)
        elif mark in part:
            end = self.code.rfind(mark, place, end)
        if place - start < _SAMPLE_LENGTH:
            return self.code[start:end]
        return opening.rpartition(mark)[0] + mark + self.code[place:end].partition(mark)[2]

    def _long_stretches(self) -> Iterator[tuple[int, str]]:
        """Excerpts that may hold too long an alternative, each with the start of its rule."""
        code, ends = self.code, [*self.starts[1:], len(self.code)]
        rules = [(a, b) for a, b in zip(self.starts, ends, strict=True) if b - a > _LONG]
        barless = re.compile(rf"(?<![^{self.bar}])[^{self.bar}]{{{_LONG},}}+")
        runs = [(a, run) for a, b in rules for run in barless.findall(code[a:b])]
        for start, run in nlargest(_LONGEST_RUNS, runs, key=lambda pair: len(pair[1])):
            head = _HEAD.match(code, start)
            run = run if code.startswith(run, start) or not head else f"{head[0]} {run}"
            yield start, run[: 2 * _LONG + _OPENING_LENGTH]
            if symbol := next(islice(_SYMBOL.finditer(run), 2 * _LONG, None), None):
                run = run[: symbol.end()]
            if len(run) > 2 * _LONG and len(_SYMBOL.findall(run)) > _LONG:
                yield start, run
        start, end = max(rules, key=lambda rule: rule[1] - rule[0], default=(0, 0))
        if end - start > _LARGEST_UNCOUNTED:
            yield start, code[start : start + 8 * _LONG]

    def _limits_in(self, excerpt: str, start: int) -> Iterator[ReadError]:
        for error in within_limits(self._tree(excerpt)).errors:
            if error.kind is ErrorKind.LIMIT:
                head = _HEAD.match(self.code, start)
                at = max(0, self.text.find(head[0].strip())) if head else 0
                yield replace(error, span=(at, at + 1))

    def _tree(self, excerpt: str) -> SyntaxTree:
        return read_in_its_notation(excerpt, self.options, self.directives)


def _passed(limit: str) -> ReadError:
    message = f"The grammar passes the limit of {limit}, so it was not read."
    return ReadError(message, (0, 1), ErrorKind.LIMIT)


def _distinct_symbols(rules: str) -> int:
    return len(set(_SYMBOL.findall(_HEAD.sub(" ", rules))))


def _without_markup(text: str) -> str:
    """The text with LF for line ends, and without the usual marks of Markdown and LaTeX."""
    text = _MARGIN.sub("\n", "\n" + text.replace("\r\n", "\n").replace("\r", "\n"))
    for markup, plain in _MARKUP.items():
        text = text.replace(markup, plain)
    return text


def _in_fences(text: str) -> tuple[str, str]:
    """What may be rules in a text with fences, and the dialect that their tags name."""
    if not (("```" in text or "~~~" in text) and (fences := _FENCED.findall(text))):
        return text, ""
    kept = [(tag, body) for _, tag, body in fences if tag in TAGS or tag in NEUTRAL_TAGS]
    dialect = next(filter(None, (TAGS.get(tag) for tag, _ in kept)), "")
    return "".join(body for _, body in kept), dialect


def _without_comments_and_code(text: str, notation: Notation) -> str:
    traits = TRAITS[notation]
    if traits.has_declarations_section and (sections := _SECTION_MARK.split(text, maxsplit=2))[1:]:
        text = sections[1]
    opener, closer = traits.usual_style.comment
    own = f"|{re.escape(opener)}.*+" if traits.is_dialect and not closer else ""
    text = "".join(
        filter(None, re.split(f"(?m)(?={_OPENER})(?:({_QUOTED})|{_COMMENT}{own})", text))
    )
    if traits.has_code:
        text = re.sub(r"""(["'])[{}]\1""", r"\1.\1", text)
        for _ in range(10):
            text = _INNERMOST_CODE.sub(" ", text)
        # Where deeper code ends is not known.
        text = text.partition("{")[0]
    return _BLANK_LINES.sub("\n\n", text)
