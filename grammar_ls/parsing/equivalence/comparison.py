"""Whether two grammars give the same language."""

from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import islice, pairwise

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.graphs import shortest_path
from grammar_ls.parsing.equivalence.by_length import LONGEST, SentencesByLength
from grammar_ls.parsing.equivalence.compared_rules import ComparedRules
from grammar_ls.regular.automata.automaton import Automaton, Edge
from grammar_ls.regular.automata.minimal import minimised
from grammar_ls.regular.automata.subsets import subset_construction
from grammar_ls.regular.automata.thompson import thompson_nfa
from grammar_ls.regular.automata.transition_diagram import transition_diagram
from grammar_ls.regular.expressions.linearity import Linearity, Side
from grammar_ls.regular.expressions.terms import NotRegularError, RuleCall

STEPS = 2_000_000
"""The budget of each method of comparing."""
_MOST_CHANGES = 6
_MATCHING = "matching the terminals of the two files"
_SEARCH = "comparing the sentences"


class Equivalence(StrEnum):
    EQUAL = "equal"
    DIFFERENT = "different"
    NO_DIFFERENCE_FOUND = "no-difference-found"


@dataclass(frozen=True)
class Comparison:
    verdict: Equivalence
    sentence: tuple[str, ...] = ()
    owner: int = 0
    """Which grammar has the sentence: 0 or 1."""
    length: int = -1
    """The greatest length that was searched in full."""
    text: str = ""
    """The sentence with nothing between its terminals."""
    by_automata: bool = False
    as_text: bool = False
    """Sentences are made of characters, and not of terminals."""
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    """What could not be compared exactly. Sentences that depend on it were passed over."""


def compare(first: Analysis, second: Analysis, steps: int = STEPS) -> Comparison:
    """Compare the languages of two grammars, both of which have a start symbol.

    Raises `BudgetSpentError` only if nothing could be searched.
    """
    rules = ComparedRules((first, second), Budget(4 * steps, _MATCHING))
    found = _compared(rules, steps)
    if found.verdict is Equivalence.DIFFERENT and rules.may_be_text and not rules.as_text:
        rules = ComparedRules((first, second), Budget(4 * steps, _MATCHING), as_text=True)
        as_text = _compared(rules, steps)
        if as_text.verdict is Equivalence.DIFFERENT:
            return found if as_text.text == found.text else as_text
        if as_text.verdict is Equivalence.EQUAL or as_text.length >= len(found.text):
            note = "They were compared as text: they cut it into different terminals."
            return replace(as_text, notes=(*as_text.notes, note))
    return found


def _compared(rules: ComparedRules, steps: int) -> Comparison:
    found = _proved(rules, steps) or _searched(rules, steps)
    doubts = () if found.verdict is Equivalence.EQUAL else tuple(rules.doubts)
    return replace(found, as_text=rules.as_text, notes=tuple(rules.notes), doubts=doubts)


def _proved(rules: ComparedRules, steps: int) -> Comparison | None:
    """A sure verdict: by automata if both are regular, or because the rules are the same."""
    if not rules.doubts:
        with suppress(NotRegularError, BudgetSpentError):
            return _by_automata(rules, Budget(steps, "comparing the automata"))
    with suppress(BudgetSpentError):
        if rules.look_the_same():
            return Comparison(Equivalence.EQUAL)
    return None


def _by_automata(rules: ComparedRules, budget: Budget) -> Comparison:
    sides = [Linearity(rules, [rules.whole(side)]) for side in (0, 1)]
    for linearity in sides:
        linearity.require_regular()
    edges: list[list[Edge]] = [[]]
    accepting: list[set[int]] = []
    for linearity in sides:
        nfa = _nfa(linearity, budget)
        dfa, offset = minimised(subset_construction(nfa, budget).dfa, budget).dfa, len(edges)
        edges[0].append((None, offset))
        edges += [[(on, target + offset) for on, target in own] for own in dfa.edges]
        accepting.append({state + offset for state in dfa.accepting})
    both = subset_construction(Automaton(edges, frozenset()), budget)
    accepted = [[not own.isdisjoint(subset) for own in accepting] for subset in both.members]
    steps = [{target: on for on, target in own[::-1] if on} for own in both.dfa.edges]
    path = shortest_path([0], lambda s: reversed(steps[s]), lambda s: len(set(accepted[s])) > 1)
    if path is None:
        return Comparison(Equivalence.EQUAL, by_automata=True)
    letters = [steps[source][target] for source, target in pairwise(path)]
    return replace(_difference(rules, accepted[path[-1]].index(True), letters), by_automata=True)


def _nfa(rules: Linearity, budget: Budget) -> Automaton:
    """Thompson's construction copies a rule at each use, which a linear grammar need not do."""
    if side := rules.plain_side():
        return transition_diagram(rules, Side.RIGHT if side is Side.BOTH else side, budget)
    return thompson_nfa(RuleCall(rules.reached[0]), rules, budget)


def _searched(rules: ComparedRules, steps: int) -> Comparison:
    """Look for a difference length by length, then further with the letters of changed rules."""
    roots = [rules.at_least(0), rules.at_least(1), rules.at_most(0), rules.at_most(1)]
    by_length = SentencesByLength(roots, rules, Budget(steps, _SEARCH))
    found = _first_difference(rules, by_length)
    if found.verdict is Equivalence.DIFFERENT or found.length == LONGEST:
        return found
    if found.length < 0:
        raise BudgetSpentError(_SEARCH)
    for rule, alternative in islice(rules.changes(), _MOST_CHANGES):
        letters = by_length.letters_to_reach(rule, alternative)
        narrowed = by_length.narrowed(letters, Budget(steps // _MOST_CHANGES, _SEARCH))
        if (deeper := _first_difference(rules, narrowed)).verdict is Equivalence.DIFFERENT:
            return replace(deeper, length=found.length)
    return found


def _first_difference(rules: ComparedRules, by_length: SentencesByLength) -> Comparison:
    searched = -1
    with suppress(BudgetSpentError):
        for sets in by_length:
            for side in (0, 1):
                if own := by_length.sets.difference(sets[side], sets[3 - side]):
                    letters = by_length.sets.first_sentence(own)
                    return _difference(rules, side, [by_length.columns[n] for n in letters])
            searched += 1
    return Comparison(Equivalence.NO_DIFFERENCE_FOUND, length=searched)


def _difference(rules: ComparedRules, side: int, letters: list[Ranges]) -> Comparison:
    sentence = tuple(rules.spelling(side, on) for on in letters)
    text = "".join(map(rules.text, letters))
    return Comparison(Equivalence.DIFFERENT, sentence, side, len(sentence) - 1, text)
