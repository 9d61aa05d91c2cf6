"""The three numbered grammars of one tree. For plain BNF they are one and the same."""

from functools import cached_property

from grammar_ls.base.budget import Budget
from grammar_ls.grammar.alphabet import Overlaps, find_overlaps
from grammar_ls.grammar.bottom_up import BottomUpBuilder
from grammar_ls.grammar.builder import Builder
from grammar_ls.grammar.goal import with_goal, written_end_marker
from grammar_ls.grammar.inlining import InliningBuilder
from grammar_ls.grammar.model import Grammar, HelperKind, Terminal
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.slips import Slips
from grammar_ls.grammar.start import choose_start
from grammar_ls.grammar.top_down import TopDownBuilder
from grammar_ls.syntax.tree import SyntaxTree

OVERLAPS_BUDGET = 300_000


class Forms:
    """The written, top-down and bottom-up forms of a grammar, each built when first asked for.

    Symbol numbers differ between forms: go by `rule_symbols` and the names. The two forms with
    disjoint terminals may raise BudgetSpentError.
    """

    def __init__(self, tree: SyntaxTree, start: str | None = None) -> None:
        self.table = RuleTable(tree)
        self.slips = Slips(self.table)
        self.start = choose_start(self.table, start, self.slips)
        lexical = self.table.lexical
        self.tokens = frozenset() if self.start.name in lexical else lexical
        """The rules that are single tokens. With a lexical start symbol there is no parser."""
        self.end_marker = written_end_marker(self.table, self.start.name)

    @cached_property
    def _written(self) -> tuple[Grammar, list[Terminal]]:
        builder = TopDownBuilder(self.table, self.tokens, {})
        grammar = builder.build(self.start.name, self.end_marker, with_lexical_rules=True)
        return grammar, grammar.terminals[: builder.parser_terminal_count]

    @cached_property
    def _overlaps(self) -> Overlaps:
        written, terminals = self._written
        budget = Budget(OVERLAPS_BUDGET, "telling overlapping classes apart")
        overlaps = find_overlaps(terminals, budget)
        # Each use of a class becomes a production for each of its blocks.
        for symbol, terminal in enumerate(terminals):
            if terminal.ranges in overlaps:
                budget.spend(len(written.occurrences[symbol]) * len(overlaps[terminal.ranges]))
        return overlaps

    @property
    def written(self) -> Grammar:
        """Every rule, with terminals as the user wrote them: for the sets that people read."""
        return self._written[0]

    @cached_property
    def top_down(self) -> Grammar:
        """The parser's rules over disjoint terminals, with a helper for each decision."""
        if not self.tokens and not self._overlaps:
            return self.written
        return self._built(TopDownBuilder)

    @cached_property
    def bottom_up(self) -> Grammar:
        """The parser's rules over disjoint terminals, with EBNF spelled out in place."""
        return with_goal(self._spelled_out())

    def _spelled_out(self) -> Grammar:
        if not self.table.tree.inlined.isdisjoint(self.table.by_name):
            return self._built(InliningBuilder)
        helpers = self.written.helpers.values()
        if not self._overlaps and all(helper.kind is HelperKind.ACTION for helper in helpers):
            return self.top_down
        return self._built(BottomUpBuilder)

    def _built(self, kind: type[Builder]) -> Grammar:
        return kind(self.table, self.tokens, self._overlaps).build(self.start.name, self.end_marker)
