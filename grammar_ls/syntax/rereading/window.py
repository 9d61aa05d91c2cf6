"""The part of a text that is read again after an edit."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import line_start
from grammar_ls.syntax.tree import SyntaxTree

LARGEST_EDIT = 5_000
"""A larger paste is read afresh, so that it is held against the limits."""


class DoubtError(Exception):
    """A window does not show what an edit does to the file."""


def expect(condition: object) -> None:
    if not condition:
        raise DoubtError


class Window(NamedTuple):
    """Whole lines that hold whole rules."""

    start: int
    text: str
    places: slice
    """Of its rules among those of the tree."""
    known: frozenset[str]
    """The names that have a rule outside it."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def window_round(tree: SyntaxTree, span: Span) -> Window:
    """The rules that a span touches, and one on each side, which an edit may join them to."""
    rules = tree.rules
    first = bisect_left(rules, span[0], key=lambda rule: rule.span[0]) - 2
    last = bisect_right(rules, span[1], key=lambda rule: rule.span[0]) + 1
    first, last = max(first, 0), min(last, len(rules))
    while first and _line_of_its_own(tree, first) is None:
        first -= 1
    while last < len(rules) and _line_of_its_own(tree, last) is None:
        last += 1
    start = _line_of_its_own(tree, first) or 0
    end = _line_of_its_own(tree, last) if last < len(rules) else len(tree.text)
    start = start if start <= span[0] else 0
    known = frozenset([rule.name for rule in (*rules[:first], *rules[last:])])
    return Window(start, tree.text[start:end], slice(first, last), known)


def _line_of_its_own(tree: SyntaxTree, place: int) -> int | None:
    """The start of a rule's first line, unless something else reaches into that line."""
    start = line_start(tree.text, tree.rules[place].span[0])
    above = bisect_left(tree.comments, (start, 0))
    is_shared = (
        (place and tree.rules[place - 1].span[1] > start)
        or (above and tree.comments[above - 1][1] > start)
        or (not place and tree.text[start : tree.rules[0].span[0]].strip())
    )
    return None if is_shared else start
