"""A best-first search for the smallest sequence of edits that removes a conflict."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import ConflictCell, LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.parsing.counterexamples.example import ConflictExample, Nature
from grammar_ls.parsing.counterexamples.lr import lr_examples
from grammar_ls.parsing.generation.shortest import ShortestDerivations
from grammar_ls.parsing.parsers.earley import Earley
from grammar_ls.parsing.trees import productions_in
from grammar_ls.rewrite.engine.rhs import Rhs, size
from grammar_ls.rewrite.engine.safety import attempt
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.lr.edits import Edit, edits_near, removals
from grammar_ls.rewrite.lr.settlements import Settlements, Settling, compared, settlements
from grammar_ls.rewrite.lr.trial import Bench, NamedConflict, NamedTable, TrialTable
from grammar_ls.syntax.expressions import Annotation
from grammar_ls.syntax.expressions import Sequence as Alternative

STEPS = 1_500_000
"""For one conflict."""
_STEPS_PER_EDIT, _STEPS_PER_PRODUCTION, _STEPS_PER_STATE, _STEPS_PER_CONFLICT = 1_500, 10, 15, 15
_STEPS_PER_CHARACTER = 15
"""Of the actions that an edit writes."""

_MOST_EDITS, _MOST_EDITS_BY_HAND = 6, 3
_LARGEST_UNSCREENED = 100
"""In productions."""
# Costs are in symbols that the author has to read.
_COST_OF_EDIT, _COST_OF_RULE, _HIGHEST_COST = 3, 4, 600

_ONE_TREE = "of two trees, one is kept"
_BY_PRECEDENCE = "the declared precedence now groups these operators"


@dataclass(frozen=True)
class Candidate:
    """A working grammar, and the edits that led to it."""

    working: WorkingGrammar
    edits: tuple[Edit, ...] = ()
    regroupings: tuple[str, ...] = ()
    """How the trees change. Nothing, if only nodes come or go."""
    left: int = 0
    """How many conflicts the whole table has. Known once it has been built."""
    is_partial: bool = False

    @cached_property
    def cost(self) -> int:
        working = self.working
        cost = _COST_OF_EDIT * len(self.edits) + _COST_OF_RULE * len(working.helpers)
        for name, alternatives in working.changes.items():
            old = () if name in working.helpers else set(working.original.alternatives(name))
            cost += size([rhs for rhs in alternatives if rhs not in old])
        return cost

    @property
    def flaws(self) -> tuple[bool, bool, bool]:
        """What makes it second best, the worst first."""
        return bool(self.working.obstacles), self.is_partial, bool(self.regroupings)


class Searched(NamedTuple):
    candidates: list[Candidate]
    """Those that leave fewer conflicts, the best first."""
    is_ambiguous: bool
    is_cut_short: bool


class _Goal:
    """Tells the conflicts that a repair must remove from those that it may leave."""

    def __init__(self, named: NamedTable, wanted: set[NamedConflict]) -> None:
        self._others = named.cells.keys() - wanted
        self._wanted = _kinds(wanted)
        self._known = _kinds(set(named.cells))

    def in_the_way(self, trial: TrialTable) -> list[ConflictCell]:
        return [
            cell
            for one, cells in trial.cells.items()
            if one not in self._others
            and ((kinds := _kinds({one})) & self._wanted or kinds - self._known)
            for cell in cells
        ]

    def is_nearer(self, trial: TrialTable, in_the_way: list[ConflictCell]) -> bool:
        """Whether no conflict is new, and at least one of those to remove has gone."""
        left = {one for one, cells in trial.cells.items() if cells[0] in in_the_way}
        return _kinds(set(trial.cells)) <= self._known and (not left or _kinds(left) < self._wanted)


def _new_code(before: WorkingGrammar, after: WorkingGrammar) -> int:
    """The length of the annotations in the alternatives that an edit has written."""
    length = 0
    for name in after.touched:
        is_new = name in after.helpers and name not in before.helpers
        written = set(after.alternatives(name)).difference(
            () if is_new else before.alternatives(name)
        )
        length += sum(len(i.spelling) for rhs in written for i in rhs if isinstance(i, Annotation))
    return length


def _kinds(conflicts: set[NamedConflict]) -> set[object]:
    """What stays the same of a conflict when an edit nearby changes its items."""
    return {(owner, one.token) for one in conflicts for owner in one.owners}


class Search:
    """The search for one conflict, or for several with one cause."""

    def __init__(
        self, analysis: Analysis, method: Method, conflicts: Sequence[LrConflict], budget: Budget
    ) -> None:
        self._before = NamedTable(analysis, method)
        self._conflict, self._budget = conflicts[0], budget
        self._wanted = set(self._before.of(conflicts))
        self._goal = _Goal(self._before, self._wanted)
        self._working = WorkingGrammar(analysis)
        self._working.by_hand = True
        original = self._working.original
        self._bench = Bench(method, {n: original.alternatives(n) for n in original.parser_rules})
        self._found: list[Candidate] = []
        self._seen: set[object] = set()

    def run(self) -> Searched:
        is_cut_short = False
        try:
            self._explore()
        except BudgetSpentError:
            is_cut_short = True
        found = sorted(
            self._found, key=lambda one: (one.flaws, one.is_partial * one.left, one.cost)
        )
        return Searched(found, self._is_ambiguous, is_cut_short)

    def _explore(self) -> None:
        order = count()
        queue: list[tuple[int, int, Candidate, TrialTable | None]]
        queue = [(0, next(order), Candidate(self._working), None)]
        while queue:
            _, _, parent, trial = heappop(queue)
            if self._cannot_win(parent):
                continue
            for child in self._children(parent, trial or self._built(self._bench, parent.working)):
                with suppress(_SeenError):
                    cells, whole = self._tried(child)
                    if cells and self._may_go_on(child):
                        causes = len({cell.reductions for cell in cells})
                        priority = child.cost * (1 + sum(child.flaws)) * (1 + causes)
                        heappush(queue, (priority, next(order), child, whole))

    def _may_go_on(self, candidate: Candidate) -> bool:
        edits = candidate.edits
        if self._is_ambiguous:
            return len(edits) == 1 and edits[0].drops_trees
        return len(edits) < (_MOST_EDITS_BY_HAND if candidate.working.obstacles else _MOST_EDITS)

    def _cannot_win(self, parent: Candidate) -> bool:
        least = (parent.flaws, parent.cost + _COST_OF_EDIT)
        return any((one.flaws, one.cost) <= least for one in self._found)

    def _children(self, parent: Candidate, trial: TrialTable) -> Iterator[Candidate]:
        edits = list(edits_near(trial, self._goal.in_the_way(trial)))
        if self._is_ambiguous:
            edits += self._removals(trial)
        for edit in edits:
            self._budget.spend(_STEPS_PER_EDIT)
            with suppress(DeclinedError):
                working = attempt(parent.working, edit.transform)
                self._budget.spend(_STEPS_PER_CHARACTER * _new_code(parent.working, working))
                regroupings = (*parent.regroupings, *filter(None, [edit.regrouping]))
                child = Candidate(working, (*parent.edits, edit), regroupings)
                if child.cost <= _HIGHEST_COST and working.changes != parent.working.changes:
                    yield child

    def _removals(self, trial: TrialTable) -> Iterator[Edit]:
        before, items = self._before, trial.table.lr0.items
        first_of, in_trees = before.table.lr0.items.first_of, productions_in(self._example.trees)
        used = {before.item(first_of[p]) for p in in_trees}
        heads = set(map(before.owner, in_trees))
        same = (
            p
            for p, source in enumerate(trial.grammar.sources)
            if p and source.rule.name in heads and trial.item(items.first_of[p]) in used
        )
        return removals(trial, same, self._budget)

    def _tried(self, child: Candidate) -> tuple[list[ConflictCell], TrialTable | None]:
        """What is still in the way, and the whole table if it had to be built."""
        if self._screen:
            bench, goal = self._screen
            if cells := goal.in_the_way(self._unseen(self._built(bench, child.working))):
                return cells, None
        trial = self._unseen(self._built(self._bench, child.working))
        cells = self._goal.in_the_way(trial)
        if trial.count < self._before.count and self._goal.is_nearer(trial, cells):
            self._keep(replace(child, left=trial.count, is_partial=bool(cells)), trial)
        return cells, trial

    def _unseen(self, trial: TrialTable) -> TrialTable:
        grammar = trial.grammar
        key = (tuple(grammar.heads), tuple(grammar.bodies), bool(trial.working.obstacles))
        if key in self._seen:
            raise _SeenError
        self._seen.add(key)
        return trial

    def _keep(self, candidate: Candidate, trial: TrialTable) -> None:
        if candidate.is_partial and (self._is_ambiguous or candidate.flaws != (False, True, False)):
            return
        settling = compared(self._settlements, settlements(trial))
        if settling is Settling.MORE_OPERATORS:
            candidate = replace(candidate, regroupings=(*candidate.regroupings, _BY_PRECEDENCE))
        elif self._is_ambiguous:
            candidate = replace(candidate, regroupings=(_ONE_TREE,))
        if settling is not Settling.OTHER:
            self._found.append(candidate)

    def _built(self, bench: Bench, working: WorkingGrammar) -> TrialTable:
        trial = bench.trial(working)
        self._budget.spend(
            _STEPS_PER_PRODUCTION * len(trial.grammar.bodies)
            + _STEPS_PER_STATE * trial.table.automaton.state_count
            + _STEPS_PER_CONFLICT * trial.count
        )
        return trial

    @cached_property
    def _settlements(self) -> Settlements:
        return settlements(self._before)

    @cached_property
    def _example(self) -> ConflictExample:
        lr, conflicts = self._before.analysis.lr, (self._conflict,)
        return lr.memoized(conflicts, lambda: lr_examples(lr, conflicts))[0]

    @property
    def _is_ambiguous(self) -> bool:
        return self._example.nature is Nature.AMBIGUOUS

    @cached_property
    def _screen(self) -> tuple[Bench, _Goal] | None:
        """In a large grammar, edits are first tried on the part that the conflict's examples use.

        Leaving alternatives out adds no conflict, so an edit that fails there fails in the whole.
        """
        grammar, original = self._before.grammar, self._working.original
        if len(grammar.bodies) <= _LARGEST_UNSCREENED:
            return None
        parser = Earley(self._before.analysis.lr.sets)
        productions = set(ShortestDerivations(grammar).production.values())
        productions |= self._example.productions
        for sentence in filter(None, (witness.sentence for witness in self._example.witnesses)):
            productions |= productions_in(parser.parse(sentence.symbols, self._budget).trees)
        used = {(grammar.sources[p].rule.name, grammar.written_alternative(p)) for p in productions}
        part: dict[str, list[Rhs]] = {
            name: [rhs for rhs in original.alternatives(name) if (name, Alternative(rhs)) in used]
            for name in original.parser_rules
        }
        bench = Bench(self._before.method, part)
        unedited = bench.trial(self._working)
        kinds = _kinds(self._wanted)
        return bench, _Goal(unedited, {c for c in unedited.cells if _kinds({c}) & kinds})


class _SeenError(Exception):
    """Other edits have already led to the same productions."""
