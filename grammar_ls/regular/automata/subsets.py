"""The subset construction, with its working."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.regular.automata.automaton import Automaton, AutomatonState, Edge


@dataclass(eq=False)
class Subsets:
    dfa: Automaton
    columns: list[Ranges]
    """The disjoint sets of letters that the NFA tells apart. Each edge of the DFA carries one."""
    members: list[frozenset[AutomatonState]]
    """For each state of the DFA, the states of the NFA that it stands for."""
    moves: list[list[frozenset[AutomatonState]]]
    """For each edge of the DFA, the states that its letter leads to, before their ε-closure."""


def columns_of(
    labels: Iterable[Ranges | None], budget: Budget
) -> tuple[list[Ranges], dict[Ranges, list[int]]]:
    """The disjoint blocks of some labels in the order of their letters, and the blocks of each."""
    distinct = [label for label in dict.fromkeys(labels) if label]
    wide = sum(len(label) > 1 or label[0][0] < label[0][1] for label in distinct)
    budget.spend(sum(map(len, distinct)) * (1 + wide // 16))
    columns, columns_by_label = charsets.partition(distinct)
    return columns, dict(zip(distinct, columns_by_label, strict=True))


def subset_construction(
    nfa: Automaton, budget: Budget, first: Iterable[AutomatonState] = ()
) -> Subsets:
    """The DFA. Each of the states `first` is a subset, and is numbered right after the start."""
    columns, columns_by_label = columns_of((on for _, on, _ in nfa.transitions()), budget)
    steps = [[(columns_by_label[on], t) for on, t in edges if on] for edges in nfa.edges]
    members = list(dict.fromkeys([nfa.closure(nfa.starts), *(frozenset([s]) for s in first)]))
    numbers = {subset: number for number, subset in enumerate(members)}
    after: dict[frozenset[int], int] = {}
    edges: list[list[Edge]] = []
    moves: list[list[frozenset[AutomatonState]]] = []
    for subset in members:
        targets: dict[int, list[int]] = defaultdict(list)
        for state in subset:
            for own_columns, target in steps[state]:
                for column in own_columns:
                    targets[column].append(target)
        edges.append([])
        moves.append([])
        for column in sorted(targets):
            move = frozenset(targets[column])
            budget.spend(2 + len(move))
            if move not in after:
                closure = nfa.closure(move)
                budget.spend(len(closure))
                after[move] = numbers.setdefault(closure, len(members))
                if after[move] == len(members):
                    members.append(closure)
            edges[-1].append((columns[column], after[move]))
            moves[-1].append(move)
    accepting = frozenset(n for subset, n in numbers.items() if subset & nfa.accepting)
    return Subsets(Automaton(edges, accepting), columns, members, moves)
