"""Settles the conflicts of a whole file that no rewrite can remove without choosing a tree."""

from collections.abc import Callable
from functools import partial

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.english import listed
from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.safety import Transform, attempt
from grammar_ls.rewrite.engine.verification import verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.rewritten import ReadSettings, Rewritten
from grammar_ls.rewrite.transforms.dangling_else import dangling_else_in, resolve_dangling_else
from grammar_ls.rewrite.transforms.precedence.contests import Contest, Contests
from grammar_ls.rewrite.transforms.precedence.grouping import declare_grouping, operator_contests
from grammar_ls.rewrite.transforms.precedence.levels import operator_rule, split_into_levels
from grammar_ls.rewrite.transforms.precedence.shifts import declare_shifts, why_not_shifted
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.writing.conflict_declarations import can_declare_precedence

_TOO_LARGE = "The parse table is too large to work out."


_Step = Callable[[Analysis, ReadSettings, str], tuple[Analysis, str] | None]
"""Settles one kind of conflict in one rule, and says how. None if the rule has no such conflict."""


def settle_ambiguities(analysis: Analysis, reading: ReadSettings, rule: str | None) -> Rewritten:
    """Groups operators in the usual way, and gives each `else` to the nearest `if`."""
    tree = analysis.tree
    declares = tree.traits.has_declarations_section or tree.precedence
    steps: list[_Step] = [_declare_operators, _declare_else] if declares else [_levels, _matched]
    notes, declined = [], []
    try:
        for step in steps:
            contests = Contests(analysis)
            for name in _rules_in(contests, _of_rule(contests, rule)):
                try:
                    if done := step(analysis, reading, name):
                        analysis = done[0]
                        notes.append(done[1])
                except DeclinedError as reason:
                    declined.append(str(reason))
    except BudgetSpentError:
        declined.append(_TOO_LARGE)
    return Rewritten(analysis, notes, list(dict.fromkeys(declined)))


def keep_shifts(analysis: Analysis, reading: ReadSettings, rule: str | None) -> Rewritten:
    """Declares precedence that removes shift/reduce conflicts and leaves the parser as it is."""
    try:
        contests = Contests(analysis)
        if not (chosen := _of_rule(contests, rule)):
            return Rewritten(analysis, [], [])
        if not can_declare_precedence(analysis.tree):
            raise DeclinedError("This notation has no way to declare precedence.")
        result = declare_shifts(contests, chosen, reading.options).analysis
        after = Contests(result)
        left = _of_rule(after, rule)
    except BudgetSpentError:
        return Rewritten(analysis, [], [_TOO_LARGE])
    except DeclinedError as reason:
        return Rewritten(analysis, [], [str(reason)])
    settled = set(chosen).difference(left)
    operators = [contest for contest in contests.of_operators if contest in settled]
    others = sorted(settled.difference(operators, contests.of_dangling_else))
    notes = [
        note.format(_quoted(_rules_in(contests, found)))
        for found, note in ((operators, _GROUPS_RIGHT), (others, _STAYS_REJECTED))
        if found
    ]
    return Rewritten(result, notes, [why_not_shifted(after, left[0])] if left else [])


_GROUPS_RIGHT = (
    "The operators of {} that were in conflict still group to the right. `--apply lalr1` gives them"
    " their usual order instead."
)
_REGROUPED = (
    " Some expressions now group differently: `{}` is reduced before `{}`, where the parser used to"
    " shift. `--apply keep-shifts` keeps the old grouping instead."
)
_STAYS_REJECTED = "The parser still rejects any sentence that needs the reduction in {}."


def _of_rule(contests: Contests, rule: str | None) -> list[Contest]:
    return [c for c in contests.all if rule in (None, contests.rule_of(c.production))]


def _rules_in(contests: Contests, found: list[Contest]) -> list[str]:
    return list(dict.fromkeys(map(contests.rule_of, sorted(c.production for c in found))))


def _quoted(words: list[str]) -> str:
    return listed([f"`{word}`" for word in words])


def _declare_operators(
    analysis: Analysis, reading: ReadSettings, rule: str
) -> tuple[Analysis, str] | None:
    contests = Contests(analysis)
    own = [
        contest for contest in contests.of_operators if contests.rule_of(contest.production) == rule
    ]
    if not own:
        return None
    rule = contests.operand_of(own[0])
    found = declare_grouping(contests, operator_contests(contests, rule), reading.options)
    if found.endangered:
        raise DeclinedError(
            f"With precedence for the operators of `{rule}`, the parser might reject some"
            f" sentences with {_quoted(found.endangered)}."
        )
    note = f"The operators of `{rule}` now have a precedence ({found.order})."
    if found.reduced and analysis.tree.traits.has_declarations_section:
        note += _REGROUPED.format(*found.reduced)
    if found.unchained:
        note += f" The parser may now reject more chains of {_quoted(found.unchained)}."
    return found.result.analysis, note


def _declare_else(
    analysis: Analysis, reading: ReadSettings, rule: str
) -> tuple[Analysis, str] | None:
    contests = Contests(analysis)
    found = contests.of_dangling_else
    if not (chosen := [contest for contest in _of_rule(contests, rule) if contest in found]):
        return None
    late, early = contests.grammar.words([chosen[0].token, found[chosen[0]]])
    return declare_shifts(contests, chosen, reading.options).analysis, _pairing(late, early)


def _pairing(late: str, early: str) -> str:
    return f"Each `{late}` goes with the nearest `{early}`."


def _levels(analysis: Analysis, reading: ReadSettings, rule: str) -> tuple[Analysis, str] | None:
    working = WorkingGrammar(analysis)
    if rule not in working.original.names or not (found := operator_rule(working, rule)):
        return None
    note = f"`{rule}` now has a rule for each level of operators ({found.order(analysis.tree)})."
    result = _if_better(analysis, partial(split_into_levels, rule=rule), reading)
    return (result, note) if result else None


def _matched(analysis: Analysis, reading: ReadSettings, rule: str) -> tuple[Analysis, str] | None:
    found = dangling_else_in(WorkingGrammar(analysis), rule)
    if not found:
        return None
    note = _pairing(*(excerpt(word, analysis.tree) for word in (found.keyword, found.short[0])))
    result = _if_better(analysis, partial(resolve_dangling_else, rule=found.rule), reading)
    return (result, note) if result else None


def _if_better(analysis: Analysis, transform: Transform, reading: ReadSettings) -> Analysis | None:
    """The analysis after the transform, if that leaves fewer conflicts."""
    result = verified(finished(attempt(WorkingGrammar(analysis), transform)), *reading)
    before, after = (one.lr_counts(Method.LALR1) for one in (analysis, result.analysis))
    is_better = after.shift_reduce < before.shift_reduce
    return result.analysis if is_better and after.reduce_reduce <= before.reduce_reduce else None
