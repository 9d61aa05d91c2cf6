"""Checks that an edit leaves alone what declared precedence decides."""

from collections.abc import Hashable, Iterator
from enum import Enum, auto

from grammar_ls.analysis.lr.items import ItemId, StateId
from grammar_ls.base.bits import members
from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.rewrite.lr.trial import NamedTable

Settlements = dict[Hashable, bool]
"""Each choice that precedence makes, and whether it only groups two operators of one rule."""


class Settling(Enum):
    """What precedence decides after an edit, beside what it did before."""

    SAME = auto()
    MORE_OPERATORS = auto()
    """It also groups operators that were in conflict. Either grouping keeps every sentence."""
    OTHER = auto()


def compared(before: Settlements, after: Settlements) -> Settling:
    if before.keys() == after.keys():
        return Settling.SAME
    groups_more = all(groups for choice, groups in after.items() if choice not in before)
    return (
        Settling.MORE_OPERATORS if groups_more and before.keys() <= after.keys() else Settling.OTHER
    )


def settlements(named: NamedTable) -> Settlements:
    grammar, table = named.grammar, named.table
    if not grammar.terminal_ranks:
        return {}
    lr0, core = table.lr0, table.automaton.core
    ranked = [
        (state, production)
        for state in range(table.automaton.state_count)
        for production in lr0.reductions(core(state))
        if grammar.rank(production) and lr0.shifts(core(state))
    ]
    table.prepare(state for state, _ in ranked)
    lookaheads = table.lookaheads([(state, lr0.items.completed(p)) for state, p in ranked])
    found: Settlements = {}
    for (state, production), tokens in zip(ranked, lookaheads, strict=True):
        for token in members(tokens & lr0.shifts(core(state))):
            found.update(_settled(named, state, production, token))
    return found


def _settled(
    named: NamedTable, state: StateId, production: ProductionId, token: SymbolId
) -> Iterator[tuple[Hashable, bool]]:
    """The choices between the production and each item that waits for the token."""
    grammar, table, lr0 = named.grammar, named.table, named.table.lr0
    actions, core, items = table.actions(state), table.automaton.core(state), lr0.items
    shifts, reduces = actions.shifts >> token & 1, actions.reductions[production] >> token & 1
    if shifts and reduces:
        return
    head = grammar.heads[production]

    def is_waiting(item: ItemId) -> bool:
        symbol = items.next_symbol[item]
        return symbol >= 0 and bool(lr0.sets.first[symbol] >> token & 1)

    def is_operator(item: ItemId) -> bool:
        return items.head(item) == head and items.dot(item) == 1

    choice = (named.item(items.completed(production)), named.symbol(token), shifts, reduces)
    may_group = shifts != reduces and grammar.bodies[production][-1:] == (head,)
    for item in filter(is_waiting, lr0.kernels[core]):
        yield (choice, named.item(item)), may_group and is_operator(item)
