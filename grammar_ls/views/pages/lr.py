"""The LR view: for each method its table, item sets, automaton, merged states and item NFA."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial

from markupsafe import Markup

from grammar_ls.analysis.lr.items import StateId
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.methods import LR_METHODS, Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.views.pages.page import ROWS_A_PAGE, Page, Pager, SwitchItem
from grammar_ls.views.render import lr_graphs
from grammar_ls.views.render.lr_states import states_of
from grammar_ls.views.render.parse_tables import action_table, production_table
from grammar_ls.views.render.tables import Entry, Table

_PARTS = {
    "table": "ACTION and GOTO",
    "grammar": "Grammar",
    "items": "Item sets",
    "automaton": "Automaton",
    "merges": "LALR(1) merges",
    "nfa": "Item NFA",
}
_ITEM_SETS_A_PAGE = 30
_ITEMS_A_PAGE = 200
_PRODUCTIONS_A_PAGE = 200
_MERGES_A_PAGE = 20
_MOST_LISTED_STATES = 120
_MOST_DRAWN_STATES = 60
_MOST_DRAWN_EDGES = 150
_MOST_DRAWN_ITEMS = 60


def render(page: Page) -> Markup:
    targets = page.snapshot.targets.lr_methods
    method = Method(page.choice("method", LR_METHODS, targets[0] if targets else Method.LALR1))
    part = page.choice("part", list(_PARTS))
    try:
        content = getattr(LrView(page, method), part)()
    except BudgetSpentError as spent:
        content = page.render("limit.html", task=spent.task)
    return page.render(
        "lr.html",
        methods=[
            SwitchItem(m.label, page.link(method=m, part=part), m is method) for m in LR_METHODS
        ],
        parts=[
            SwitchItem(t, page.link(method=method, part=p), p == part) for p, t in _PARTS.items()
        ],
        content=content,
        has_pieces=bool(page.analysis.bottom_up.helpers),
    )


class LrView:
    """The pages of one LR method. Each key of `_PARTS` names the function that renders it."""

    def __init__(self, page: Page, method: Method) -> None:
        self._page = page
        self._method = method
        self._lr = page.analysis.lr
        self._grammar = page.analysis.bottom_up
        self._symbols = page.symbols(self._grammar)

    @cached_property
    def _table(self) -> LrTable:
        return self._lr.table(self._method)

    def state_link(self, number: int, method: Method | None = None) -> str:
        """A link to a state's item set or, in a large automaton, to a page of its own."""
        method = method or self._method
        if self._lr.table(method).automaton.state_count > _MOST_LISTED_STATES:
            return self.focus_link(number, method)
        page = number // _ITEM_SETS_A_PAGE + 1
        return self._page.link(method=method, part="items", page=page, at=number)

    def focus_link(self, number: int, method: Method | None = None) -> str:
        return self._page.link(method=method or self._method, part="automaton", state=number)

    def _render(self, template: str, **values: object) -> Markup:
        shared = {"view": self, "method": self._method, "symbols": self._symbols}
        return self._page.render(template, **shared, **values)

    def _pager(
        self, noun: str, count: int, size: int, part: str, showing: int = 0, **kept: object
    ) -> Pager:
        return self._page.pager(
            noun, count, size, "page", showing, method=self._method, part=part, **kept
        )

    def table(self) -> Markup:
        page, table = self._page, self._table
        contested = sorted(table.book_numbers[state] for state in table.conflicting_states)
        showing = next(filter(self._reduces_chosen_rule, contested), None)
        page.anchor = "" if showing is None else str(showing)
        pager = self._pager("States", len(table.in_book_order), ROWS_A_PAGE, "table", showing or 0)
        here = {"method": self._method, "part": "table"}
        actions = action_table(table, self._symbols, pager.range, self.state_link)
        actions, across = page.narrowed(actions, page=pager.number, **here)
        productions = self._lr.sets.productions
        if is_partial := len(productions) > ROWS_A_PAGE:
            states = (table.in_book_order[number] for number in pager.range)
            productions = sorted({p for state in states for p in table.actions(state).reductions})
        return self._render(
            "lr_table.html",
            actions=actions,
            productions=self._productions(productions),
            is_partial=is_partial,
            pager=pager,
            across=across,
            counts=page.analysis.lr_counts(self._method),
            places=[
                Entry(str(n), page.link(page=n // ROWS_A_PAGE + 1, at=n, **here)) for n in contested
            ],
            has_precedence=bool(self._grammar.terminal_ranks),
        )

    def _reduces_chosen_rule(self, number: int) -> bool:
        actions = self._table.actions(self._table.in_book_order[number])
        return "rule" in self._page.place and any(
            self._grammar.owner(self._grammar.heads[production]) == self._page.place["rule"]
            for production, tokens in actions.reductions.items()
            if tokens & actions.contested
        )

    def _productions(self, productions: Sequence[ProductionId]) -> Table:
        link = partial(self._page.production_link, self._grammar)
        return production_table(self._symbols, productions, link)

    def grammar(self) -> Markup:
        useful = self._lr.sets.productions
        pager = self._pager("Productions", len(useful), _PRODUCTIONS_A_PAGE, "grammar")
        return self._render(
            "lr_grammar.html",
            productions=self._productions([useful[index] for index in pager.range]),
            useless=len(self._grammar.bodies) - len(useful),
            pager=pager,
        )

    def items(self) -> Markup:
        pager = self._pager("States", self._table.automaton.state_count, _ITEM_SETS_A_PAGE, "items")
        return self._render(
            "lr_items.html", states=states_of(self._table, pager.range), pager=pager
        )

    def automaton(self) -> Markup:
        page, table = self._page, self._table
        count, number = table.automaton.state_count, page.number("state")
        is_small = lr_graphs.is_drawable(table, _MOST_DRAWN_STATES, _MOST_DRAWN_EDGES)
        name = f"{self._method.label} automaton"
        if number is None and is_small:
            link = self.focus_link if page.is_live else self.state_link
            dot = lr_graphs.automaton_dot(table, self._symbols, link)
            return self._render("lr_automaton.html", graph=page.graph(name, dot), state=None)
        number = min(number or 0, count - 1)
        (state,) = states_of(table, [number])
        sources = self._sources(table.in_book_order[number])
        dot = lr_graphs.neighbourhood_dot(table, self._symbols, number, sources, self.focus_link)
        return self._render(
            "lr_automaton.html",
            graph=page.graph(f"{name} around state {number}", dot),
            state=state,
            count=count,
            is_small=is_small,
            sources=[Entry(str(source), self.focus_link(source)) for source in sources],
            pager=self._pager("Items", len(state.items), _ITEMS_A_PAGE, "automaton", state=number),
        )

    def _sources(self, state: StateId) -> list[int]:
        """The book numbers of the states with a transition to this one."""
        automaton, core = self._table.automaton, self._table.automaton.core(state)
        sources = self._lr.predecessors.listed(core)
        if automaton is not self._table.lr0 and sources:
            cores, symbol = set(sources), self._table.lr0.entered_on(core)
            candidates = (s for s in range(automaton.state_count) if automaton.core(s) in cores)
            sources = [source for source in candidates if automaton.goto(source, symbol) == state]
        return sorted(self._table.book_numbers[source] for source in sources)

    def merges(self) -> Markup:
        canonical, merged = self._lr.table(Method.LR1), self._lr.table(Method.LALR1)
        groups: dict[int, list[int]] = defaultdict(list)
        for number, state in enumerate(canonical.in_book_order):
            groups[merged.book_numbers[canonical.automaton.core(state)]].append(number)
        numbers = sorted(number for number, group in groups.items() if len(group) > 1)
        pager = self._pager("Merged states", len(numbers), _MERGES_A_PAGE, "merges")
        rows = [
            (state, groups[state.number], states_of(canonical, groups[state.number][:6], True))
            for state in states_of(merged, (numbers[index] for index in pager.range), True)
        ]
        return self._render(
            "lr_merges.html",
            rows=rows,
            pager=pager,
            before=canonical.automaton.state_count,
            after=merged.automaton.state_count,
            methods=Method,
        )

    def nfa(self) -> Markup:
        page, grammar, sets = self._page, self._grammar, self._lr.sets

        def size(productions: Sequence[ProductionId]) -> int:
            return sum(len(grammar.bodies[production]) + 1 for production in productions)

        def link(symbol: SymbolId) -> str:
            return page.link(method=self._method, part="nfa", rule=self._symbols.names[symbol])

        productions, rule, left_out = list(sets.productions), None, 0
        if size(productions) > _MOST_DRAWN_ITEMS:
            names = self._symbols.names
            useful = [
                names[symbol] for symbol in grammar.nonterminals if sets.productions_of[symbol]
            ]
            first = next((names[s] for s in grammar.bodies[0] if names[s] in useful), names[-1])
            rule = page.choice("rule", useful or names, first)
            own = sets.productions_of[names.index(rule)]
            productions = [0] if rule == first else []
            for production in own:
                if size([*productions, production]) <= _MOST_DRAWN_ITEMS:
                    productions.append(production)
                else:
                    left_out += 1
        dot = lr_graphs.item_nfa_dot(self._lr.lr0, self._symbols, productions, link)
        graph = page.graph("Item NFA", dot)
        return self._render("lr_nfa.html", graph=graph, rule=rule, left_out=left_out)
