"""What can be folded: rules, groups, actions, comments, and the code round the rules."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from grammar_ls.syntax.expressions import Annotation, Choice, Span, moved_span, walk
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.tree import SyntaxTree

_PROLOGUE = re.compile(r"%\{.*?(?:%\}|\Z)", re.DOTALL)


class FoldingRange(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool = False


def folds(tree: SyntaxTree, lines: Lines) -> list[FoldingRange]:
    """The ranges in order. Of those that start on one line, only the longest is kept."""
    longest: dict[int, FoldingRange] = {}
    for fold in (*_in_rules(tree, lines), *_comments(tree, lines), *_in_code(tree, lines)):
        rival = longest.get(fold.first_line)
        if fold.last_line > (rival.last_line if rival else fold.first_line):
            longest[fold.first_line] = fold
    return sorted(longest.values())


def _fold(span: Span, lines: Lines) -> FoldingRange:
    return FoldingRange(lines.line_of(span[0]), lines.line_of(max(span[0], span[1] - 1)))


def _in_rules(tree: SyntaxTree, lines: Lines) -> Iterator[FoldingRange]:
    for _, group in groupby(tree.rules, key=lambda rule: rule.name):
        run = list(group)
        yield _fold((run[0].span[0], run[-1].span[1]), lines)
        for rule in run:
            whole = _fold(rule.span, lines)
            yield whole
            for node in walk(rule.shape) if whole.last_line - whole.first_line > 1 else ():
                if isinstance(node, Choice | Annotation) and node is not rule.shape:
                    yield _fold(moved_span(node.span, rule.drift), lines)


def _comments(tree: SyntaxTree, lines: Lines) -> Iterator[FoldingRange]:
    """A comment of several lines, or a run of comments that each have a line to themselves."""
    run: FoldingRange | None = None
    for span in tree.comments:
        first, last, _ = _fold(span, lines)
        is_alone = not tree.text[lines.starts[first] : span[0]].strip(" \t\ufeff")
        continues = run and is_alone and first == run.last_line + 1
        fold = FoldingRange(run.first_line if run and continues else first, last, True)
        run = fold if is_alone else None
        yield fold


def _in_code(tree: SyntaxTree, lines: Lines) -> Iterator[FoldingRange]:
    """The code round the rules, by indent. An editor stops doing that once a server has ranges."""
    if not tree.traits.has_code:
        return
    edges = [0, *(edge for rule in tree.rules for edge in rule.span), len(tree.text)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if not tree.text[start:end].isspace():
            yield from (_fold(m.span(), lines) for m in _PROLOGUE.finditer(tree.text, start, end))
            first = lines.line_of(start) + (start > 0)
            yield from _by_indent(range(first, lines.line_of(end) + (end == edges[-1])), lines)


def _by_indent(numbers: range, lines: Lines) -> Iterator[FoldingRange]:
    contents = ((number, lines.content(number).expandtabs()) for number in numbers)
    indents = [(n, len(text) - len(text.lstrip())) for n, text in contents if text.strip()]
    open_lines: list[tuple[int, int]] = []
    for (number, indent), (_, next_indent) in pairwise([*indents, (0, -1)]):
        open_lines.append((number, indent))
        while open_lines and open_lines[-1][1] >= next_indent:
            yield FoldingRange(open_lines.pop()[0], number)
