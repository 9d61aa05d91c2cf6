"""The search: first left recursion goes, then each rule with a conflict has its turn.

A turn rewrites the rule, and then any rule to which that passes a conflict on. It is kept only if
the grammar ends up with fewer conflicts than before.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.rhs import size
from grammar_ls.rewrite.engine.safety import RewriteResult, Transform, attempt, attempt_each
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.ll1.determinize import Determinizer
from grammar_ls.rewrite.ll1.expansion import DivergesError
from grammar_ls.rewrite.ll1.lookahead import ConflictSurvey, Lookahead
from grammar_ls.rewrite.transforms.left_factor import factor, shares_a_prefix
from grammar_ls.rewrite.transforms.left_recursion.elimination import (
    eliminate,
    left_recursive_sets,
    likely_pivots,
)
from grammar_ls.rewrite.transforms.precedence.levels import operator_rule, split_into_levels

_STEPS = 6_000_000
_STEPS_PER_REWRITE = 20_000
_LONGEST_TURN = 6
_MOST_ROUNDS = 3
_LARGEST_WITH_RESTARTS = 40
"""Rules in a grammar for which the search is tried from several beginnings."""
_GROWTH_PER_CONFLICT = 25
"""Symbols that a turn may add for each conflict that it removes, unless it removes the last."""

_TASK = "the search for an LL(1) form"
WORK_LIMIT = "The search reached its work limit."


class _Candidate(NamedTuple):
    """A grammar that the search has reached, with its conflicts."""

    working: WorkingGrammar
    survey: ConflictSurvey


def _faults(analysis: Analysis) -> tuple[int, int]:
    """A score to minimize: left recursions first, then the LL(1) conflicts beside them."""
    return len(analysis.left_recursions), len(analysis.ll1_conflicts)


def make_ll1(
    working: WorkingGrammar, rule: str | None = None, steps: int = _STEPS
) -> RewriteResult:
    """Removes the LL(1) conflicts of the grammar, or those in which one rule takes part.

    Example:
        Z → O a b
        O → a | ε
    becomes
        Z → a Z'
        Z' → a b | b
    """
    best, least = RewriteResult(working, []), _faults(working.original.analysis)
    if working.original.analysis.is_ll1:
        return best
    search = _Search(working, rule, steps)
    for beginning, is_last_resort in _plans(working, rule):
        result = search.improved(beginning.working, is_last_resort)
        analysis = finished(result).analysis
        declined = list(dict.fromkeys([*best.declined, *beginning.declined, *search.declined]))
        if analysis.is_ll1:
            return RewriteResult(result, [])
        if _faults(analysis) < least:
            best, least = RewriteResult(result, declined), _faults(analysis)
        best = best._replace(declined=declined)
        if WORK_LIMIT in declined or (rule and not search.has_rules_to_mend(result)):
            break
    return best


def _plans(working: WorkingGrammar, rule: str | None) -> Iterator[tuple[RewriteResult, bool]]:
    """Each beginning, and whether it is tried as the last resort: with aggressive turns only."""
    beginnings = []
    for beginning in _beginnings(working, rule):
        beginnings.append(beginning)
        yield beginning, False
    if len(working.original.names) <= _LARGEST_WITH_RESTARTS:
        yield from ((beginning, True) for beginning in beginnings)


def _beginnings(working: WorkingGrammar, rule: str | None) -> Iterator[RewriteResult]:
    """The grammar without its left recursion, in the most natural way first."""

    def sets_in(working: WorkingGrammar) -> list[list[str]]:
        def is_meant(name: str) -> bool:
            return rule in (None, working.owner(name))

        return [members for members in left_recursive_sets(working) if any(map(is_meant, members))]

    recursive = [name for members in sets_in(working) for name in members]
    ambiguous = [name for name in recursive if operator_rule(working, name)]
    layered = attempt_each(working, [partial(split_into_levels, rule=name) for name in ambiguous])
    yield attempt_each(
        layered.working, [partial(eliminate, members=m) for m in sets_in(layered.working)]
    )
    if len(working.original.names) > _LARGEST_WITH_RESTARTS:
        return
    found = [(members, likely_pivots(working, members)) for members in sets_in(working)]
    most = max((len(pivots) for _, pivots in found), default=0)
    for choice in range(most) if ambiguous or most > 1 else ():
        transforms = [partial(eliminate, members=m, pivot=p[choice % len(p)]) for m, p in found]
        yield attempt_each(working, transforms)


class _Search:
    def __init__(self, working: WorkingGrammar, rule: str | None, steps: int) -> None:
        self.rule = rule
        self.lookahead = Lookahead(working)
        self.budget = Budget(steps, _TASK)
        self.declined: list[str] = []

    def improved(self, working: WorkingGrammar, is_last_resort: bool) -> WorkingGrammar:
        """The grammar after rounds of turns, until a round changes nothing."""
        candidate = self._surveyed(working.begin_transform())
        try:
            if is_last_resort and self.rule is None:
                # A rule with no LL(1) form of its own may have one together with its context.
                for name in list(candidate.survey.summaries):
                    if candidate.survey.total and name in candidate.survey.summaries:
                        candidate = self._turn(candidate, name, is_aggressive=True)
            for is_aggressive in (True,) if is_last_resort else (False, True):
                for _ in range(_MOST_ROUNDS):
                    before = candidate
                    for name in self._rules_to_mend(candidate):
                        if name in candidate.survey.conflicts:
                            candidate = self._turn(candidate, name, is_aggressive)
                    if candidate is before:
                        break
        except BudgetSpentError:
            self.declined.append(WORK_LIMIT)
        return candidate.working

    def has_rules_to_mend(self, working: WorkingGrammar) -> bool:
        return bool(self._rules_to_mend(self._surveyed(working.begin_transform())))

    def _surveyed(self, working: WorkingGrammar) -> _Candidate:
        return _Candidate(working, self.lookahead.survey(working))

    def _rules_to_mend(self, candidate: _Candidate) -> list[str]:
        """The conflicting rules, farthest from the start first, so that parts are mended first."""
        working, survey = candidate
        names = list(survey.conflicts)[::-1]
        if self.rule is None:
            return names

        def is_meant(name: str) -> bool:
            return self.rule == working.owner(name)

        def involved(name: str) -> list[str]:
            uses = survey.summaries[name].uses
            unmet = [other for other, tokens in uses if survey.continuations[other] & tokens]
            return [name, *reachable(unmet, lambda other: survey.summaries[other].right_corners)]

        return [name for name in names if any(map(is_meant, involved(name)))]

    def _turn(self, start: _Candidate, rule: str, is_aggressive: bool) -> _Candidate:
        """The best grammar that rewriting the rule leads to, or `start` if none is better."""
        best = start
        self.budget.task = f"{_TASK} (conflicts left: {start.survey.total:,})"
        if not is_aggressive and shares_a_prefix(start.working, rule):
            factored = self._rewritten(start, partial(factor, rule=rule))
            if factored and self._helps(start, factored, best):
                best = factored
                if not self._passed_on(start, best, rule):
                    return best
        candidate, name = start, rule
        for _ in range(_LONGEST_TURN):
            after = self._rewritten(
                candidate, partial(self._determinized, name, candidate, is_aggressive)
            )
            if after is None:
                break
            candidate = after
            if self._helps(start, candidate, best):
                best = candidate
            if not (waiting := self._passed_on(start, candidate, rule)):
                break
            name = waiting[-1]
        return best

    def _determinized(
        self, rule: str, candidate: _Candidate, is_aggressive: bool, working: WorkingGrammar
    ) -> WorkingGrammar:
        return Determinizer(working, rule, self.lookahead, candidate.survey, is_aggressive).run()

    def _rewritten(self, candidate: _Candidate, transform: Transform) -> _Candidate | None:
        """The candidate after the transform. None if that declines, diverges or changes nothing."""
        steps = min(_STEPS_PER_REWRITE, self.budget.left)
        budget = Budget(steps, self.budget.task)

        def bounded(working: WorkingGrammar) -> WorkingGrammar:
            working.budget = budget
            with suppress(BudgetSpentError):
                return transform(working)
            raise DivergesError

        try:
            working = attempt(candidate.working, bounded)
        except DivergesError:
            return None
        except DeclinedError as reason:
            self.declined.append(str(reason))
            return None
        finally:
            self.budget.spend(steps - budget.left)
        if all(
            name in candidate.survey.summaries
            and working.alternatives(name) == candidate.working.alternatives(name)
            for name in working.touched
        ):
            return None
        working.budget = self.budget
        return self._surveyed(working)

    def _passed_on(self, start: _Candidate, candidate: _Candidate, rule: str) -> list[str]:
        """The rules that have conflicts which are new, or which the turn set out to remove."""
        before = start.survey.conflicts
        return [
            name
            for name, count in candidate.survey.conflicts.items()
            if name == rule or count > before.get(name, 0)
        ]

    def _helps(self, start: _Candidate, candidate: _Candidate, best: _Candidate) -> bool:
        """Whether the candidate has fewer conflicts than the best, and has not grown too much."""
        if candidate.survey.total >= best.survey.total:
            return False
        if candidate.survey.total == 0:
            return True
        old, new = start.survey.summaries, candidate.survey.summaries
        growth = sum(
            size(candidate.working.alternatives(n)) for n in new if new[n] is not old.get(n)
        )
        growth -= sum(size(start.working.alternatives(n)) for n in old if old[n] is not new.get(n))
        return growth <= _GROWTH_PER_CONFLICT * (start.survey.total - candidate.survey.total)
