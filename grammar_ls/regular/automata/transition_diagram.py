"""The transition diagram of a linear grammar: one state for each rule, and one more.

right-linear   A → a B  is  A --a--> B      A → a  is  A --a--> the final state
left-linear    A → B a  is  B --a--> A      A → a  is  the start state --a--> A
"""

from collections.abc import Collection
from itertools import count

from grammar_ls.base.budget import Budget
from grammar_ls.regular.automata.automaton import Automaton, Edge, trimmed
from grammar_ls.regular.expressions.linearity import Linearity, Side, alternatives_of, parts_of
from grammar_ls.regular.expressions.terms import Letters, RuleCall


def transition_diagram(rules: Linearity, side: Side, budget: Budget) -> Automaton:
    is_right = side is Side.RIGHT
    extra = _unused(("F", "Z") if is_right else ("S", "Q"), rules.reached)
    names = [*rules.reached, extra] if is_right else [extra, *rules.reached]
    states = {name: state for state, name in enumerate(names)}
    between = (f"q{number}" for number in count(1) if f"q{number}" not in states)
    edges: list[list[Edge]] = [[] for _ in names]
    accepting = {states[extra if is_right else rules.reached[0]]}
    for name in rules.reached:
        for alternative in alternatives_of(rules.terms.body(name)):
            parts = parts_of(alternative)
            budget.spend(1 + len(parts))
            if is_right and not parts:
                accepting.add(states[name])
                continue
            other = next((part.rule for part in parts if isinstance(part, RuleCall)), extra)
            ends = (states[name], states[other])
            source, target = ends if is_right else ends[::-1]
            labels = [part.ranges for part in parts if isinstance(part, Letters)]
            for label in labels[:-1]:
                edges[source].append((label, len(edges)))
                source = len(edges)
                edges.append([])
                names.append(next(between))
            edges[source].append((labels[-1] if labels else None, target))
    return trimmed([list(dict.fromkeys(own)) for own in edges], accepting, names)


def _unused(preferred_names: tuple[str, ...], taken: Collection[str]) -> str:
    candidates = (name + "'" * primes for primes in count() for name in preferred_names)
    return next(name for name in candidates if name not in taken)
