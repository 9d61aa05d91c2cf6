"""Rules with parameters, such as Lark's `list{item}`."""

from grammar_ls.syntax.expressions import Choice, Name, Node, mapped_inside, walk
from grammar_ls.syntax.tree import Rule

LARGEST_TEMPLATE_USE = 40
"""In nodes. A template that passes itself ever longer arguments has no end of instances."""


def instantiated(template: Rule, use: Name) -> Choice:
    """The template's body, with the arguments of one use in place of its parameters."""
    given = dict(zip(template.parameters, use.arguments, strict=False))
    return mapped_inside(
        template.shape, lambda node: given.get(node.name, node) if isinstance(node, Name) else node
    )


def node_count(node: Node) -> int:
    return sum(1 for _ in walk(node))
