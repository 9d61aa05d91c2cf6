"""The Regular view: from a rule, an expression or an automaton to its automata, and back."""

from collections.abc import Callable
from dataclasses import replace

from markupsafe import Markup

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.diagnostics.automaton_states import reading_doubts
from grammar_ls.ide.expression_notes import expression_notes
from grammar_ls.ide.hover.regular_expression import regular_expression
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.regular.automata.linear_grammars import linear_grammar
from grammar_ls.regular.expressions.linearity import Side
from grammar_ls.regular.expressions.patterns import PatternError
from grammar_ls.regular.expressions.terms import NotRegularError
from grammar_ls.regular.language import (
    AutomatonStage,
    RegularLanguage,
    language_of_regex,
    language_of_rule,
    regular_rules,
)
from grammar_ls.views.pages.page import ROWS_A_PAGE, Page, SwitchItem
from grammar_ls.views.render.regular_graphs import automaton_dot, is_drawable
from grammar_ls.views.render.regular_tables import STAGE_TITLES, RegularTables
from grammar_ls.views.render.tables import Cell, Entry, Table, cell

_BACK = "back"
_PARTS = {stage.value: title for stage, title in STAGE_TITLES.items()}
_PARTS[_BACK] = "Expression and grammars"
_MOST_DRAWN_STATES, _MOST_DRAWN_EDGES = 120, 220
_MOST_GRAMMAR_STATES = 200
_MOST_DOUBTS = 5


def render(page: Page) -> Markup:
    if given := given_automaton(page.snapshot):
        return _LanguageView(page, given, {}).render()
    table, names = page.analysis.forms.table, page.snapshot.memoized(_regular_rules)
    regex, rule = page.place.get("regex", ""), page.place.get("rule", "")
    fault = ""
    try:
        if regex:
            return _LanguageView(page, language_of_regex(regex), {"regex": regex}).render()
        if rule in page.snapshot.tree.definitions:
            return _LanguageView(page, language_of_rule(table, rule), {"rule": rule}).render()
    except PatternError as error:
        fault = f"`{regex}` is not a regular expression: {error}."
    except NotRegularError as error:
        fault = f"`{regex or rule}` has no automaton: {error}."
    pager = page.pager("Rules", len(names))
    rows = [
        [
            Cell((Entry(name, page.link(rule=name, part=AutomatonStage.NFA)),)),
            cell(regular_expression(page.snapshot, name) or "…"),
        ]
        for name in (names[number] for number in pager.range)
    ]
    rules = Table("Rules that are regular by their form", ["Rule", "Expression"], rows)
    others = len(page.snapshot.tree.definitions) - len(names)
    return page.render("regular.html", rules=rules, pager=pager, others=others, fault=fault)


def _regular_rules(snapshot: Snapshot) -> list[str]:
    return regular_rules(snapshot.analysis.forms.table)


class _LanguageView:
    def __init__(self, page: Page, language: RegularLanguage, source: dict[str, str]) -> None:
        self._page = page
        self._language = language
        self._tables = RegularTables(language)
        self._source = source
        self._parts = _PARTS | {AutomatonStage.NFA: self._tables.title(AutomatonStage.NFA)}
        if self._tables.is_given_dfa:
            self._parts[AutomatonStage.DFA] = "Reachable states"
        if not self._tables.has_own_dfa:
            del self._parts[AutomatonStage.DFA]
        self._part = page.choice("part", list(self._parts))
        self._limits: list[str] = []

    def render(self) -> Markup:
        page, run = self._page, self._page.place.get("run")
        parts = [
            SwitchItem(title, page.link(**self._source, part=part, run=run), part == self._part)
            for part, title in self._parts.items()
        ]
        try:
            content = (
                self._other_forms()
                if self._part == _BACK
                else self._stage(AutomatonStage(self._part))
            )
        except BudgetSpentError as spent:
            self._limits.append(spent.task)
            content = Markup()
        return page.render(
            "regular_language.html",
            name=self._language.name,
            is_given=self._tables.is_given,
            doubts=reading_doubts(page.snapshot)[:_MOST_DOUBTS] if self._tables.is_given else [],
            notes=list(expression_notes(self._source.get("regex", ""))),
            source_link=page.rule_link(self._source.get("rule", "")),
            parts=parts,
            content=content,
            limits=self._limits,
        )

    def _stage(self, stage: AutomatonStage) -> Markup:
        page, tables, text = self._page, self._tables, self._page.place.get("run")
        automaton = self._language.automaton(stage)
        kept = {**self._source, "part": stage.value}
        pager = page.pager(
            "States", len(automaton.states), ROWS_A_PAGE, "page", 0, **kept, run=text
        )
        transitions, columns = page.narrowed(
            tables.transitions(stage, pager.range), **kept, run=text, page=pager.number
        )
        steps: dict[AutomatonStage, Callable[[], Table]] = {
            AutomatonStage.NFA: lambda: tables.closures(pager.range),
            AutomatonStage.DFA: lambda: tables.moves(pager.range),
            AutomatonStage.MIN: tables.rounds,
        }
        shown = [transitions]
        has_steps = {
            AutomatonStage.NFA: tables.has_empty_moves,
            AutomatonStage.DFA: not tables.is_given_dfa,
        }
        try:
            if has_steps.get(stage, True):
                shown.insert(stage is AutomatonStage.NFA, steps[stage]())
        except BudgetSpentError as spent:
            self._limits.append(spent.task)
        run = None if text is None else tables.run(stage, text)
        graph = None
        if is_drawable(automaton, _MOST_DRAWN_STATES, _MOST_DRAWN_EDGES):
            letters = [letter for _, letter in self._language.letters_of(text or "")]
            dot = automaton_dot(tables, stage, automaton.run(letters) if run else ())
            graph = page.graph(f"{tables.title(stage)} of {self._language.name}", dot)
        return page.render(
            "regular_stage.html",
            graph=graph,
            tables=shown,
            pagers=[pager, columns],
            here=page.link(**kept),
            run=run and replace(run, notes=()),
            verdict=run.notes[0] if run else "",
        )

    def _other_forms(self) -> Markup:
        language, forms = self._language, {}
        try:
            forms["Regular expression"] = [language.expression]
        except BudgetSpentError as spent:
            self._limits.append(spent.task)
        source = language.source_of_grammars
        if len(source.states) > _MOST_GRAMMAR_STATES:
            self._limits.append("the grammars, which `grammar-ls automaton --to` prints")
        else:
            for title, side in (("Right", Side.RIGHT), ("Left", Side.LEFT)):
                grammar = linear_grammar(source, side, language.spelling)
                forms[f"{title}-linear grammar"] = grammar.splitlines()
        return self._page.render("regular_back.html", forms=forms)
