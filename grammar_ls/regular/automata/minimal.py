"""The minimal DFA. The DFA given has no dead state, and its labels are equal or disjoint."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.graphs import reachable
from grammar_ls.regular.automata.automaton import Automaton, AutomatonState

Partition = list[list[AutomatonState]]


@dataclass(eq=False)
class Minimal:
    dfa: Automaton
    groups: Partition
    """For each state, the states of the larger DFA that it stands for."""


def minimised(dfa: Automaton, budget: Budget) -> Minimal:
    """The minimal DFA, numbered from the start outwards, so that equal languages look alike."""
    groups, group_of = _equivalent_states(dfa, budget)
    edges = [dfa.edges[min(group)] for group in groups]
    order = reachable([group_of[0]], lambda group: [group_of[t] for _, t in edges[group]])
    numbers = {group: number for number, group in enumerate(order)}
    minimal = Automaton(
        [[(on, numbers[group_of[target]]) for on, target in edges[group]] for group in order],
        frozenset(numbers[group_of[state]] for state in dfa.accepting),
    )
    return Minimal(minimal, [sorted(groups[group]) for group in order])


def _equivalent_states(
    dfa: Automaton, budget: Budget
) -> tuple[list[set[AutomatonState]], list[int]]:
    """The groups of equivalent states and the group of each state, by Hopcroft's algorithm."""
    arrivals: list[list[tuple[Ranges | None, int]]] = [[] for _ in dfa.states]
    for source, letters, target in dfa.transitions():
        arrivals[target].append((letters, source))
    groups = [g for g in (set(dfa.accepting), set(dfa.states) - dfa.accepting) if g]
    group_of = [int(state not in groups[0]) for state in dfa.states]
    # With no dead state, what has no edge differs from what has one: so both groups must split.
    waiting = list(range(len(groups)))
    while waiting:
        sources: dict[Ranges | None, list[int]] = defaultdict(list)
        for state in groups[waiting.pop()]:
            budget.spend(1 + len(arrivals[state]))
            for letters, source in arrivals[state]:
                sources[letters].append(source)
        for leading_in in sources.values():
            touched: dict[int, set[int]] = defaultdict(set)
            for source in leading_in:
                touched[group_of[source]].add(source)
            for group, part in touched.items():
                if len(part) == len(groups[group]):
                    continue
                smaller = part if 2 * len(part) <= len(groups[group]) else groups[group] - part
                groups[group] -= smaller
                for state in smaller:
                    group_of[state] = len(groups)
                waiting.append(len(groups))
                groups.append(smaller)
    return groups, group_of


def refinement_rounds(dfa: Automaton, budget: Budget) -> list[Partition]:
    """Moore's algorithm, as books teach it: the first partition, then each that is finer."""
    rounds: list[Partition] = []
    keys: list[Hashable] = [state in dfa.accepting for state in dfa.states]
    while True:
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for state, key in enumerate(keys):
            budget.spend(1 + len(dfa.edges[state]))
            groups[key].append(state)
        if rounds and len(groups) == len(rounds[-1]):
            return rounds
        rounds.append(list(groups.values()))
        leader = [groups[key][0] for key in keys]
        keys = [(leader[s], *((on, leader[t]) for on, t in dfa.edges[s])) for s in dfa.states]
