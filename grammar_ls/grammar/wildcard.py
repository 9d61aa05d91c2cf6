"""The tokens that ANTLR's `.` stands for in a parser rule."""

import re

from grammar_ls.syntax.dialects.antlr import ANY_TOKEN
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Literal,
    Name,
    Node,
    Prose,
    walk,
)
from grammar_ls.syntax.tree import Rule, SyntaxTree

_GIVES_NO_TOKEN = re.compile(r"[>,]\s*+(?:more|type)\b")


def is_wildcard(tree: SyntaxTree, node: Node) -> bool:
    """`.`, or the left side of the difference that `~X` is."""
    return tree.traits.has_wildcard and isinstance(node, Prose) and node.text == ANY_TOKEN


def visible_tokens(tree: SyntaxTree) -> list[Name | Literal]:
    """The tokens that can reach the parser. Those that it names come first, spelled as it does."""
    rules = (*tree.rules, *tree.imported)
    used = [
        node
        for rule in rules
        for node in (() if rule.lexical else walk(rule.shape))
        if isinstance(node, Literal) or (isinstance(node, Name) and node.name[0].isupper())
    ]
    defined = [Name(r.name, r.name) for r in rules if r.lexical and _gives_own_token(r)]
    hidden = tree.end_tokens | {token.name for token in tree.skipped if isinstance(token, Name)}
    return [
        token
        for token in dict.fromkeys((*used, *defined, *tree.tokens))
        if (token.name if isinstance(token, Name) else tree.aliases.get(token.spelling))
        not in hidden
    ]


def _gives_own_token(rule: Rule) -> bool:
    marks = (node for node in walk(rule.shape) if isinstance(node, Annotation))
    return not rule.fragment and not any(
        mark.kind is AnnotationKind.COMMAND and _GIVES_NO_TOKEN.search(mark.spelling)
        for mark in marks
    )
