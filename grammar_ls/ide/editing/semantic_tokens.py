"""Colours that follow how the file was read, which a TextMate grammar cannot know."""

import re
from collections.abc import Iterator
from enum import IntFlag, StrEnum, auto
from typing import NamedTuple

from grammar_ls.ide.navigation.occurrences import Occurrence, OccurrenceRole, occurrences
from grammar_ls.syntax.directives import MARK
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Pattern,
    Prose,
    Sequence,
    Span,
    moved_span,
    walk,
)
from grammar_ls.syntax.tree import SyntaxTree

_ONE_LINE = re.compile(r"[^\r\n]+")


class TokenType(StrEnum):
    """A colour. The values are the protocol's standard token types."""

    RULE = "function"
    TOKEN = "enumMember"
    PARAMETER = "parameter"
    UNDEFINED = "variable"
    LITERAL = "string"
    PATTERN = "regexp"
    EMPTY = "keyword"
    ARROW = "operator"
    COMMENT = "comment"


class Modifier(IntFlag):
    DEFINITION = auto()
    DECLARATION = auto()
    DEFAULT_LIBRARY = auto()
    ALTERNATE = auto()
    """Every second one of touching symbols with one colour, as in `TG`, to show the split."""


_PLAIN = Modifier(0)
_MODIFIERS = {
    OccurrenceRole.DEFINITION: Modifier.DEFINITION,
    OccurrenceRole.DECLARATION: Modifier.DECLARATION,
}


class SemanticToken(NamedTuple):
    span: Span
    type: TokenType
    modifiers: Modifier = _PLAIN


def semantic_tokens(tree: SyntaxTree, within: Span | None = None) -> list[SemanticToken]:
    """The coloured spans, in order. None overlaps another or holds a line end."""
    within = within or (0, len(tree.text))
    found = sorted([*_symbols(tree, within), *_other_parts(tree, within)], key=lambda t: t.span)
    tokens: list[SemanticToken] = []
    done = 0
    for token in found:
        start, end = token.span
        if start < done or end <= start:
            continue
        if start == done and tokens and _needs_contrast(tree, tokens[-1], token):
            token = token._replace(modifiers=token.modifiers | Modifier.ALTERNATE)
        text = tree.text[start:end]
        if "\n" in text or "\r" in text:
            parts = _ONE_LINE.finditer(tree.text, start, end)
            tokens += [token._replace(span=part.span()) for part in parts]
        else:
            tokens.append(token)
        done = end
    return tokens


def _needs_contrast(tree: SyntaxTree, before: SemanticToken, token: SemanticToken) -> bool:
    joint = tree.text[token.span[0] - 1 : token.span[0] + 1]
    is_marked = any(mark in joint for mark in "\"'<>") and not joint.startswith("'")
    return (
        before.type is token.type and not is_marked and Modifier.ALTERNATE not in before.modifiers
    )


def _symbols(tree: SyntaxTree, within: Span) -> Iterator[SemanticToken]:
    types = dict.fromkeys((token.name for token in tree.tokens), TokenType.TOKEN)
    for rule in (*tree.imported, *reversed(tree.rules)):
        types[rule.name] = TokenType.TOKEN if rule.lexical else TokenType.RULE
    imported = {rule.name for rule in tree.imported} - tree.definitions.keys()
    for found in occurrences(tree).within(within):
        name = found.symbol.name
        if found.is_literal:
            yield SemanticToken(found.span, TokenType.LITERAL)
        elif found.symbol.template:
            yield SemanticToken(found.span, TokenType.PARAMETER, _MODIFIERS.get(found.role, _PLAIN))
        else:
            plain = Modifier.DEFAULT_LIBRARY if name in imported else _PLAIN
            kind = types.get(name) or _without_rule(tree, found)
            yield SemanticToken(found.span, kind, _MODIFIERS.get(found.role, plain))


def _without_rule(tree: SyntaxTree, found: Occurrence) -> TokenType:
    name = found.symbol.name
    if tree.bare_terminals and tree.source(found.span) == name:
        return TokenType.LITERAL
    return TokenType.TOKEN if name.isupper() else TokenType.UNDEFINED


def _other_parts(tree: SyntaxTree, within: Span) -> Iterator[SemanticToken]:
    start, end = within
    for comment in tree.comments:
        # The names in a `grammar-ls:` comment have tokens of their own.
        if comment[0] < end and start < comment[1] and MARK not in tree.source(comment):
            yield SemanticToken(comment, TokenType.COMMENT)
    for rule in tree.rules:
        if rule.span[0] > end or rule.span[1] < start:
            continue
        yield SemanticToken(rule.arrow_span, TokenType.ARROW)
        for node in walk(rule.shape):
            kind = type(node)
            if kind is CharacterSet or kind is Pattern:
                yield SemanticToken(moved_span(node.span, rule.drift), TokenType.PATTERN)
            elif kind is Prose and not rule.broken:
                yield SemanticToken(moved_span(node.span, rule.drift), TokenType.LITERAL)
            elif type(node) is Sequence and not node.items:
                yield SemanticToken(moved_span(node.span, rule.drift), TokenType.EMPTY)
