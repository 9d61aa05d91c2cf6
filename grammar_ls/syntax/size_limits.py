"""Refuses a grammar whose analysis would take more memory or time than anyone would wait for."""

from __future__ import annotations

from grammar_ls.base.limits import MAX_ALTERNATIVE_LENGTH, MAX_ALTERNATIVES, MAX_DISTINCT_SYMBOLS
from grammar_ls.syntax.expressions import Literal, Name, Node, Sequence, Span, children
from grammar_ls.syntax.tree import ErrorKind, ReadError, SyntaxTree


def within_limits(tree: SyntaxTree) -> SyntaxTree:
    """The tree itself, or one with no rules whose only error names the limit."""
    alternatives = 0
    symbols: set[str] = set()
    for rule in tree.rules:
        pending: list[Node] = [rule.shape]
        for node in pending:
            if type(node) is Name:
                symbols.add(node.name)
            elif type(node) is Literal:
                symbols.add(node.text)
            elif type(node) is Sequence:
                alternatives += 1
                if len(node.items) > MAX_ALTERNATIVE_LENGTH:
                    limit = f"{MAX_ALTERNATIVE_LENGTH:,} symbols in one alternative"
                    return _refused(tree, limit, rule.name_span)
                pending += node.items
            else:
                pending += children(node)
        if alternatives > MAX_ALTERNATIVES:
            return _refused(tree, f"{MAX_ALTERNATIVES:,} alternatives", rule.name_span)
        if len(symbols) > MAX_DISTINCT_SYMBOLS:
            return _refused(tree, f"{MAX_DISTINCT_SYMBOLS:,} different symbols", rule.name_span)
    return tree


def _refused(tree: SyntaxTree, limit: str, span: Span) -> SyntaxTree:
    message = f"Here the grammar passes the limit of {limit}, so it was not analysed."
    return SyntaxTree(tree.text, tree.notation, errors=(ReadError(message, span, ErrorKind.LIMIT),))
