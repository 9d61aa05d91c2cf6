"""Repairs one conflict after another, and says why the rest remain."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import TokenSet
from grammar_ls.rewrite.ambiguities import settle_ambiguities
from grammar_ls.rewrite.lr.repairs import TASK, Repair, Repairs, repairs_of
from grammar_ls.rewrite.lr.search import STEPS
from grammar_ls.rewrite.lr.trial import NamedConflict, NamedTable
from grammar_ls.rewrite.rewritten import ReadSettings, Rewritten

_STEPS_IN_ALL = 20 * STEPS
_STEPS_FOR_EXAMPLES = 100_000
"""For the conflict's examples, which have budgets of their own."""
_METHOD = Method.LALR1


def conflicted_rules(analysis: Analysis, only_with_shifts: bool = False) -> list[str]:
    conflicts = [
        c for c in analysis.lr_conflicts(_METHOD) if c.shifted_items or not only_with_shifts
    ]
    return list(dict.fromkeys(n for one in conflicts for n in _reduced_rules(analysis, one)))


def make_lalr1(analysis: Analysis, reading: ReadSettings, rule: str | None) -> Rewritten:
    """Repairs the conflicts in which `rule` is reduced, or with None all of them."""
    repairer, empty = _Repairer(reading, rule), analysis.tree.style.empty
    notes: list[str] = []
    while True:
        # A repair can bring operators to light, and settling them can make way for a repair.
        analysis, settled, declined, _ = settle_ambiguities(
            _with_empty(analysis, empty), reading, rule
        )
        notes += settled
        count = len(notes)
        while (repair := repairer.next_repair(_with_empty(analysis, empty))) and repair.result:
            remarks = "; ".join(repair.remarks)
            notes.append(f"{repair.title} ({remarks})." if remarks else f"{repair.title}.")
            analysis = repair.result.analysis
        if len(notes) == count:
            return Rewritten(analysis, notes, [*declined, *repairer.reasons(analysis)])


class _Repairer:
    """Tries each conflict once, and again only when a repair has changed its state."""

    def __init__(self, reading: ReadSettings, rule: str | None) -> None:
        self._reading, self._rule = reading, rule
        self._failures: dict[frozenset[NamedConflict], str] = {}
        self._steps = _STEPS_IN_ALL

    def next_repair(self, analysis: Analysis) -> Repair | None:
        for key, conflict in self._conflicts(analysis):
            if self._steps <= 0:
                break
            if key not in self._failures:
                budget = Budget(STEPS, TASK)
                repairs = repairs_of(analysis, self._reading, _METHOD, [conflict], budget)
                self._steps -= STEPS - budget.left + _STEPS_FOR_EXAMPLES
                if repairs.found and repairs.found[0].result:
                    return repairs.found[0]
                self._failures[key] = _reason(repairs)
        return None

    def reasons(self, analysis: Analysis) -> list[str]:
        """A line for each rule and reason."""
        tokens: dict[tuple[str, str], TokenSet] = defaultdict(int)
        for key, conflict in self._conflicts(analysis):
            reason = self._failures.get(key, "The work limit was reached before this was tried.")
            tokens[_reduced_rules(analysis, conflict)[0], reason] |= conflict.tokens
        names = analysis.bottom_up.names
        return [
            f"In `{rule}`, on {listed([f'`{name}`' for name in names(on)], 'or', most=3)}: {reason}"
            for (rule, reason), on in tokens.items()
        ]

    def _conflicts(
        self, analysis: Analysis
    ) -> Iterator[tuple[frozenset[NamedConflict], LrConflict]]:
        table = NamedTable(analysis, _METHOD)
        for conflict in analysis.lr_conflicts(_METHOD):
            if self._rule in (None, *_reduced_rules(analysis, conflict)):
                yield frozenset(table.of([conflict])), conflict


def _with_empty(analysis: Analysis, empty: str) -> Analysis:
    """Keeps the caller's sign for nothing, which the file's encoding may have ruled."""
    tree = analysis.tree
    if tree.style.empty == empty:
        return analysis
    return Analysis(replace(tree, style=replace(tree.style, empty=empty)), analysis.start)


def _reduced_rules(analysis: Analysis, conflict: LrConflict) -> list[str]:
    return [analysis.bottom_up.sources[p].rule.name for p in reversed(conflict.reductions)]


def _reason(repairs: Repairs) -> str:
    if repairs.found:
        return repairs.found[0].advice
    if repairs.is_ambiguous:
        return "A sentence has two trees, and only you can say which one is meant."
    if repairs.is_cut_short:
        return "No repair was found within the work limit."
    return "No small edit leaves fewer conflicts."
