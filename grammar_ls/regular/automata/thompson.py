"""Thompson's construction, numbered as in the Dragon Book.

A fragment is built from a state that exists already, and gives back its last state. No edge of the
fragment enters its first state or leaves its last, so fragments in a row can share them.
"""

from collections.abc import Generator

from grammar_ls.base.budget import Budget
from grammar_ls.regular.automata.automaton import (
    Automaton,
    AutomatonState,
    Edge,
    merged_edges,
    trimmed,
)
from grammar_ls.regular.automata.minimal import minimised
from grammar_ls.regular.automata.subsets import subset_construction
from grammar_ls.regular.expressions.linearity import Linearity, RecursiveGroup, Side
from grammar_ls.regular.expressions.terms import (
    Concat,
    Foreign,
    Guard,
    Letters,
    Loop,
    Minus,
    NotRegularError,
    RuleCall,
    Term,
    Union,
)

FragmentBuilder = Generator[tuple[Term, AutomatonState], AutomatonState, AutomatonState]
"""Yields a term and a state to have that fragment built, since rules may nest without bound."""

_STEPS_PER_STATE = 5


def thompson_nfa(term: Term, rules: Linearity | None, budget: Budget) -> Automaton:
    builder = Thompson(rules, budget)
    last = builder.build(term, builder.new_state())
    return trimmed(builder.edges, {last})


class Thompson:
    """Builds an NFA, one fragment for each term."""

    def __init__(self, rules: Linearity | None, budget: Budget) -> None:
        self.edges: list[list[Edge]] = []
        """Each state's edges are in the order of preference."""
        self._rules = rules
        self._budget = budget
        self._states_of_rules: dict[str, AutomatonState] = {}
        self._open_differences = 0

    def new_state(self, after: AutomatonState | None = None) -> AutomatonState:
        self._budget.spend(_STEPS_PER_STATE)
        self.edges.append([])
        if after is not None:
            self._link(after, len(self.edges) - 1)
        return len(self.edges) - 1

    def _link(self, source: AutomatonState, target: AutomatonState) -> None:
        self.edges[source].append((None, target))

    def build(self, term: Term, first: AutomatonState) -> AutomatonState:
        unfinished = [self._fragment(term, first)]
        last: int | None = None
        while unfinished:
            self._budget.spend()
            try:
                wanted = next(unfinished[-1]) if last is None else unfinished[-1].send(last)
            except StopIteration as done:
                unfinished.pop()
                last = done.value
            else:
                unfinished.append(self._fragment(*wanted))
                last = None
        assert last is not None
        return last

    def _fragment(self, term: Term, first: AutomatonState) -> FragmentBuilder:
        match term:
            case Letters():
                last = self.new_state()
                self.edges[first].append((term.ranges, last))
                return last
            case Concat():
                for part in term.parts:
                    first = yield part, first
                return first if term.parts else self.new_state(first)
            case Union():
                return (yield from self._union(term, first))
            case Loop():
                return (yield from self._loop(term, first))
            case Minus():
                return (yield from self._minus(term, first))
            case RuleCall():
                return (yield from self._call(term.rule, first))
        return self._obstacle(term, first)

    def _obstacle(self, term: Guard | Foreign, first: AutomatonState) -> AutomatonState:
        raise NotRegularError(f"it has {term.description}")

    def _union(self, term: Union, first: AutomatonState) -> FragmentBuilder:
        if self._rules is None and len(term.options) > 2:
            # A book reads `a|b|c` as `(a|b)|c`. The alternatives of a rule stand side by side.
            forks = [first]
            for _ in term.options[1:]:
                forks.append(self.new_state(forks[-1]))
            last = yield term.options[0], forks.pop()
            for option in term.options[1:]:
                last = self._joined([last, (yield option, self.new_state(forks.pop()))])
            return last
        ends = []
        for option in term.options:
            ends.append((yield option, self.new_state(first)))
        return self._joined(ends)

    def _joined(self, ends: list[AutomatonState]) -> AutomatonState:
        last = self.new_state()
        for end in ends:
            self._link(end, last)
        return last

    def _loop(self, term: Loop, first: AutomatonState) -> FragmentBuilder:
        if term.most == 0:
            return self.new_state(first)
        for _ in range(term.least - (term.most is None)):
            first = yield term.item, first
        if term.most == term.least:
            return first
        choices: list[int] = []
        if term.most is None:
            again = self.new_state(first)
            end = yield term.item, again
            self._link(end, again)
            choices = [end] if term.least else [first, end]
            last = self._joined(choices)
        else:
            for _ in range(term.most - term.least):
                choices.append(first)
                first = yield term.item, self.new_state(first)
            last = self._joined([*choices, first])
        if not term.greedy:
            self._prefer_leaving(choices)
        return last

    def _prefer_leaving(self, choices: list[AutomatonState]) -> None:
        """Mark a non-greedy loop. That changes what a scanner does, not what an NFA accepts."""

    def _call(self, name: str, first: AutomatonState) -> FragmentBuilder:
        assert self._rules
        if not (group := self._rules.recursive_groups.get(name)):
            return (yield self._rules.terms.body(name), first)
        if name not in self._states_of_rules:
            return (yield from self._recursive_group(group, name, first))
        if Side.RIGHT in group.side:
            self._link(first, self._states_of_rules[name])
            return self.new_state()
        return self.new_state(self._states_of_rules[name])

    def _recursive_group(
        self, group: RecursiveGroup, name: str, first: AutomatonState
    ) -> FragmentBuilder:
        """The fragment of mutually recursive rules, with a state for each.

        A rule's state is where it starts if recursion is at the right, else where it ends.
        """
        assert self._rules
        if not group.side:
            raise NotRegularError(f"`{name}` embeds itself")
        states = {member: self.new_state() for member in group.members}
        self._states_of_rules |= states
        ends = []
        for member, state in states.items():
            body = self._rules.terms.body(member)
            if Side.RIGHT in group.side:
                ends.append((yield body, state))
            else:
                self._link((yield body, self.new_state(first)), state)
        for member in states:
            del self._states_of_rules[member]
        if Side.RIGHT in group.side:
            self._link(first, states[name])
        return self._joined(ends or [states[name]])

    def _minus(self, term: Minus, first: AutomatonState) -> FragmentBuilder:
        """The fragment of a difference: the minimal DFA of what only the first side accepts."""
        outer, self.edges = self.edges, []
        self._open_differences += 1
        start = self.new_state()
        kept = yield term.kept, self.new_state(start)
        removed = yield term.removed, self.new_state(start)
        self._open_differences -= 1
        both, self.edges = Automaton(self.edges, frozenset()), outer
        subsets = subset_construction(both, self._budget)
        accepting = {n for n, s in enumerate(subsets.members) if kept in s and removed not in s}
        dfa = minimised(trimmed(subsets.dfa.edges, accepting), self._budget).dfa
        states = [self.new_state() for _ in dfa.states]
        self._link(first, states[0])
        for state, edges in zip(states, dfa.edges, strict=True):
            self.edges[state] += [(on, states[target]) for on, target in merged_edges(edges)]
        return self._joined([states[state] for state in sorted(dfa.accepting)])
