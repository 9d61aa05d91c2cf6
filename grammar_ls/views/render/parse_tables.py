"""The predictive table and the ACTION and GOTO table, in the shape that books give them."""

from collections.abc import Callable, Sequence

from grammar_ls.analysis.ll1 import table_row
from grammar_ls.analysis.lr.items import StateId
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import bit_set, members
from grammar_ls.grammar.model import END, ProductionId, SymbolId
from grammar_ls.views.render.symbols import SymbolNames, in_book_order
from grammar_ls.views.render.tables import EMPTY, Cell, Entry, Table

Linker = Callable[[int], str]
"""Gives the link for a number."""


def no_link(_: int) -> str:
    return ""


def predictive_rows(sets: Sets) -> list[SymbolId]:
    """The nonterminals, with each rule's helpers right after it."""
    grammar = sets.grammar

    def position(symbol: SymbolId) -> tuple[int, int, int]:
        helper = grammar.helpers.get(symbol)
        start = helper.node.span[0] if helper else -2
        return grammar.rule_symbols[grammar.owner(symbol)], start, symbol

    return sorted(grammar.nonterminals, key=position)


def predictive_table(
    sets: Sets,
    symbols: SymbolNames,
    nonterminals: Sequence[SymbolId],
    symbol_link: Linker = no_link,
    production_link: Linker = no_link,
) -> Table:
    terminals = in_book_order((1 << sets.grammar.terminal_count) - 1)
    rows = []
    for nonterminal in nonterminals:
        entry_of = {
            production: Entry(symbols.production(production), production_link(production))
            for production in sets.productions_of[nonterminal]
        }
        cells = {
            terminal: _cell([entry_of[production] for production in productions])
            for terminal, productions in table_row(sets, nonterminal).items()
        }
        heading = Cell((Entry(symbols.names[nonterminal], symbol_link(nonterminal)),))
        rows.append([heading, *(cells.get(terminal, EMPTY) for terminal in terminals)])
    return Table("LL(1) table", ["", *symbols.words(terminals)], rows)


def lr_actions(table: LrTable, state: StateId) -> dict[SymbolId, list[str]]:
    """A state's row: `s4`, `r2` and `acc` on terminals, and the next state on nonterminals.

    The 2 is a `ProductionId`, which people see by its entry in `Grammar.numbers`.
    """
    actions, numbers = table.actions(state), table.book_numbers
    found: dict[SymbolId, list[str]] = {}
    if table.automaton.core(state) == table.lr0.accepting_state and actions.shifts >> END & 1:
        found[END] = ["acc"]
    for symbol, target in table.automaton.transitions(state).items():
        if symbol >= table.lr0.grammar.terminal_count:
            found[symbol] = [str(numbers[target])]
        elif actions.shifts >> symbol & 1:
            found.setdefault(symbol, [f"s{numbers[target]}"])
    for production, tokens in actions.reductions.items():
        reduction = f"r{production}"
        for terminal in members(tokens & ~actions.errors):
            found.setdefault(terminal, []).append(reduction)
    return found


def action_table(
    table: LrTable, symbols: SymbolNames, numbers: Sequence[int], state_link: Linker = no_link
) -> Table:
    """The rows of the states with those book numbers."""
    grammar, used = symbols.grammar, table.lr0.sets.reachable
    terminals = in_book_order(bit_set([END, *filter(grammar.is_terminal, used)]))
    nonterminals = [symbol for symbol in grammar.nonterminals if symbol in used]
    column_of = {symbol: n for n, symbol in enumerate(terminals + nonterminals, 1)}
    states = [table.in_book_order[number] for number in numbers]
    table.prepare(states)

    def entry(action: str) -> Entry:
        if action.startswith("r"):
            production = int(action[1:])
            return Entry(f"r{grammar.numbers[production]}", title=symbols.production(production))
        return Entry(action, "" if action == "acc" else state_link(int(action.lstrip("s"))))

    # A large table has millions of cells, and few that differ.
    shared: dict[tuple[str, ...], Cell] = {}
    rows = []
    for number, state in zip(numbers, states, strict=True):
        row = [Cell((Entry(str(number), state_link(number)),)), *[EMPTY] * len(column_of)]
        for symbol, actions in lr_actions(table, state).items():
            if (key := tuple(actions)) not in shared:
                shared[key] = _cell(list(map(entry, actions)))
            row[column_of[symbol]] = shared[key]
        rows.append(row)
    return Table(
        f"{table.method.label} table",
        ["State", *symbols.words(column_of)],
        rows,
        groups=["", *["ACTION"] * len(terminals), *["GOTO"] * len(nonterminals)],
        joiner="/",
    )


def production_table(
    symbols: SymbolNames, productions: Sequence[ProductionId], link: Linker = no_link
) -> Table:
    rows = [
        [
            Cell((Entry(symbols.grammar.numbers[production]),)),
            Cell((Entry(symbols.production(production), link(production)),)),
        ]
        for production in productions
    ]
    return Table("Augmented grammar", ["No.", "Production"], rows)


def _cell(entries: list[Entry]) -> Cell:
    return Cell(tuple(entries), "conflict" if len(entries) > 1 else "")
