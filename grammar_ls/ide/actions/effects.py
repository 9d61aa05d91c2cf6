"""What a rewrite does to the number of conflicts, for its title."""

from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.ll1 import ll1_conflicts
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.diagnostics.stages import all_diagnostics, quick_diagnostics
from grammar_ls.ide.snapshot import Snapshot

# In productions. Actions are listed at each move of the cursor.
_LARGEST_FOR_LR, _LARGEST_MEASURED = 150, 600


class Effect(NamedTuple):
    """What a rewrite does to the conflicts under one method."""

    method: Method
    before: int
    """In the table, which is the finer measure. One finding may stand for many."""
    after: int
    findings: tuple[int, int]
    """How many the user sees, before and after."""
    ends_left_recursion: bool

    @property
    def is_worse(self) -> bool:
        """Left recursion hides conflicts from LL(1), so to bring them out is still progress."""
        return self.after > self.before and not self.ends_left_recursion


def is_quick_to_measure(snapshot: Snapshot) -> bool:
    return _size(snapshot) <= _LARGEST_MEASURED


def is_small(snapshot: Snapshot) -> bool:
    """Whether even the LR tables of each action's result can be built while the user waits."""
    return _size(snapshot) <= _LARGEST_FOR_LR


def measured(snapshot: Snapshot, after: Analysis, prefers_lr: bool) -> Effect | None:
    """The effect under one of the file's targets. None if it has none, or counting takes long."""
    targets = snapshot.targets
    if Method.LL1 in targets.methods and not (prefers_lr and targets.lr_methods):
        method = Method.LL1
    elif targets.lr_methods and is_small(snapshot):
        method = targets.lr_methods[0]
    else:
        return None
    # pgen lets alternatives share a prefix, so the count is not what its user sees.
    if targets.tool or not snapshot.analysis.is_whole:
        return None
    return effect_under(method, snapshot, after)


def effect_under(method: Method, snapshot: Snapshot, after: Analysis) -> Effect | None:
    """The effect in a grammar of any size. None if a table is past its work limit."""
    try:
        counts = _conflicts(snapshot.analysis, method), _conflicts(after, method)
    except BudgetSpentError:
        return None
    findings = _findings(snapshot, method), _findings(snapshot.with_analysis(after), method)
    has_fewer_recursions = len(after.left_recursions) < len(snapshot.analysis.left_recursions)
    return Effect(method, *counts, findings, method is Method.LL1 and has_fewer_recursions)


def titled(title: str, effect: Effect | None, note: str) -> str:
    remarks = [note] if note else []
    if effect and len(set(effect.findings)) > 1:
        remarks.insert(0, "{} conflicts {} → {}".format(effect.method.label, *effect.findings))
    return f"{title} ({'; '.join(remarks)})" if remarks else title


def _size(snapshot: Snapshot) -> int:
    return len(snapshot.analysis.written.bodies)


def _findings(snapshot: Snapshot, method: Method) -> int:
    if method is Method.LL1:
        found, code = quick_diagnostics(snapshot), Code.LL1_CONFLICT
    else:
        found, code = all_diagnostics(snapshot), Code.LR_CONFLICT
    return sum(finding.code is code and finding.severity.is_fault for finding in found)


def _conflicts(analysis: Analysis, method: Method) -> int:
    if method is Method.LL1:
        return len(ll1_conflicts(analysis.ll1_sets))
    counts = analysis.lr_counts(analysis.deciding_method(method))
    return counts.shift_reduce + counts.reduce_reduce
