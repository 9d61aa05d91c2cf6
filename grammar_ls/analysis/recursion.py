"""Left recursion, and cycles (rules that derive just themselves)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise, zip_longest

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.graphs import Graph, cyclic_components, shortest_path
from grammar_ls.grammar.model import BodyPosition, HelperKind, ProductionId, SymbolId
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Node, children


@dataclass(frozen=True)
class Recursion:
    """A set of mutually recursive rules."""

    symbols: frozenset[SymbolId]
    """Helpers included."""
    rules: tuple[str, ...]
    """In file order."""
    cycle: tuple[BodyPosition, ...]
    """A shortest way from a rule back to itself."""


_Steps = Callable[[ProductionId], Iterator[tuple[int, SymbolId]]]

_MOST_CYCLE_STARTS = 20
"""Trying every rule of a huge component for the shortest cycle would take quadratic time."""


def left_recursions(sets: Sets) -> list[Recursion]:
    return _recursions(sets, sets.left_corners, sets.leading)


def cycles(sets: Sets, recursions: list[Recursion]) -> list[Recursion]:
    """The rules that derive just themselves. They lie inside the given left recursions."""
    grammar = sets.grammar

    def alone(production: ProductionId) -> Iterator[tuple[int, SymbolId]]:
        """The symbols of a body that can stand alone, because all the others are nullable."""
        body = list(enumerate(grammar.bodies[production]))
        solid = [step for step in body if step[1] not in sets.nullable]
        return iter(body if not solid else solid if len(solid) == 1 else ())

    graph: list[list[int]] = [[]] * grammar.symbol_count
    for recursion in recursions:
        for head in recursion.symbols:
            graph[head] = [s for p in sets.productions_of[head] for _, s in alone(p)]
    return _recursions(sets, graph, alone)


class Detour(Enum):
    """What keeps a left recursion from being direct."""

    OTHER_RULES = auto()
    GROUP = auto()
    """The rule's name is in a group, an option or a loop, or behind something empty."""
    CODE = auto()
    """An action or a predicate stands before the name."""
    ARGUMENTS = auto()


def is_direct(sets: Sets, recursion: Recursion) -> bool:
    """Whether a recursion is one rule that recurs only as the first symbol of an alternative."""
    return detour(sets, recursion) is None


def detour(sets: Sets, recursion: Recursion) -> Detour | None:
    if len(recursion.symbols) > 1:
        return Detour.OTHER_RULES if len(recursion.rules) > 1 else Detour.GROUP
    [head] = recursion.symbols
    for production in sets.productions_of[head]:
        _, alternative, sources = sets.grammar.sources[production]
        for position, symbol in sets.leading(production):
            if symbol == head and (found := _detour_to(sources[position], alternative)):
                return found
    return None


def _detour_to(use: Node, alternative: Node) -> Detour | None:
    items = children(alternative)
    for item, after in zip_longest(items, items[1:]):
        if item is use:
            has_arguments = isinstance(after, Annotation) and after.kind is AnnotationKind.OTHER
            return Detour.ARGUMENTS if has_arguments else None
        if not isinstance(item, Annotation):
            break
        if item.kind in (AnnotationKind.ACTION, AnnotationKind.PREDICATE):
            return Detour.CODE
    return Detour.GROUP


def _recursions(sets: Sets, graph: Graph, steps: _Steps) -> list[Recursion]:
    grammar = sets.grammar
    found = []
    for component in cyclic_components(graph):
        # A loop over something nullable recurs too, but the user wrote no recursion.
        named = [
            symbol
            for symbol in component
            if symbol not in grammar.helpers or grammar.helpers[symbol].kind is HelperKind.TEMPLATE
        ]
        if not named:
            continue
        members = frozenset(component)
        starts = [s for s in named if s in graph[s]][:1] or named[:_MOST_CYCLE_STARTS]
        path = min((_shortest_cycle(graph, members, start) for start in starts), key=len)
        cycle = tuple(_step(sets, steps, head, target) for head, target in pairwise(path))
        rules = dict.fromkeys(grammar.sources[sets.productions_of[s][0]].rule.name for s in named)
        found.append(Recursion(members, tuple(rules), cycle))
    return found


def _shortest_cycle(graph: Graph, members: frozenset[SymbolId], start: SymbolId) -> list[SymbolId]:
    path = shortest_path(
        [start], lambda s: sorted(members.intersection(graph[s])), lambda s: start in graph[s]
    )
    assert path is not None
    return [*path, start]


def _step(sets: Sets, steps: _Steps, head: SymbolId, target: SymbolId) -> BodyPosition:
    return next(
        BodyPosition(production, position)
        for production in sets.productions_of[head]
        for position, symbol in steps(production)
        if symbol == target
    )
