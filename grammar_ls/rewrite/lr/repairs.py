"""The repairs of one conflict as verified edits of the text, each with its title."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget, pass_checkpoint
from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.verification import UnsafeEditError, Verified, verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.lr.search import Candidate, Search
from grammar_ls.rewrite.lr.trial import NamedTable
from grammar_ls.rewrite.rewritten import ReadSettings
from grammar_ls.rewrite.transforms.precedence.declarations import expecting_what_is_left

TASK = "a repair of an LR conflict"
_MOST_VERIFIED, _MOST_NAMED_EDITS = 3, 3


class Repair(NamedTuple):
    title: str
    remarks: list[str]
    """What changes apart from the conflicts: the trees, or when an action runs."""
    result: Verified | None
    """None if the edit has to be made by hand."""
    obstacle: str = ""
    """Why it has to."""
    is_unsafe: bool = False
    """Whether the obstacle is an `UnsafeEditError`."""

    @property
    def advice(self) -> str:
        return f"{self.obstacle} Make this edit by hand: {self.title}."


@dataclass
class Repairs:
    """What the search found for one conflict."""

    is_ambiguous: bool
    is_cut_short: bool
    found: list[Repair] = field(default_factory=list)
    """The best repair, and then perhaps one that is shorter but changes the trees."""


def repairs_of(
    analysis: Analysis,
    reading: ReadSettings,
    method: Method,
    conflicts: Sequence[LrConflict],
    budget: Budget,
) -> Repairs:
    """`conflicts` have one cause. A spent budget only ends the search."""
    pass_checkpoint(TASK)
    candidates, is_ambiguous, is_cut_short = Search(analysis, method, conflicts, budget).run()
    repairs = Repairs(is_ambiguous, is_cut_short)
    tried = []
    for candidate in candidates[:_MOST_VERIFIED]:
        tried.append(best := _repair(candidate, reading, method))
        if best.result:
            rivals = (c for c in candidates if c.flaws == (False, False, True))
            shorter = [c for c in rivals if c.cost < candidate.cost and not any(candidate.flaws)]
            others = [_repair(rival, reading, method) for rival in shorter[:1]]
            repairs.found = [best, *(other for other in others if other.result)]
            return repairs
    repairs.found = tried[:1]
    return repairs


def _repair(candidate: Candidate, reading: ReadSettings, method: Method) -> Repair:
    working, title = candidate.working, _title(candidate)
    remarks = list(dict.fromkeys(candidate.regroupings))
    if working.obstacles:
        return Repair(title, remarks, None, working.obstacles[0])
    remarks += working.delay_remarks
    try:
        result = verified(finished(working), *reading)
        result = expecting_what_is_left(working.original.analysis, result, reading.options)
        if NamedTable(result.analysis, method).count > candidate.left:
            raise UnsafeEditError("The new text would have more conflicts.")
    except DeclinedError as reason:
        return Repair(title, remarks, None, str(reason), isinstance(reason, UnsafeEditError))
    return Repair(title, remarks, result)


def _title(candidate: Candidate) -> str:
    first, *later = dict.fromkeys(edit.title for edit in candidate.edits)
    steps = [first, *(title[0].lower() + title[1:] for title in later)]
    if len(steps) > _MOST_NAMED_EDITS and not candidate.working.obstacles:
        steps[_MOST_NAMED_EDITS - 1 :] = [f"make {len(steps) - _MOST_NAMED_EDITS + 1} more edits"]
    return ", then ".join(steps)
