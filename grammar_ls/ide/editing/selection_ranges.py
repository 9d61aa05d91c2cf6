"""Expand selection: symbol, group, alternative, right-hand side, rule, file."""

import re
from collections.abc import Iterator

from grammar_ls.ide.locate import rule_at, touches
from grammar_ls.ide.navigation.occurrences import occurrences, without_brackets
from grammar_ls.syntax.expressions import Choice, Name, Node, Span, children
from grammar_ls.syntax.tree import SyntaxTree

_CLOSER = re.compile(r"\s*[)}]")


def selection_ranges(tree: SyntaxTree, offset: int) -> list[Span]:
    """The spans round a cursor, innermost first. Each is smaller than the next."""
    nested = [(0, len(tree.text))]
    for start, end in _outermost_first(tree, offset):
        outer = nested[-1]
        if outer[0] <= start <= offset <= end <= outer[1] and start < end and (start, end) != outer:
            nested.append((start, end))
    return nested[::-1]


def _outermost_first(tree: SyntaxTree, offset: int) -> Iterator[Span]:
    if rule := rule_at(tree, offset):
        yield rule.span
        nodes: tuple[Node, ...] = (rule.body,)
        while around := [node for node in nodes if touches(_extent(node, tree.text), offset)]:
            node = around[-1]
            yield _extent(node, tree.text)
            nodes = children(node)
            if isinstance(node, Choice):
                yield node.alternatives[0].span[0], node.alternatives[-1].span[1]
    yield from (comment for comment in tree.comments if comment[0] <= offset < comment[1])
    if here := occurrences(tree).at(offset):
        yield here.span
        yield without_brackets(tree.text, here.span)


def _extent(node: Node, text: str) -> Span:
    """The span of a node, with a template's arguments and their closing bracket."""
    if not isinstance(node, Name) or not node.arguments:
        return node.span
    end = _extent(node.arguments[-1], text)[1]
    closer = _CLOSER.match(text, end)
    return node.span[0], closer.end() if closer else end
