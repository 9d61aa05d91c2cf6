"""Runs several terms over a text at once, by a DFA that is built as far as it is needed.

It follows more than an automaton can: lookaround, and tokens that nest, such as comments. A
non-greedy loop works as in ANTLR. Threads are kept in their order of preference, and once a term
has matched, its later threads that have passed such a loop are dropped.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.regular.automata.automaton import Automaton, AutomatonState, Edge, holds, trimmed
from grammar_ls.regular.automata.subsets import columns_of
from grammar_ls.regular.automata.thompson import FragmentBuilder, Thompson
from grammar_ls.regular.expressions.linearity import Linearity, RecursiveGroup
from grammar_ls.regular.expressions.terms import (
    Foreign,
    Guard,
    Letter,
    Letters,
    RuleCall,
    Term,
    Union,
)
from grammar_ls.regular.scanning.backtracking import Backtracker, backtracker


class _GuardedNfa(Thompson):
    """An NFA with conditions on some states, and with calls."""

    def __init__(self, rules: Linearity, budget: Budget) -> None:
        super().__init__(rules, budget)
        self.conditions: dict[AutomatonState, Backtracker] = {}
        self.reluctant: set[AutomatonState] = set()
        self.returns_to: dict[AutomatonState, AutomatonState] = {}
        """For a state that calls a rule, where to go on afterwards."""
        self.rule_ends: set[AutomatonState] = set()
        self._entries: dict[str, AutomatonState] = {}
        self._class_rules: dict[str, Ranges] = {}
        for name in rules.callees_first:
            if letters := self._as_class(rules.terms.body(name)):
                self._class_rules[name] = letters

    def _as_class(self, term: Term) -> Ranges | None:
        if isinstance(term, Union):
            options = [self._as_class(option) for option in term.options]
            spans = (span for letters in options for span in letters or ())
            return charsets.normalized(spans) if all(options) else None
        if isinstance(term, RuleCall):
            return self._class_rules.get(term.rule)
        return term.ranges if isinstance(term, Letters) else None

    def _fragment(self, term: Term, first: AutomatonState) -> FragmentBuilder:
        # A choice of many single characters would be as many threads.
        letters = self._as_class(term)
        return super()._fragment(Letters(letters) if letters else term, first)

    def _obstacle(self, term: Guard | Foreign, first: AutomatonState) -> AutomatonState:
        if isinstance(term, Foreign) or self._open_differences:
            return super()._obstacle(term, first)
        test = self.new_state(first)
        if term.regex:
            self.conditions[test] = backtracker(term.regex)
        return self.new_state(test)

    def _prefer_leaving(self, choices: list[AutomatonState]) -> None:
        if not self._open_differences:
            for state in choices:
                self.edges[state].reverse()
            self.reluctant.update(choices)

    def _recursive_group(
        self, group: RecursiveGroup, name: str, first: AutomatonState
    ) -> FragmentBuilder:
        if group.side or self._open_differences:
            return (yield from super()._recursive_group(group, name, first))
        assert self._rules
        if name not in self._entries:
            self._entries[name] = self.new_state()
            end = yield self._rules.terms.body(name), self._entries[name]
            self.rule_ends.add(self.new_state(end))
        caller = self.new_state(first)
        self._link(caller, self._entries[name])
        self.returns_to[caller] = self.new_state()
        return self.returns_to[caller]


class Thread(NamedTuple):
    """One path through the NFA of a term, with the calls that it has yet to return from."""

    term: int
    state: AutomatonState
    stack: tuple[AutomatonState, ...] = ()
    is_reluctant: bool = False


@dataclass(eq=False)
class MatchState:
    """A state of the DFA: the threads that are alive after some text."""

    threads: tuple[Thread, ...]
    matched: tuple[int, ...]
    """The terms that match the text so far, in rising order."""
    after: dict[Letter, MatchState] = field(default_factory=dict)


class Matcher:
    def __init__(self, terms: Sequence[Term], rules: Linearity, budget: Budget) -> None:
        self._nfa = nfa = _GuardedNfa(rules, budget)
        self._firsts: list[AutomatonState] = []
        self._lasts: set[AutomatonState] = set()
        for term in terms:
            self._firsts.append(nfa.new_state())
            self._lasts.add(nfa.new_state(nfa.build(term, self._firsts[-1])))
        self._match_states: dict[tuple[tuple[Thread, ...], tuple[int, ...]], MatchState] = {}
        self._starts: dict[tuple[int, ...], MatchState] = {}

    def matches(
        self, terms: tuple[int, ...], text: str, at: int, budget: Budget
    ) -> list[tuple[int, tuple[int, ...]]]:
        """Each place after `at` up to which some of the terms match, with those terms."""
        found = []
        match_state = self.start(terms, budget, text, at)
        end = at
        while match_state.threads and end < len(text):
            letter = ord(text[end])
            end += 1
            match_state = match_state.after.get(letter) or self.step(
                match_state, letter, budget, text, end
            )
            if match_state.matched:
                found.append((end, match_state.matched))
        budget.spend(1 + (end - at) // 4)
        return found

    def start(
        self, terms: tuple[int, ...], budget: Budget, text: str = "", at: int = 0
    ) -> MatchState:
        if known := self._starts.get(terms):
            return known
        threads = [Thread(term, self._firsts[term]) for term in terms]
        match_state, holds_anywhere = self._closure(threads, budget, text, at)
        if holds_anywhere:
            self._starts[terms] = match_state
        return match_state

    def step(
        self, before: MatchState, letter: Letter, budget: Budget, text: str = "", at: int = 0
    ) -> MatchState:
        """The state after a letter that ends at `at`. Only conditions look at the text."""
        if known := before.after.get(letter):
            return known
        budget.spend(len(before.threads))
        moved = [
            Thread(term, target, stack, is_reluctant)
            for term, state, stack, is_reluctant in before.threads
            for letters, target in self._nfa.edges[state]
            if letters and holds(letters, letter)
        ]
        match_state, holds_anywhere = self._closure(moved, budget, text, at)
        if holds_anywhere:
            before.after[letter] = match_state
        return match_state

    def choices(
        self, match_state: MatchState, budget: Budget, term: int | None = None
    ) -> list[Ranges]:
        """The sets of characters that lead on and act alike. With `term`, those that it takes."""
        edges = self._nfa.edges
        budget.spend(len(match_state.threads))
        labels = (on for thread in match_state.threads for on, _ in edges[thread.state])
        own = [on for t in match_state.threads if t.term == term for on, _ in edges[t.state] if on]
        if term is not None and sum(map(charsets.size, own)) <= 2:
            # A keyword need not pay for telling all the other tokens' characters apart.
            letters = {c for on in own for low, high in on for c in (low, high)}
            return [((letter, letter),) for letter in sorted(letters)]
        columns, columns_by_label = columns_of(labels, budget)
        if term is None:
            return columns
        return [columns[c] for c in sorted({c for on in own for c in columns_by_label[on]})]

    def automaton(self, term: int, budget: Budget) -> Automaton:
        """The strings that a term without conditions or nesting can match as a token."""
        match_states = [self.start((term,), budget)]
        numbers = {match_states[0]: 0}
        edges: list[list[Edge]] = []
        for match_state in match_states:
            edges.append([])
            for letters in self.choices(match_state, budget):
                after = self.step(match_state, letters[0][0], budget)
                if numbers.setdefault(after, len(match_states)) == len(match_states):
                    match_states.append(after)
                edges[-1].append((letters, numbers[after]))
        return trimmed(edges, {number for found, number in numbers.items() if found.matched})

    def _closure(
        self, threads: Iterable[Thread], budget: Budget, text: str, at: int
    ) -> tuple[MatchState, bool]:
        nfa = self._nfa
        waiting: list[Thread] = []
        matched: set[int] = set()
        holds_anywhere = True
        seen: set[Thread] = set()
        pending = list(threads)[::-1]
        while pending:
            if (thread := pending.pop()) in seen:
                continue
            seen.add(thread)
            term, state, stack, is_reluctant = thread
            budget.spend(2 + len(stack))
            if condition := nfa.conditions.get(state):
                holds_anywhere = False
                if condition.end_of_match(text, at, budget) is None:
                    continue
            if state in self._lasts:
                matched.add(term)
            elif state in nfa.rule_ends:
                pending.append(Thread(term, stack[-1], stack[:-1], is_reluctant))
            elif state in nfa.returns_to:
                stack += (nfa.returns_to[state],)
            is_reluctant = is_reluctant or state in nfa.reluctant
            takes_letters = False
            for letters, target in reversed(nfa.edges[state]):
                if letters is None:
                    pending.append(Thread(term, target, stack, is_reluctant))
                else:
                    takes_letters = True
            if takes_letters and not (is_reluctant and term in matched):
                waiting.append(thread)
        key = (tuple(waiting), tuple(sorted(matched)))
        if key not in self._match_states:
            self._match_states[key] = MatchState(*key)
        return self._match_states[key], holds_anywhere
