"""A piece of a rule on one line, in the user's own spelling, for messages and labels."""

from functools import partial

from grammar_ls.base.charsets import as_class
from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Literal,
    Name,
    Node,
    Pattern,
    Prose,
    Repeat,
    Sequence,
    moved_span,
)
from grammar_ls.syntax.tree import SyntaxTree

_POSTFIXES = {(0, 1): "?", (0, None): "*", (1, None): "+"}


def excerpt(node: Node, tree: SyntaxTree, drift: int | None = 0) -> str:
    """`drift` is None for a node whose spans are not in the tree's text."""
    # A nested function that calls itself would keep the tree until the next collection.
    show = partial(excerpt, tree=tree, drift=drift)
    match node:
        case Sequence():
            shown = [show(item) for item in node.items if _takes_part(item)]
            return (tree.style.separator or " ").join(shown) or "ε"
        case Annotation():
            return "{…}" if len(node.spelling) > 20 else _one_line(node.spelling)
        case Name():
            arguments = ", ".join(map(show, node.arguments))
            return (node.spelling or node.name) + (f"{{{arguments}}}" if arguments else "")
        case Literal() | Prose():
            return _one_line(node.spelling or node.text)
        case CharacterSet():
            return _one_line(node.spelling or as_class(node.ranges))
        case Pattern():
            return _one_line(node.spelling or f"/{node.regex}/")
    if drift is not None and node.span != NOWHERE:
        return " ".join(tree.source(moved_span(node.span, drift)).split())
    match node:
        case Choice():
            return f"({' | '.join(map(show, node.alternatives))})"
        case Difference():
            return f"{show(node.kept)} - {show(node.removed)}"
        case Repeat():
            counts = f"{{{node.least},{node.most or ''}}}"
            return show(node.item) + _POSTFIXES.get((node.least, node.most), counts)


def _takes_part(item: Node) -> bool:
    return not isinstance(item, Annotation) or item.kind is AnnotationKind.MID_RULE_ACTION


def _one_line(text: str) -> str:
    return text.replace("\r", "\\r").replace("\n", "\\n")
