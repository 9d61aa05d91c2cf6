"""Refuses a grammar whose analysis would take more memory or time than anyone would wait for."""

from dataclasses import dataclass, field

from grammar_ls.base.limits import MAX_ALTERNATIVE_LENGTH, MAX_ALTERNATIVES, MAX_DISTINCT_SYMBOLS
from grammar_ls.syntax.expressions import Literal, Name, Node, Sequence, children
from grammar_ls.syntax.tree import ErrorKind, ReadError, Rule, SyntaxTree


@dataclass
class Tally:
    """What the limits count, in the rules that were added."""

    alternatives: int = 0
    longest_alternative: int = 0
    symbols: set[str] = field(default_factory=set)

    def add(self, rule: Rule) -> None:
        symbols = self.symbols
        pending: list[Node] = [rule.shape]
        for node in pending:
            if type(node) is Name:
                symbols.add(node.name)
            elif type(node) is Literal:
                symbols.add(node.text)
            elif type(node) is Sequence:
                self.alternatives += 1
                if len(node.items) > self.longest_alternative:
                    self.longest_alternative = len(node.items)
                pending += node.items
            else:
                pending += children(node)

    def passed_limit(self) -> str | None:
        if self.longest_alternative > MAX_ALTERNATIVE_LENGTH:
            return f"{MAX_ALTERNATIVE_LENGTH:,} symbols in one alternative"
        if self.alternatives > MAX_ALTERNATIVES:
            return f"{MAX_ALTERNATIVES:,} alternatives"
        if len(self.symbols) > MAX_DISTINCT_SYMBOLS:
            return f"{MAX_DISTINCT_SYMBOLS:,} different symbols"
        return None


def within_limits(tree: SyntaxTree) -> SyntaxTree:
    """The tree itself, or one with no rules whose only error names the limit."""
    tally = Tally()
    for rule in tree.rules:
        tally.add(rule)
        if limit := tally.passed_limit():
            message = f"Here the grammar passes the limit of {limit}, so it was not analysed."
            error = ReadError(message, rule.name_span, ErrorKind.LIMIT)
            return SyntaxTree(tree.text, tree.notation, errors=(error,))
    return tree
