"""The parts of a rule that ANTLR has names for: labelled items, arguments and alternatives."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree, Signature
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
    walk,
)
from grammar_ls.syntax.tree import Rule


class Label(NamedTuple):
    """`name=item`, or `name+=item` for a list."""

    name: Name
    is_list: bool
    item: Expression
    """Without a `?`, `*` or `+` after it."""

    @property
    def rule(self) -> str:
        """The parser rule that it stands for. Empty for a token."""
        name = self.item.name if isinstance(self.item, Name) else ""
        return "" if name[:1].isupper() else name


def parser_rules(tree: AntlrTree) -> list[Rule]:
    """The file's own parser rules that were read whole."""
    return [rule for rule in tree.rules if not rule.lexical and not rule.broken]


def signatures(tree: AntlrTree) -> dict[str, Signature]:
    """Those of the file's own parser rules, and of the imported ones."""
    outlines = reversed((tree.outline, *tree.outline.imports))
    return {name: one for outline in outlines for name, one in outline.signatures.items()}


def neighbours(root: Node) -> Iterable[tuple[Expression, Expression]]:
    """Each two items that follow each other in an alternative."""
    return (pair for s in walk(root) if isinstance(s, Sequence) for pair in pairwise(s.items))


def labels(root: Node) -> Iterator[Label]:
    for mark, item in neighbours(root):
        if isinstance(mark, Annotation) and mark.kind is AnnotationKind.LABEL:
            word, start = re.split(r"\W", mark.spelling)[0], mark.span[0]
            name = Name(word, word, (start, start + len(word)))
            yield Label(name, mark.spelling.endswith("+="), _operand(item))


def alternative_label(alternative: Sequence) -> Name | None:
    """The name in `# Name`."""
    mark = alternative.items[-1] if alternative.items else None
    if not (isinstance(mark, Annotation) and mark.kind is AnnotationKind.ALIAS):
        return None
    word, end = re.split(r"\W", mark.spelling)[-1], mark.span[1]
    return Name(word, word, (end - len(word), end))


def _operand(item: Expression) -> Expression:
    operand = item.item if isinstance(item, Repeat) else item
    # The reader groups a repeated name with its arguments. Such a group has no brackets.
    inner = [node for node in walk(operand) if isinstance(node, Name)][:1]
    return inner[0] if inner and inner[0].span[0] == operand.span[0] else operand
