"""A parser's table in one piece, as the command line and the Python interface give it."""

from dataclasses import replace
from typing import NamedTuple

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import END_NAME
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import counted
from grammar_ls.views.render.parse_tables import (
    action_table,
    predictive_rows,
    predictive_table,
    production_table,
)
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.tables import Table

_MOST_CELLS = 30_000_000


class WholeTable(NamedTuple):
    grid: Table
    productions: Table | None
    """The numbered productions, if the grid refers to any."""

    @property
    def conflicts(self) -> list[tuple[str, str]]:
        """The row and the column of each cell in conflict."""
        return [
            (self.grid.text_of(row[0]), self.grid.columns[number])
            for row in self.grid.rows
            for number, cell in enumerate(row)
            if cell.mark
        ]

    def shown(self) -> list[Table]:
        """The productions, then the grid with a note on its conflicts."""
        grid, conflicts = self.grid, self.conflicts
        if conflicts:
            cells = listed([f"[{row}, {column}]" for row, column in conflicts], most=12)
            grid = replace(grid, notes=[f"{counted(len(conflicts), 'cell')} in conflict: {cells}."])
        return [self.productions, grid] if self.productions else [grid]


def whole_table(snapshot: Snapshot, method: Method, is_json: bool) -> WholeTable:
    analysis = snapshot.analysis
    grammar = analysis.top_down if method is Method.LL1 else analysis.bottom_up
    symbols = SymbolNames(grammar, END_NAME if is_json else snapshot.end_marker(grammar))
    budget = Budget(_MOST_CELLS, f"the whole {method.label} table")
    if method is Method.LL1:
        budget.spend(len(grammar.nonterminals) * grammar.terminal_count)
        sets = analysis.ll1_sets
        return WholeTable(predictive_table(sets, symbols, predictive_rows(sets)), None)
    table = analysis.lr.table(method)
    budget.spend(table.automaton.state_count * grammar.symbol_count)
    return WholeTable(
        action_table(table, symbols, range(table.automaton.state_count)),
        production_table(symbols, analysis.lr.sets.productions),
    )
