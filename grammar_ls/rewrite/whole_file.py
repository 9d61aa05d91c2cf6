"""The rewrites that apply to a whole file, each with a way to tell what it left undone."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.recursion import is_direct
from grammar_ls.rewrite.ambiguities import keep_shifts
from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.rhs import Rhs, without_annotations
from grammar_ls.rewrite.engine.safety import RewriteResult, attempt_each
from grammar_ls.rewrite.engine.steps import steps_of
from grammar_ls.rewrite.engine.verification import verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.ll1.grouping import grouping_notes
from grammar_ls.rewrite.ll1.search import make_ll1
from grammar_ls.rewrite.lr.whole_grammar import conflicted_rules, make_lalr1
from grammar_ls.rewrite.rewritten import ReadSettings, Rewritten
from grammar_ls.rewrite.transforms.epsilon import nullable_rules, remove_epsilon
from grammar_ls.rewrite.transforms.left_factor import factor, shares_a_prefix
from grammar_ls.rewrite.transforms.left_recursion.elimination import (
    eliminate_at,
    eliminate_everywhere,
)
from grammar_ls.rewrite.transforms.left_recursion.in_order import eliminate_in_order
from grammar_ls.rewrite.transforms.unit import has_units, remove_units
from grammar_ls.rewrite.transforms.useless import remove_useless, useless_rules
from grammar_ls.syntax.tree import Rule, SyntaxTree


class FileRewrite(NamedTuple):
    """One choice of `grammar-ls fix --apply`."""

    apply: Callable[[WorkingGrammar, str | None], RewriteResult]
    """Rewrites one rule, or with None all of them."""
    faulty: Callable[[Analysis], list[str]]
    """The rules that still need the rewrite."""
    remains: str
    """The sentence for rules that are still faulty, with `{}` for their names."""
    keeps_trees: bool = False
    notes: Callable[[WorkingGrammar], list[str]] = lambda _: []
    """Sentences on how the new rules group their sentences."""
    shows_steps: bool = False

    def run(self, analysis: Analysis, reading: ReadSettings, rule: str | None) -> Rewritten:
        working = WorkingGrammar(analysis)
        working.steps = () if self.shows_steps else None
        draft, declined = self.apply(working, rule)
        try:
            result = verified(outcome := finished(draft), *reading)
        except DeclinedError as withheld:
            return Rewritten(analysis, [], [str(withheld)])
        delays = [f"The {remark}." for remark in draft.delay_remarks]
        notes = [*self.notes(draft), *draft.remarks, *delays]
        steps = list(steps_of(draft, outcome)) if self.shows_steps else []
        return Rewritten(result.analysis, notes, declined, steps)


class StepwiseRewrite(NamedTuple):
    """As `FileRewrite`, but it writes and verifies the text after each of its steps."""

    run: Callable[[Analysis, ReadSettings, str | None], Rewritten]
    faulty: Callable[[Analysis], list[str]]
    remains: str
    keeps_trees: bool = False


def reshaped_rules(old: SyntaxTree, new: SyntaxTree) -> list[str]:
    """The rules of both versions whose nodes can have other children now."""

    def shapes(rules: list[Rule]) -> set[Rhs]:
        return {without_annotations(a.items) for rule in rules for a in rule.shape.alternatives}

    both = (name for name in old.definitions if name in new.definitions)
    return [n for n in both if shapes(old.definitions[n]) != shapes(new.definitions[n])]


def _one_or_all(
    one: Callable[[WorkingGrammar, str], WorkingGrammar],
    everywhere: Callable[[WorkingGrammar], RewriteResult],
) -> Callable[[WorkingGrammar, str | None], RewriteResult]:
    def apply(working: WorkingGrammar, rule: str | None) -> RewriteResult:
        if rule is None:
            return everywhere(working)
        return attempt_each(working, [lambda working: one(working, rule)])

    return apply


def _left_recursive(analysis: Analysis) -> list[str]:
    return [name for recursion in analysis.left_recursions for name in recursion.rules]


def _indirectly_left_recursive(analysis: Analysis) -> list[str]:
    return [
        name
        for recursion in analysis.left_recursions
        for name in recursion.rules
        if name in analysis.forms.tokens or not is_direct(analysis.sets, recursion)
    ]


def _not_ll1(analysis: Analysis) -> list[str]:
    sources = analysis.top_down.sources
    conflicted = [sources[found.productions[0]].rule.name for found in analysis.ll1_conflicts]
    return [n for n in (*_left_recursive(analysis), *conflicted) if n not in analysis.forms.tokens]


def _rules_where(
    has_fault: Callable[[WorkingGrammar, str], bool], working: WorkingGrammar
) -> list[str]:
    return [name for name in working.original.names if has_fault(working, name)]


def _factor_everywhere(working: WorkingGrammar) -> RewriteResult:
    names = _rules_where(shares_a_prefix, working)
    return attempt_each(working, [partial(factor, rule=name) for name in names])


def _remove_units_everywhere(working: WorkingGrammar) -> RewriteResult:
    # Later rules first: their users then find them done, which keeps a long chain linear.
    names = reversed(_rules_where(has_units, working))
    return attempt_each(working, [partial(remove_units, rule=name) for name in names])


_RECURSION_REMAINS = "Left recursion remains in {}."

KINDS: dict[str, FileRewrite | StepwiseRewrite] = {
    "left-recursion": FileRewrite(
        _one_or_all(eliminate_at, eliminate_everywhere),
        _left_recursive,
        _RECURSION_REMAINS,
    ),
    "left-factor": FileRewrite(
        _one_or_all(factor, _factor_everywhere),
        lambda analysis: _rules_where(shares_a_prefix, WorkingGrammar(analysis)),
        "A shared prefix remains in {}.",
    ),
    "ll1": FileRewrite(
        make_ll1, _not_ll1, "An LL(1) conflict remains in {}.", notes=grouping_notes
    ),
    "lalr1": StepwiseRewrite(make_lalr1, conflicted_rules, "An LALR(1) conflict remains in {}."),
    "keep-shifts": StepwiseRewrite(
        keep_shifts,
        partial(conflicted_rules, only_with_shifts=True),
        "A shift/reduce conflict remains in {}.",
        keeps_trees=True,
    ),
    "useless": FileRewrite(
        _one_or_all(remove_useless, partial(attempt_each, transforms=[remove_useless])),
        useless_rules,
        "A useless definition remains in {}.",
        keeps_trees=True,
    ),
    "epsilon": FileRewrite(
        _one_or_all(remove_epsilon, partial(attempt_each, transforms=[remove_epsilon])),
        lambda analysis: nullable_rules(WorkingGrammar(analysis)),
        "The empty sentence remains in {}.",
    ),
    "unit": FileRewrite(
        _one_or_all(remove_units, _remove_units_everywhere),
        lambda analysis: _rules_where(has_units, WorkingGrammar(analysis)),
        "A unit production remains in {}.",
    ),
}

MAKE_DIRECT = FileRewrite(
    _one_or_all(
        partial(eliminate_at, keeps_direct=True), partial(eliminate_everywhere, keeps_direct=True)
    ),
    _indirectly_left_recursive,
    "Left recursion that ANTLR refuses remains in {}.",
)
"""Takes the place of `left-recursion` where direct left recursion is welcome."""


def in_order(order: Sequence[str]) -> FileRewrite:
    """`left-recursion` by the books' algorithm."""
    transform = partial(eliminate_in_order, order=order)
    return FileRewrite(
        lambda working, _: attempt_each(working, [transform]), _left_recursive, _RECURSION_REMAINS
    )
