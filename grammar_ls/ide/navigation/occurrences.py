"""Every place where a symbol is written: the index behind definition, references and rename."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple
from weakref import WeakKeyDictionary

from grammar_ls.syntax.expressions import NOWHERE, Literal, Name, Span, walk
from grammar_ls.syntax.tree import Rule, SyntaxTree

BRACKET_PAIRS = {"<": ">", "⟨": "⟩", "＜": "＞", "〈": "〉", "‹": "›"}

_PARAMETER_LIST = re.compile(r"[({]([\w\s,]*)[)}]")


class OccurrenceRole(Enum):
    DEFINITION = auto()
    """The head of a rule, or a parameter in the head of a template."""
    DECLARATION = auto()
    """As in `%token` or `%import`."""
    USE = auto()


class Identity(NamedTuple):
    """What the occurrences of one symbol share."""

    name: str
    template: Rule | None = None
    """The rule whose parameter this is."""
    is_literal: bool = False


class Occurrence(NamedTuple):
    span: Span
    """With any angle brackets or quotes."""
    symbol: Identity
    role: OccurrenceRole
    rule: Rule | None
    """The rule in which it stands."""
    is_literal: bool = False
    """Also true for a literal that stands for a named token."""


class Occurrences:
    def __init__(self, tree: SyntaxTree) -> None:
        # A reader may use one node twice, as ABNF's does for `1#item`.
        by_span = {found.span: found for found in (*_outside_rules(tree), *_in_rules(tree))}
        self.in_order = [by_span[span] for span in sorted(by_span) if span[0] < span[1]]
        self._starts = [found.span[0] for found in self.in_order]
        self.by_symbol: dict[Identity, list[Occurrence]] = {}
        for found in self.in_order:
            self.by_symbol.setdefault(found.symbol, []).append(found)

    def at(self, offset: int) -> Occurrence | None:
        """The occurrence under a cursor or just before it. A name wins over a literal."""
        index = bisect_right(self._starts, offset)
        nearby = reversed(self.in_order[max(0, index - 2) : index])
        touched = [found for found in nearby if offset <= found.span[1]]
        return min(touched, key=lambda found: found.is_literal, default=None)

    def within(self, span: Span) -> list[Occurrence]:
        first = max(0, bisect_right(self._starts, span[0]) - 1)
        candidates = self.in_order[first : bisect_right(self._starts, span[1])]
        return [found for found in candidates if found.span[1] >= span[0]]

    def definitions(self, symbol: Identity) -> list[Occurrence]:
        """The heads of a symbol's rules, or else its first declaration."""
        found = self.by_symbol.get(symbol, [])
        heads = [one for one in found if one.role is OccurrenceRole.DEFINITION]
        return heads or [one for one in found if one.role is OccurrenceRole.DECLARATION][:1]


_indexes: WeakKeyDictionary[SyntaxTree, Occurrences] = WeakKeyDictionary()


def occurrences(tree: SyntaxTree) -> Occurrences:
    """The index of a tree, which is built once."""
    if (index := _indexes.get(tree)) is None:
        index = _indexes[tree] = Occurrences(tree)
    return index


def without_brackets(text: str, span: Span) -> Span:
    """The name itself, inside any angle brackets and the stray spaces in them."""
    start, end = span
    if end - start < 3 or text[start] not in BRACKET_PAIRS:
        return span
    if text[end - 1] not in BRACKET_PAIRS.values():
        return span
    inner = text[start + 1 : end - 1]
    return end - 1 - len(inner.lstrip()), start + 1 + len(inner.rstrip())


def _outside_rules(tree: SyntaxTree) -> Iterator[Occurrence]:
    declared = {token.span for token in tree.tokens}
    imported = {rule.name for rule in tree.imported}
    starts = [tree.start] if tree.start else []
    for name in (*starts, *tree.mentions):
        declares = name.span in declared or name.name in imported
        if name.span != NOWHERE:
            role = (
                OccurrenceRole.DECLARATION
                if declares and name.name not in tree.definitions
                else OccurrenceRole.USE
            )
            yield Occurrence(name.span, Identity(name.name), role, None)
    for level in tree.precedence:
        for symbol in level.symbols:
            if isinstance(symbol, Literal):
                yield Occurrence(
                    symbol.span, _literal(symbol, tree), OccurrenceRole.USE, None, True
                )


def _in_rules(tree: SyntaxTree) -> Iterator[Occurrence]:
    for rule in tree.rules:
        yield Occurrence(rule.name_span, Identity(rule.name), OccurrenceRole.DEFINITION, rule)
        if rule.parameters:
            yield from _parameters(rule, tree.text)
        drift = rule.drift
        for node in walk(rule.shape):
            if type(node) is Name:
                symbol = Identity(node.name, rule if node.name in rule.parameters else None)
            elif type(node) is Literal:
                symbol = Identity(node.text, None, True) if rule.lexical else _literal(node, tree)
            else:
                continue
            if node.span != NOWHERE:
                span = (node.span[0] + drift, node.span[1] + drift)
                yield Occurrence(span, symbol, OccurrenceRole.USE, rule, type(node) is Literal)


def _literal(node: Literal, tree: SyntaxTree) -> Identity:
    token = tree.aliases.get(node.spelling, '"')
    return Identity(node.text, None, True) if token[0] in "'\"" else Identity(token)


def _parameters(rule: Rule, text: str) -> Iterator[Occurrence]:
    if listed := _PARAMETER_LIST.search(text, rule.name_span[1], rule.arrow_span[0]):
        for word in re.compile(r"\w+").finditer(text, *listed.span(1)):
            yield Occurrence(word.span(), Identity(word[0], rule), OccurrenceRole.DEFINITION, rule)
