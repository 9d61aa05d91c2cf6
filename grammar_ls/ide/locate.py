"""What stands at an offset. A cursor just past the end of something still counts as on it."""

from bisect import bisect_right

from grammar_ls.syntax.expressions import Node, Span, children
from grammar_ls.syntax.tree import Rule, SyntaxTree


def touches(span: Span, offset: int) -> bool:
    return span[0] <= offset <= span[1]


def overlaps(one: Span, other: Span) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def rule_at(tree: SyntaxTree, offset: int) -> Rule | None:
    at = bisect_right(tree.rules, offset, key=lambda rule: rule.span[0]) - 1
    return tree.rules[at] if at >= 0 and touches(tree.rules[at].span, offset) else None


def path_at(root: Node, offset: int) -> list[Node]:
    """The nodes round the offset, from the root inwards."""
    path = [root]
    while inner := [child for child in children(path[-1]) if _holds(child, offset)]:
        path.append(inner[-1])
    return path


def _holds(node: Node, offset: int) -> bool:
    # The arguments of a template lie after its own span.
    arguments = getattr(node, "arguments", ())
    return touches(node.span, offset) or any(_holds(argument, offset) for argument in arguments)
