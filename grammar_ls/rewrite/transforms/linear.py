"""Turns a left-linear grammar into a right-linear one, and back.

Both describe one transition diagram. A left-linear rule has the strings that lead to its state, and
a right-linear one those that lead away from it, so each alternative moves to the other end of its
transition.
"""

from typing import NamedTuple

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import Rhs, distinct
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Annotation, Choice, Difference, Expression, Name, Repeat

_MOST_RULES = 500


class _Transition(NamedTuple):
    source: str | None
    """None for the state in which the diagram begins."""
    label: Rhs
    target: str


def can_flip_linearity(working: WorkingGrammar, rule: str, from_left: bool) -> bool:
    """Whether the rule and all that it uses are linear on that side, and not on both."""
    return bool(_states(working, rule, from_left)) and not _states(working, rule, not from_left)


def flip_linearity(working: WorkingGrammar, rule: str, from_left: bool) -> WorkingGrammar:
    """Keeps the name and language of the rule. The other states get new rules.

    Example, with `rule="Z", from_left=True`:
        Z → A 0
        A → A 1 | 1
    becomes
        Z → 1 A'
        A' → 0 | 1 A'
    """
    states = _states(working, rule, from_left)
    direction = 1 if from_left else -1
    transitions: list[_Transition] = []
    for state in states:
        for rhs in working.expansion(state):
            rhs = rhs[::direction]
            source = working.rule_named_by(rhs[0]) if rhs else None
            if source not in states:
                transitions.append(_Transition(None, rhs, state))
            elif rhs[1:] or source != state:
                transitions.append(_Transition(source, rhs[1:], state))
    sources = {t.source for t in transitions}
    if rule not in reachable(
        [None], lambda state: [t.target for t in transitions if t.source == state]
    ):
        raise DeclinedError(
            f"`{rule}` derives no sentence. Give it an alternative that ends its recursion."
        )

    def just_before(state: str) -> list[str]:
        return [t.source for t in transitions if t.target == state and t.source and not t.label]

    nullable = set(reachable(just_before(rule), just_before))
    role = "tail" if from_left else "head"
    helpers = {
        state: working.new_helper(state, role, state in nullable, stays_a_rule=True)
        for state in states
        if state in sources
    }
    turned: dict[str | None, list[Rhs]] = {source: [] for source in (None, *helpers)}
    for source, rhs, target in transitions:
        if target in helpers:
            turned[source].append((*rhs, helpers[target])[::direction])
        if target == rule:
            turned[source].append(rhs[::direction])
    for source, alternatives in turned.items():
        working.set(rule if source is None else helpers[source].name, distinct(alternatives))
    return working


def _states(working: WorkingGrammar, rule: str, from_left: bool) -> list[str]:
    """The rules of the linear grammar, or none if it is not one.

    A rule such as `digit`, which only lists terminals, may stand anywhere, as if it were one.
    """
    states, lists = [rule], set()
    for state in states:
        for rhs in working.alternatives(state):
            symbols = [item for item in rhs if not isinstance(item, Annotation)]
            for place, item in enumerate(symbols if from_left else symbols[::-1]):
                if not _is_plain(item) or len(states) > _MOST_RULES:
                    return []
                if not (name := working.rule_named_by(item)):
                    continue
                if place and (name == rule or not _lists_terminals(working, name)):
                    return []
                if place:
                    lists.add(name)
                elif name not in states:
                    states.append(name)
    return [state for state in states if state not in lists]


def _is_plain(item: Expression) -> bool:
    is_template = isinstance(item, Name) and bool(item.arguments)
    return not is_template and not isinstance(item, Choice | Repeat | Difference)


def _lists_terminals(working: WorkingGrammar, name: str) -> bool:
    return all(
        len(rhs) == 1
        and _is_plain(rhs[0])
        and not isinstance(rhs[0], Annotation)
        and not working.rule_named_by(rhs[0])
        for rhs in working.alternatives(name)
    )
