"""The four LR tables of one grammar, built on one LR(0) automaton."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, cast

from grammar_ls.analysis.lr.items import StateId
from grammar_ls.analysis.lr.lalr import LalrLookaheads
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.predecessors import Predecessors
from grammar_ls.analysis.lr.tables import LalrTable, Lr0Table, Lr1Table, LrTable, SlrTable
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import BudgetSpentError


class LrAnalysis:
    """The LR automata and tables of a grammar, each built when it is first asked for.

    Anything here may raise BudgetSpentError, and does so at once when asked again. The object
    outlives edits that leave the productions alone, so take only numbers from `sets.grammar`:
    names and spans come from the current `Analysis.bottom_up`.
    """

    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        """The sets over the useful productions."""
        self._results: dict[object, Any] = {}

    def memoized[T](self, key: object, compute: Callable[[], T]) -> T:
        """Keep a result that is all numbers for as long as the productions stay the same."""
        if key not in self._results:
            try:
                self._results[key] = compute()
            except BudgetSpentError as spent:
                # A new error, as this one's traceback holds the half-built automaton.
                self._results[key] = BudgetSpentError(spent.task)
        if isinstance(result := self._results[key], BudgetSpentError):
            raise BudgetSpentError(result.task)
        return cast(T, result)

    @property
    def lr0(self) -> Lr0Automaton:
        return self.memoized("automaton", lambda: Lr0Automaton(self.sets))

    @cached_property
    def predecessors(self) -> Predecessors:
        return Predecessors(self.lr0)

    def table(self, method: Method) -> LrTable:
        return self.memoized(method, lambda: self._new_table(method))

    def _new_table(self, method: Method) -> LrTable:
        table: LrTable
        if method is Method.LALR1:
            slr = cast(SlrTable, self.table(Method.SLR1))
            table = LalrTable(slr, LalrLookaheads(self.lr0, self.predecessors))
        else:
            kinds = {Method.LR0: Lr0Table, Method.SLR1: SlrTable, Method.LR1: Lr1Table}
            table = cast(Callable[[Lr0Automaton], LrTable], kinds[method])(self.lr0)
        table.prepare(table.suspects)
        return table

    def entered(self, table: LrTable, states: list[StateId]) -> list[StateId]:
        """Those of the states that a parser can enter, now that precedence has removed shifts."""
        grammar = self.sets.grammar
        if not grammar.terminal_ranks or table.automaton is not self.lr0:
            return states

        def entrances(state: StateId) -> Iterator[StateId]:
            """The predecessors of a state whose transition to it precedence has left in place."""
            symbol = self.lr0.entered_on(state)
            for before in self.predecessors.listed(state):
                if (
                    symbol not in grammar.terminal_ranks
                    or table.actions(before).shifts >> symbol & 1
                ):
                    yield before

        alive = {0}
        for state in states:
            # Depth first, since a state's earliest predecessor is the nearest to the start.
            seen, path = {state}, [(state, entrances(state))]
            while path and path[-1][0] not in alive:
                before = next((s for s in path[-1][1] if s not in seen), None)
                if before is None:
                    path.pop()
                else:
                    seen.add(before)
                    path.append((before, entrances(before)))
            alive.update(step for step, _ in path)
        return [state for state in states if state in alive]
