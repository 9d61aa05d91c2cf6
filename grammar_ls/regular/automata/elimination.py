"""A regular expression from an automaton or from rules, by state elimination."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence

from grammar_ls.base import charsets
from grammar_ls.regular.automata.automaton import Automaton
from grammar_ls.regular.automata.minimal import minimised
from grammar_ls.regular.automata.subsets import subset_construction
from grammar_ls.regular.automata.thompson import thompson_nfa
from grammar_ls.regular.expressions.linearity import Linearity, RecursiveGroup, Side
from grammar_ls.regular.expressions.simplifier import Simplifier
from grammar_ls.regular.expressions.terms import (
    EPSILON,
    NOTHING,
    Concat,
    Letters,
    Loop,
    Minus,
    RuleCall,
    Term,
    Union,
    calls_in,
    is_word,
)

_Transition = tuple[Hashable, Term, Hashable]
_START, _END = object(), object()
_MOST_STATES_TO_TRY = 5


def term_of_automaton(automaton: Automaton, simplifier: Simplifier) -> Term:
    transitions: list[_Transition] = [(_START, EPSILON, state) for state in automaton.starts]
    transitions += [(a, Letters(on) if on else EPSILON, b) for a, on, b in automaton.transitions()]
    transitions += [(state, EPSILON, _END) for state in sorted(automaton.accepting)]
    return _eliminated(transitions, automaton.states, simplifier)


def _eliminated(
    transitions: list[_Transition], states: Sequence[Hashable], simplifier: Simplifier
) -> Term:
    """The term from start to end. In a small automaton each state has a turn at going last."""
    lasts = states if len(states) <= _MOST_STATES_TO_TRY else [None]
    return min(
        (_by_order(transitions, states, last, simplifier) for last in lasts), key=simplifier.length
    )


def _by_order(
    transitions: list[_Transition],
    states: Sequence[Hashable],
    last: Hashable,
    simplifier: Simplifier,
) -> Term:
    """Eliminate the states, each time the one that adds least to the terms, and `last` last."""
    parallel: dict[tuple[Hashable, Hashable], list[Term]] = defaultdict(list)
    for source, term, target in transitions:
        parallel[source, target].append(term)
    leaving: dict[Hashable, dict[Hashable, Term]] = defaultdict(dict)
    arriving: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    """By target and source, the length of the term between them."""

    def add(source: Hashable, terms: list[Term], target: Hashable) -> None:
        term = simplifier.union([leaving[source].get(target, NOTHING), *terms])
        leaving[source][target], arriving[target][source] = term, simplifier.length(term)

    def growth(state: Hashable) -> float:
        if state == last:
            return math.inf
        ins = [size for source, size in arriving[state].items() if source != state]
        outs = [arriving[target][state] for target in leaving[state] if target != state]
        copies_of_loop = arriving[state].get(state, 0) * (len(ins) * len(outs) - 1)
        return sum(ins) * (len(outs) - 1) + sum(outs) * (len(ins) - 1) + copies_of_loop

    for (source, target), terms in parallel.items():
        add(source, terms, target)
    growths = {state: growth(state) for state in reversed(states)}
    while growths:
        simplifier.budget.spend(1 + len(growths) // 16)
        state = min(growths, key=growths.__getitem__)
        del growths[state]
        around = simplifier.loop(leaving[state].pop(state, NOTHING), 0, None)
        sources = [source for source in arriving.pop(state, ()) if source != state]
        onward = leaving.pop(state)
        for target in onward:
            del arriving[target][state]
        for source in sources:
            before = leaving[source].pop(state)
            for target, after in onward.items():
                add(source, [simplifier.concat(before, around, after)], target)
        growths |= {near: growth(near) for near in (*sources, *onward) if near in growths}
    return leaving[_START].get(_END, NOTHING)


class Substitution:
    """Puts the rules' bodies in place of their calls, which keeps the shape that people gave."""

    def __init__(self, rules: Linearity | None, simplifier: Simplifier) -> None:
        self._simplifier = simplifier
        self._known: dict[str, Term] = {}
        if rules is None:
            return
        self._terms, recursive_groups = rules.terms, rules.recursive_groups
        entered = {rules.reached[0]} | {
            callee
            for name in rules.reached
            for callee in rules.terms.callees(name)
            if recursive_groups.get(callee) is not recursive_groups.get(name)
        }
        for name in rules.callees_first:
            if name not in recursive_groups:
                self._known[name] = self.simplified(rules.terms.body(name))
            elif name in entered:
                self._known[name] = self._solved(recursive_groups[name], name)

    def simplified(self, term: Term) -> Term:
        simplifier = self._simplifier
        match term:
            case RuleCall():
                return self._known[term.rule]
            case Concat():
                return simplifier.concat(*map(self.simplified, term.parts))
            case Union():
                return simplifier.union(map(self.simplified, term.options))
            case Loop():
                item = self.simplified(term.item)
                return simplifier.loop(item, term.least, term.most, term.greedy)
            case Minus():
                return self._difference(self.simplified(term.kept), self.simplified(term.removed))
        return NOTHING if term == Letters(()) else term

    def _difference(self, kept: Term, removed: Term) -> Term:
        if isinstance(kept, Letters) and isinstance(removed, Letters) and not is_word(kept):
            removed_characters = () if is_word(removed) else removed.ranges
            return self.simplified(Letters(charsets.difference(kept.ranges, removed_characters)))
        budget = self._simplifier.budget
        dfa = subset_construction(thompson_nfa(Minus(kept, removed), None, budget), budget).dfa
        return term_of_automaton(minimised(dfa, budget).dfa, self._simplifier)

    def _solved(self, group: RecursiveGroup, name: str) -> Term:
        """The term of one rule in a recursive group, whose members are eliminated like states."""
        is_right, members = Side.RIGHT in group.side, set(group.members)
        transitions: list[_Transition] = [
            (_START, EPSILON, name) if is_right else (name, EPSILON, _END)
        ]
        for member in group.members:
            for term, other in self._split(self._terms.body(member), members, is_right):
                ends = (member, other or _END) if is_right else (other or _START, member)
                transitions.append((ends[0], term, ends[1]))
        return _eliminated(transitions, group.members, self._simplifier)

    def _split(
        self, term: Term, members: set[str], is_right: bool
    ) -> list[tuple[Term, str | None]]:
        """The term as a choice of pieces, each with the member that stands at its end, if any."""
        if members.isdisjoint(calls_in(term)):
            return [(self.simplified(term), None)]
        match term:
            case Union():
                return [
                    option for one in term.options for option in self._split(one, members, is_right)
                ]
            case Loop():
                skipped: list[tuple[Term, str | None]] = [] if term.least else [(EPSILON, None)]
                return self._split(term.item, members, is_right) + skipped
            case Concat():
                rest = self.simplified(Concat(term.parts[:-1] if is_right else term.parts[1:]))
                options = self._split(term.parts[-1 if is_right else 0], members, is_right)
                order = 1 if is_right else -1
                return [(self._simplifier.concat(*(rest, t)[::order]), m) for t, m in options]
        return [(EPSILON, calls_in(term)[0])]
