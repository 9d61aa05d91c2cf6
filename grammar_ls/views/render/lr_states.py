"""The item sets of an LR automaton, as data, text and JSON."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.analysis.lr.items import COMPLETE, ItemId, StateId
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, ProductionId, SymbolId, TokenSet
from grammar_ls.ide.wording import counted
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.text import padded, width

_MOST_ITEMS = 200_000


class ShownItem(NamedTuple):
    production: ProductionId
    dot: int
    is_kernel: bool
    lookaheads: TokenSet | None
    """LR(0) has none. SLR(1) has FOLLOW, on the complete items alone."""
    in_conflict: bool


class ItemSet(NamedTuple):
    """One state as it is shown. Books number states in the order in which they are found."""

    number: int
    """The book number, like the targets of `transitions`."""
    items: list[ShownItem]
    transitions: dict[SymbolId, int]
    accepts: bool
    contested: TokenSet


def states_of(table: LrTable, numbers: Iterable[int], kernels_only: bool = False) -> list[ItemSet]:
    """The item sets with those book numbers. `kernels_only` keeps kernel and complete items."""
    lr0, items, core = table.lr0, table.lr0.items, table.automaton.core
    shown: dict[StateId, list[ItemId]] = {}
    for state in map(table.in_book_order.__getitem__, numbers):
        kernel = lr0.kernels[core(state)]
        shown[state] = [
            item
            for item in lr0.all_items(core(state))
            if not kernels_only or item in kernel or items.next_symbol[item] == COMPLETE
        ]
    wanted = [
        (state, item)
        for state, own in shown.items()
        for item in own
        if table.method is not Method.LR0
        and (table.method is not Method.SLR1 or items.next_symbol[item] == COMPLETE)
    ]
    lookaheads = dict(zip(wanted, table.lookaheads(wanted), strict=True))
    table.prepare(shown)
    return [_state(table, state, own, lookaheads) for state, own in shown.items()]


def _state(
    table: LrTable,
    state: StateId,
    own: list[ItemId],
    lookaheads: dict[tuple[StateId, ItemId], TokenSet],
) -> ItemSet:
    items, actions, numbers = table.lr0.items, table.actions(state), table.book_numbers
    core, contested = table.automaton.core(state), actions.contested
    kernel = set(table.lr0.kernels[core])

    def describe(item: ItemId) -> ShownItem:
        production, symbol = items.production[item], items.next_symbol[item]
        if symbol != COMPLETE:
            wanted = actions.shifts & 1 << symbol
        else:
            wanted = actions.reductions[production] if production else 1 << END
        tokens = lookaheads.get((state, item))
        return ShownItem(
            production, items.dot(item), item in kernel, tokens, bool(wanted & contested)
        )

    transitions = {s: numbers[target] for s, target in table.automaton.transitions(state).items()}
    accepts = core == table.lr0.accepting_state
    return ItemSet(numbers[state], list(map(describe, own)), transitions, accepts, contested)


def automaton_text(table: LrTable, symbols: SymbolNames) -> str:
    count = table.automaton.state_count
    lines = [f"{table.method.label} automaton: {counted(count, 'state')}"]
    for state in all_states(table):
        lines += ["", f"I{state.number}"]
        texts = [symbols.item(item.production, item.dot) for item in state.items]
        room = max(map(width, texts))
        for item, text in zip(state.items, texts, strict=True):
            if item.lookaheads is not None:
                text = f"{padded(text, room)}   {{ {' '.join(symbols.tokens(item.lookaheads))} }}"
            lines.append(f"    {text}")
        moves = state.transitions.items()
        lines += [f"  on {symbols.names[symbol]} go to I{target}" for symbol, target in moves]
        if state.accepts:
            lines.append(f"  on {symbols.names[END]} accept")
        if state.contested:
            lines.append(f"  conflict on {' '.join(symbols.tokens(state.contested))}")
    return "\n".join(lines) + "\n"


def automaton_json(table: LrTable, symbols: SymbolNames) -> dict[str, object]:
    """The automaton with the same keys as a finite one, and `items` by state."""
    grammar = symbols.grammar
    states = all_states(table)

    def described(item: ShownItem) -> dict[str, object]:
        tokens = None if item.lookaheads is None else sorted(symbols.tokens(item.lookaheads))
        return {
            "head": symbols.names[grammar.heads[item.production]],
            "body": symbols.words(grammar.bodies[item.production]),
            "dot": item.dot,
            "lookaheads": tokens,
        }

    return {
        "method": table.method.value,
        "states": [state.number for state in states],
        "start": 0,
        "accepting": [state.number for state in states if state.accepts],
        "transitions": [
            [state.number, symbols.names[symbol], target]
            for state in states
            for symbol, target in state.transitions.items()
        ],
        "items": [list(map(described, state.items)) for state in states],
    }


def all_states(table: LrTable) -> list[ItemSet]:
    """Every item set, within a budget: PostgreSQL's grammar has over half a million items."""
    lr0, numbers = table.lr0, range(table.automaton.state_count)
    predicted = {
        closure: sum(len(lr0.sets.productions_of[head]) for head in closure.nonterminals)
        for closure in lr0.distinct_closures
    }
    budget = Budget(_MOST_ITEMS, f"a list of all the {table.method.label} items")
    for core in map(table.automaton.core, numbers):
        budget.spend(len(lr0.kernels[core]) + predicted[lr0.closures[core]])
    return states_of(table, numbers)
