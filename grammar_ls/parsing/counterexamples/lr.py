"""Examples of LR conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from grammar_ls.analysis.lr.analysis import LrAnalysis
from grammar_ls.analysis.lr.conflicts import ConflictCell, LrConflict
from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.analysis.methods import LR_METHODS, Method
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId
from grammar_ls.parsing.counterexamples.ambiguity import SearchStart
from grammar_ls.parsing.counterexamples.contexts import ANY_TOKEN, Contexts
from grammar_ls.parsing.counterexamples.example import ConflictExample, MarkedForm, Nature, Witness
from grammar_ls.parsing.counterexamples.finder import MOST_TOKENS, Decision, ExampleFinder
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.lookahead import shared_stack
from grammar_ls.parsing.counterexamples.stacks import OneStack, StateStacks

_MOST_CELLS = 40
_MOST_REDUCTIONS = 10
_DECIDERS = {Method.SLR1: Nature.SLR1_DECIDES, Method.LALR1: Nature.LALR1_DECIDES}


def lr_examples(lr: LrAnalysis, conflicts: Sequence[LrConflict]) -> list[ConflictExample]:
    return _LrExamples(lr).examples(conflicts)


def _has_few_reductions(cells: list[ConflictCell]) -> bool:
    """Whether the cells have so few reductions that every pair is tried."""
    return all(len(cell.reductions) <= _MOST_REDUCTIONS for cell in cells)


class _LrExamples(ExampleFinder[LrConflict]):
    shares_context = False

    def __init__(self, lr: LrAnalysis) -> None:
        self._lr, self._lr0 = lr, lr.lr0
        self._states = StateStacks(lr.lr0, lr.predecessors)
        super().__init__(ItemDerivations(lr.lr0.items), self._states)

    def _cells(self, conflict: LrConflict) -> list[ConflictCell]:
        """The conflict's cells, moved to the states of the LR(0) automaton."""
        core = self._lr.table(conflict.method).automaton.core
        return list(dict.fromkeys(s._replace(state=core(s.state)) for s in conflict.cells))

    def _reducing(self, cell: ConflictCell) -> list[ItemId]:
        return [self._lr0.items.completed(production) for production in cell.reductions]

    def _shifting(self, cell: ConflictCell, token: SymbolId) -> list[ItemId]:
        return self._lr0.items_expecting(cell.state, token) if cell.shifts else []

    def _starts(self, conflict: LrConflict, budget: Budget) -> tuple[list[SearchStart], bool]:
        cells, places = self._cells(conflict), defaultdict[tuple[int, int, int], int](int)
        is_complete = _has_few_reductions(cells)
        for number, cell in enumerate(cell for cell in cells if cell.shifts):
            is_complete &= cell.tokens.bit_count() <= MOST_TOKENS and number < _MOST_CELLS
            for token in self._some_tokens(cell.tokens) if number < _MOST_CELLS else ():
                reducing = self._reducing(cell)[:_MOST_REDUCTIONS]
                for one, other in product(reducing, self._shifting(cell, token)):
                    places[one, other, 1 << token] |= 1 << cell.state
        starts = [SearchStart((a, b), where, tokens) for (a, b, tokens), where in places.items()]
        budget.spend(len(starts))
        return starts + self._reduction_pairs(cells, budget), is_complete

    def _reduction_pairs(self, cells: list[ConflictCell], budget: Budget) -> list[SearchStart]:
        places = defaultdict[tuple[tuple[int, int], int], int](int)
        for cell in cells:
            for pair in combinations(self._reducing(cell)[:_MOST_REDUCTIONS], 2):
                budget.spend()
                places[pair, cell.tokens] |= 1 << cell.state
        return [SearchStart(pair, where, tokens) for (pair, tokens), where in places.items()]

    def _decisions(self, conflict: LrConflict) -> Iterator[Decision]:
        for cell in self._cells(conflict):
            for token in members(cell.tokens):
                actions = [[item] for item in self._reducing(cell)]
                yield Decision(1 << cell.state, token, [self._shifting(cell, token), *actions])

    def _illustrate(self, conflict: LrConflict, example: ConflictExample, budget: Budget) -> None:
        cells = self._cells(conflict)
        example.witnesses = self._witnesses(cells[0], budget)
        stronger = LR_METHODS[LR_METHODS.index(conflict.method) + 1 :]
        for method in filter(_DECIDERS.__contains__, stronger):
            table = self._lr.table(method)
            if not any(table.actions(cell.state).contested & cell.tokens for cell in cells):
                example.nature = _DECIDERS[method]
                return
        if not any(cell.shifts for cell in cells) and not self._begin_alike(example.witnesses):
            self._try_one_stack(cells, example, budget)

    def _begin_alike(self, witnesses: tuple[Witness, ...]) -> bool:
        """Whether the witnesses have the same stack and the same next token."""
        return (
            len({witness.form.symbols[: witness.form.at + 1] for witness in witnesses})
            == 1
            < len(witnesses)
        )

    def _witnesses(self, cell: ConflictCell, budget: Budget) -> tuple[Witness, ...]:
        """Up to two witnesses. The first has a token of the conflict next, if any sentence has."""
        follow, reducing = self._derivations.sets.follow, self._reducing(cell)
        possible = cell.tokens & follow[self._derivations.rest(reducing[0]).head]
        for token in [*self._some_tokens(possible or cell.tokens), ANY_TOKEN]:
            shifting = self._shifting(cell, token) if token != ANY_TOKEN else []
            rivals = (
                reducing
                + sorted(shifting, key=lambda item: self._derivations.rest(item).length)[:1]
            )
            for item in rivals:
                if found := self._witness(self._contexts, 1 << cell.state, item, token, budget):
                    others = [other for other in reversed(rivals) if other != item]
                    return found, *self._rival_witness(cell, found.form, others, token, budget)
        return ()

    def _rival_witness(
        self,
        cell: ConflictCell,
        form: MarkedForm,
        items: list[ItemId],
        token: SymbolId,
        budget: Budget,
    ) -> list[Witness]:
        stack = OneStack(self._states, form.symbols[: form.at])
        same = Contexts(self._derivations, stack)
        for contexts, where, wanted in (
            (same, stack.top, token),
            (self._contexts, 1 << cell.state, token),
            (same, stack.top, ANY_TOKEN),
        ):
            for item in items:
                if found := self._witness(contexts, where, item, wanted, budget):
                    return [found]
        return []

    def _try_one_stack(
        self, cells: list[ConflictCell], example: ConflictExample, budget: Budget
    ) -> None:
        """Find witnesses that begin alike, or else that LR(1) tells the reductions apart."""
        starts = self._reduction_pairs(cells, budget)
        shared = shared_stack(self._derivations, self._states, starts, budget)
        if shared is None:
            if _has_few_reductions(cells):
                example.nature = Nature.LR1_DECIDES
            return
        top, where, symbol, tokens = shared
        below = self._surroundings(self._contexts.spine(where, symbol, ANY_TOKEN, budget) or [])[0]
        stack, token = OneStack(self._states, below + top), self._some_tokens(tokens)[0]
        contexts = Contexts(self._derivations, stack)
        for cell in cells:
            if cell.state == stack.states[-1] and cell.tokens >> token & 1:
                found = (
                    self._witness(contexts, stack.top, i, token, budget)
                    for i in self._reducing(cell)
                )
                example.witnesses = tuple(filter(None, found))[:2]
                return
