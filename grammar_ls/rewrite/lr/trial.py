"""The LR table of a working grammar, told in terms that hold across edits."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import ConflictCell, LrConflict
from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import members
from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.rewrite.engine.rhs import Rhs, choice_of
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.tree import Rule


class NamedConflict(NamedTuple):
    """One token on which a state has several actions."""

    token: Hashable
    owners: frozenset[str]
    """The file's rules that could be reduced."""
    items: frozenset[Hashable]
    """The state's kernel, and the reductions."""


class NamedTable:
    """The conflicts of a table, by name and not by number, so that two tables can be compared."""

    def __init__(self, analysis: Analysis, method: Method) -> None:
        self.analysis, self.method = analysis, method
        self.grammar = analysis.bottom_up
        self.table = analysis.lr.table(analysis.deciding_method(method))
        counts = analysis.lr_counts(self.table.method)
        self.count = counts.shift_reduce + counts.reduce_reduce

    @cached_property
    def cells(self) -> dict[NamedConflict, list[ConflictCell]]:
        """The cells of each conflict. Each has just the one token."""
        return self.of(self.analysis.lr_conflicts(self.method))

    def of(self, conflicts: Iterable[LrConflict]) -> dict[NamedConflict, list[ConflictCell]]:
        found: dict[NamedConflict, list[ConflictCell]] = {}
        lr0 = self.table.lr0
        for cell in (cell for conflict in conflicts for cell in conflict.cells):
            kernel = lr0.kernels[self.table.automaton.core(cell.state)]
            items = frozenset(map(self.item, (*kernel, *map(lr0.items.completed, cell.reductions))))
            owners = frozenset(map(self.owner, cell.reductions))
            for token in members(cell.tokens):
                one = NamedConflict(self.symbol(token), owners, items)
                found.setdefault(one, []).append(cell._replace(tokens=1 << token))
        return found

    def owner(self, production: ProductionId) -> str:
        return self.grammar.sources[production].rule.name

    def symbol(self, symbol: SymbolId) -> Hashable:
        grammar = self.grammar
        if grammar.is_terminal(symbol):
            terminal = grammar.terminals[symbol]
            return terminal.token, terminal.token or terminal.text or terminal.ranges or terminal[0]
        helper = grammar.helpers.get(symbol)
        return helper.node if helper else grammar.name(symbol)

    def item(self, item: ItemId) -> Hashable:
        items = self.table.lr0.items
        production = items.production[item]
        symbols = (self.grammar.heads[production], *self.grammar.bodies[production])
        return items.dot(item), *map(self.symbol, symbols)


class TrialTable(NamedTable):
    """The table of a working grammar. Each of its rules holds the working grammar's own nodes."""

    def __init__(self, working: WorkingGrammar, rules: Iterable[Rule], method: Method) -> None:
        self.working = working
        original = working.original
        others = (rule for rule in original.table.rules if rule.name not in original.parser_rules)
        tree = replace(original.tree, rules=(*rules, *others), imported=())
        super().__init__(Analysis(tree, original.analysis.start), method)

    def owner(self, production: ProductionId) -> str:
        return self.working.owner(super().owner(production))


class Bench:
    """Builds the trials of one grammar: of all of it, or of only some of its alternatives."""

    def __init__(self, method: Method, unedited: dict[str, list[Rhs]]) -> None:
        self._method = method
        self._rules = {name: Rule(name, choice_of(own)) for name, own in unedited.items()}
        self._kept = {name: set(own) for name, own in unedited.items()}

    def trial(self, working: WorkingGrammar) -> TrialTable:
        return TrialTable(
            working, (self._rules | dict(self._edited(working))).values(), self._method
        )

    def _edited(self, working: WorkingGrammar) -> Iterator[tuple[str, Rule]]:
        for name, alternatives in working.changes.items():
            if name not in working.helpers:
                left_out = set(working.original.alternatives(name)) - self._kept[name]
                alternatives = [rhs for rhs in alternatives if rhs not in left_out]
            yield name, Rule(name, choice_of(alternatives))
