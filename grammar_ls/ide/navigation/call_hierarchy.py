"""Which rules use a rule, and which it uses."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.ide.navigation.occurrences import Identity, OccurrenceRole, occurrences
from grammar_ls.ide.navigation.outline import EntryKind, OutlineEntry, entry
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import SyntaxTree


class Call(NamedTuple):
    other: OutlineEntry
    spans: list[Span]
    """The uses, which lie in the calling rule."""


def callable_at(tree: SyntaxTree, offset: int) -> OutlineEntry | None:
    here = occurrences(tree).at(offset)
    return _entry(tree, here.symbol) if here else None


def incoming_calls(tree: SyntaxTree, name: str) -> list[Call]:
    uses = occurrences(tree).by_symbol.get(Identity(name), [])
    return _calls(
        tree,
        ((Identity(u.rule.name), u.span) for u in uses if u.rule and u.role is OccurrenceRole.USE),
    )


def outgoing_calls(tree: SyntaxTree, name: str) -> list[Call]:
    inside = (
        found
        for found in occurrences(tree).in_order
        if found.rule and found.rule.name == name and found.role is OccurrenceRole.USE
    )
    return _calls(tree, ((found.symbol, found.span) for found in inside))


def _calls(tree: SyntaxTree, uses: Iterable[tuple[Identity, Span]]) -> list[Call]:
    spans: dict[Identity, list[Span]] = {}
    for symbol, span in uses:
        spans.setdefault(symbol, []).append(span)
    return [Call(other, spans[symbol]) for symbol in spans if (other := _entry(tree, symbol))]


def _entry(tree: SyntaxTree, symbol: Identity) -> OutlineEntry | None:
    """The outline entry of a rule or a declared token. Other symbols have none."""
    found = [] if symbol.template else occurrences(tree).definitions(symbol)
    if not found:
        return None
    if symbol.name in tree.definitions:
        return entry(tree, tree.definitions[symbol.name])
    return OutlineEntry(symbol.name, EntryKind.TOKEN, found[0].span, found[0].span)
