"""Counts the conflicts of an LR table, and groups them by cause."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId, StateId
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, Grammar, ProductionId, SymbolId, TokenSet

CONFLICTS_BUDGET = 3_000_000


class ConflictCounts(NamedTuple):
    states: StateId
    shift_reduce: int
    reduce_reduce: int


class ConflictCell(NamedTuple):
    """The cells of one state in which the same actions compete."""

    state: StateId
    """In the table's own automaton. `table.automaton.core` gives the LR(0) state."""
    tokens: TokenSet
    reductions: tuple[ProductionId, ...]
    shifts: bool


@dataclass(frozen=True)
class LrConflict:
    """All the conflicts in which the same written alternatives compete."""

    method: Method
    """The table that `cells` are in."""
    cells: tuple[ConflictCell, ...]
    tokens: TokenSet
    reductions: tuple[ProductionId, ...]
    """The productions that could be reduced at the first cell."""
    shifted_items: tuple[ItemId, ...]
    """The items that expect the tokens at the first cell. `Items.accepting` may be one."""

    def only_on(self, token: SymbolId) -> LrConflict:
        cells = (cell._replace(tokens=cell.tokens & 1 << token) for cell in self.cells)
        return replace(self, cells=tuple(c for c in cells if c.tokens), tokens=1 << token)


def count_conflicts(table: LrTable, states: list[StateId] | None = None) -> ConflictCounts:
    shift_reduce = reduce_reduce = 0
    for state in table.conflicting_states if states is None else states:
        actions = table.actions(state)
        reduced = 0
        for tokens in actions.reductions.values():
            reduce_reduce += (reduced & tokens).bit_count()
            reduced |= tokens
        shift_reduce += (reduced & actions.shifts).bit_count()
    return ConflictCounts(table.automaton.state_count, shift_reduce, reduce_reduce)


def conflicts_by_cause(table: LrTable, grammar: Grammar) -> list[LrConflict]:
    """The table's conflicts, grouped by the written alternatives that compete.

    `grammar` has the table's productions. Variants of one EBNF alternative are one cause.
    """
    budget = Budget(CONFLICTS_BUDGET, f"the list of {table.method.label} conflicts")
    production_of = table.lr0.items.production

    @cache
    def alternative(production: ProductionId) -> int:
        return id(grammar.written_alternative(production))

    causes: dict[Hashable, list[ConflictCell]] = defaultdict(list)
    for state in table.conflicting_states:
        for (reductions, waiting), tokens in _contested_tokens(table, state, budget).items():
            cause = (
                frozenset(id(grammar.sources[production].node) for production in reductions),
                frozenset(alternative(production_of[item]) for item in waiting),
                len(reductions) > 1,
            )
            causes[cause].append(ConflictCell(state, tokens, reductions, bool(waiting)))
    found = [_conflict(table, cells) for cells in causes.values()]
    return sorted(found, key=lambda conflict: (conflict.reductions, conflict.shifted_items))


def _contested_tokens(
    table: LrTable, state: StateId, budget: Budget
) -> dict[tuple[tuple[ProductionId, ...], tuple[ItemId, ...]], TokenSet]:
    """A state's contested tokens, by the reductions and the kernel items that want them.

    A shift is put down to the kernel item that waits for it, not to the item of the closure that
    makes it: one optional name would otherwise conflict once for each of 400 keywords.
    """
    lr0, actions = table.lr0, table.actions(state)
    contested = actions.contested
    rivals: dict[SymbolId, tuple[list[ProductionId], list[ItemId]]] = {
        t: ([], []) for t in members(contested)
    }
    for production, tokens in actions.reductions.items():
        budget.spend((tokens & contested).bit_count())
        for token in members(tokens & contested):
            rivals[token][0].append(production)
    core = table.automaton.core(state)
    for item in lr0.kernels[core]:
        symbol = lr0.items.next_symbol[item]
        wanted = lr0.sets.first[symbol] if symbol >= 0 else (item == lr0.items.accepting) << END
        budget.spend(1 + (wanted & contested).bit_count())
        for token in members(wanted & contested & actions.shifts):
            rivals[token][1].append(item)
    grouped: dict[tuple[tuple[ProductionId, ...], tuple[ItemId, ...]], TokenSet] = defaultdict(int)
    for token, (reductions, waiting) in rivals.items():
        grouped[tuple(reductions), tuple(waiting)] |= 1 << token
    return grouped


def _conflict(table: LrTable, cells: list[ConflictCell]) -> LrConflict:
    tokens = 0
    for cell in cells:
        tokens |= cell.tokens
    items = shifted_items(table, cells[0])
    return LrConflict(table.method, tuple(cells), tokens, cells[0].reductions, items)


def shifted_items(table: LrTable, cell: ConflictCell) -> tuple[ItemId, ...]:
    """The items that shift a cell's tokens."""
    if not cell.shifts:
        return ()
    core = table.automaton.core(cell.state)
    items = [item for t in members(cell.tokens) for item in table.lr0.items_expecting(core, t)]
    return tuple(sorted(items))
