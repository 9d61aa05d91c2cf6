"""The LL(1) view: the predictive table, with its conflicts marked."""

from functools import partial

from markupsafe import Markup

from grammar_ls.analysis.ll1 import ll1_conflicts
from grammar_ls.grammar.model import SymbolId, TokenSet
from grammar_ls.views.pages.page import Page
from grammar_ls.views.render.parse_tables import predictive_rows, predictive_table
from grammar_ls.views.render.tables import Entry

_ROWS_A_PAGE = 30


def render(page: Page) -> Markup:
    sets = page.analysis.ll1_sets
    grammar = sets.grammar
    symbols = page.symbols(grammar)
    rows = predictive_rows(sets)
    conflicts: dict[SymbolId, TokenSet] = {}
    for conflict in ll1_conflicts(sets):
        conflicts[conflict.nonterminal] = conflicts.get(conflict.nonterminal, 0) | conflict.tokens
    # A conflict in the editor names its rule, and may lie in any helper of that rule.
    own = [n for n, symbol in enumerate(rows) if grammar.owner(symbol) == page.place.get("rule")]
    showing = min(own, key=lambda index: rows[index] not in conflicts, default=0)
    page.anchor = symbols.names[rows[showing]] if own else ""
    pager = page.pager("Rows", len(rows), _ROWS_A_PAGE, showing=showing)
    table = predictive_table(
        sets,
        symbols,
        [rows[index] for index in pager.range],
        partial(page.symbol_link, grammar),
        partial(page.production_link, grammar),
    )
    table, across = page.narrowed(table, page=pager.number)
    places = [
        Entry(name, page.link(page=index // _ROWS_A_PAGE + 1, at=name))
        for index, name in enumerate(symbols.words(rows))
        if rows[index] in conflicts
    ]
    return page.render(
        "ll1.html",
        table=table,
        pager=pager,
        across=across,
        conflict_count=sum(tokens.bit_count() for tokens in conflicts.values()),
        places=places,
        has_pieces=bool(grammar.helpers),
    )
