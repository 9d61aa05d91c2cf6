"""A finite automaton whose transitions carry sets of letters."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.graphs import reachable
from grammar_ls.regular.expressions.terms import Letter

AutomatonState = int
Edge = tuple[Ranges | None, AutomatonState]
"""The letters, or None for ε, and the target."""


@dataclass(eq=False)
class Automaton:
    """An NFA or a DFA, as the edges out of each state. State 0 is the start of a DFA."""

    edges: list[list[Edge]]
    accepting: frozenset[AutomatonState]
    names: tuple[str, ...] = ()
    """What the states are called, if a file or a linear grammar names them."""
    starts: tuple[AutomatonState, ...] = (0,)

    @property
    def states(self) -> range:
        return range(len(self.edges))

    def transitions(self) -> Iterator[tuple[AutomatonState, Ranges | None, AutomatonState]]:
        return ((state, *edge) for state, edges in enumerate(self.edges) for edge in edges)

    @cached_property
    def is_deterministic(self) -> bool:
        """Only for labels that are equal or disjoint."""
        labels = ({on for on, _ in edges if on} for edges in self.edges)
        return len(self.starts) == 1 and list(map(len, labels)) == list(map(len, self.edges))

    @cached_property
    def reached(self) -> frozenset[AutomatonState]:
        return frozenset(reachable(self.starts, lambda state: [t for _, t in self.edges[state]]))

    @cached_property
    def dead(self) -> frozenset[AutomatonState]:
        """The states from which no path leads to an accepting one."""
        sources: list[list[AutomatonState]] = [[] for _ in self.edges]
        for source, _, target in self.transitions():
            sources[target].append(source)
        return frozenset(self.states).difference(reachable(self.accepting, sources.__getitem__))

    def without_dead_ends(self) -> Automaton:
        """The same states, with no edge into a dead one."""
        edges = [[edge for edge in own if edge[1] not in self.dead] for own in self.edges]
        return replace(self, edges=edges)

    @cached_property
    def _empty_moves(self) -> list[list[AutomatonState]]:
        return [[target for letters, target in edges if letters is None] for edges in self.edges]

    def closure(self, states: Iterable[AutomatonState]) -> frozenset[AutomatonState]:
        return frozenset(reachable(states, self._empty_moves.__getitem__))

    def run(self, letters: Sequence[Letter]) -> list[frozenset[AutomatonState]]:
        """The states before and after each letter. It ends with an empty set if it gets stuck."""
        visited = [self.closure(self.starts)]
        for letter in letters:
            edges = (edge for state in visited[-1] for edge in self.edges[state])
            visited.append(self.closure(t for on, t in edges if on and holds(on, letter)))
            if not visited[-1]:
                break
        return visited

    def accepts(self, letters: Sequence[Letter]) -> bool:
        return not self.accepting.isdisjoint(self.run(letters)[-1])


def holds(ranges: Ranges, letter: Letter) -> bool:
    """Whether a set holds the letter, which may be a word."""
    if letter > charsets.LAST_CODE_POINT:
        return any(low <= letter <= high for low, high in ranges)
    return charsets.contains(ranges, letter)


def trimmed(
    edges: Sequence[Sequence[Edge]],
    accepting: Collection[AutomatonState],
    names: Sequence[str] = (),
) -> Automaton:
    """The automaton of these edges, without the states that no accepted string passes.

    The start stays, and so does the order.
    """
    reached = reachable([0], lambda state: [t for on, t in edges[state] if on != ()])
    sources: dict[AutomatonState, list[AutomatonState]] = defaultdict(list)
    for state in reached:
        for letters, target in edges[state]:
            if letters != ():
                sources[target].append(state)
    live = set(reachable((state for state in reached if state in accepting), sources.__getitem__))
    numbers = {state: number for number, state in enumerate(sorted(live | {0}))}
    return Automaton(
        [[(on, numbers[t]) for on, t in edges[s] if t in live and on != ()] for s in numbers],
        frozenset(number for state, number in numbers.items() if state in accepting),
        tuple(names[state] for state in numbers) if names else (),
    )


def merged_edges(edges: Iterable[Edge]) -> list[Edge]:
    """One edge for all the letters that lead to one target."""
    letters_to: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for letters, target in edges:
        letters_to[target] += letters or ()
    return [(charsets.normalized(letters), target) for target, letters in letters_to.items()]
