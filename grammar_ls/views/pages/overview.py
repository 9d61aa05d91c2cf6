"""The Overview: what kind of grammar this is, its classes, and the conflicts of one method."""

import json
from typing import NamedTuple

from markupsafe import Markup

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import lowest
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.english import listed
from grammar_ls.ide.diagnostics.conflicts.explanations import example_trees, explained
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.wording import counted, quoted, quoted_list
from grammar_ls.syntax.notations import TRAITS
from grammar_ls.syntax.tree import ErrorKind
from grammar_ls.views.pages.findings import class_faults, with_target
from grammar_ls.views.pages.links import link
from grammar_ls.views.pages.page import Page, SwitchItem
from grammar_ls.views.render.tables import Entry

_CONFLICTS_A_PAGE = 8


class ClassVerdict(NamedTuple):
    method: Method
    holds: bool | None
    reason: str
    link: str


class ListedConflict(NamedTuple):
    lines: list[str]
    line_number: int
    source_link: str
    table_link: str
    trees: str
    """As JSON, for the script to draw."""


def render(page: Page) -> Markup:
    analysis, notation = page.analysis, page.snapshot.tree.notation
    verdicts = [_verdict(page, method) for method in Method if analysis.is_context_free]
    failing = [verdict.method for verdict in verdicts if verdict.holds is False]
    # A target's conflicts matter most, and an LR method's are the likeliest to be ambiguities.
    targeted = [method for method in failing if method in page.snapshot.targets.methods]
    conflicts = Markup()
    if failing:
        default = (targeted or failing)[-1]
        conflicts = _conflicts(page, Method(page.choice("method", failing, default)), failing)
    return page.render(
        "overview.html",
        notation=TRAITS[notation].title.replace("textbook notation", "Textbook"),
        chomsky_type=chomsky_type(analysis),
        verdicts=verdicts,
        conflicts=conflicts,
        useless=[
            (title, [Entry(name, page.rule_link(name)) for name in names])
            for title, names in (
                ("Unreachable", analysis.unreachable),
                ("Unproductive", analysis.unproductive),
            )
            if names and analysis.is_context_free
        ],
    )


def chomsky_type(analysis: Analysis) -> str:
    """The Chomsky type, judged by the form of the rules. The language may be simpler."""
    kinds = {error.kind for error in analysis.tree.errors}
    if ErrorKind.UNRESTRICTED in kinds:
        return "Type 0, unrestricted"
    if ErrorKind.CONTEXT_SENSITIVE in kinds:
        return "Type 1, context-sensitive"
    grammar = analysis.written
    bodies = (
        b
        for head, b in zip(grammar.heads, grammar.bodies, strict=True)
        if head not in grammar.lexical
    )
    sides = {"right": True, "left": True}
    for body in bodies:
        sides["right"] &= all(map(grammar.is_terminal, body[:-1]))
        sides["left"] &= all(map(grammar.is_terminal, body[1:]))
    side = next((side for side, holds in sides.items() if holds), None)
    return f"Type 3, regular ({side}-linear)" if side else "Type 2, context-free"


def _verdict(page: Page, method: Method) -> ClassVerdict:
    analysis = page.analysis
    holds = analysis.is_in_class(method)
    if not analysis.is_whole:
        reason = "A part of the grammar could not be read."
    elif method is Method.LL1:
        reason = _top_down_reason(page)
    else:
        try:
            reason = _bottom_up_reason(page, method)
        except BudgetSpentError as spent:
            reason = f"The grammar is too large for {spent.task}."
    return ClassVerdict(method, holds, reason, _table_link(method))


def _table_link(method: Method, rule: str | None = None) -> str:
    if method is Method.LL1:
        return link("ll1", rule=rule)
    return link("lr", method=method, part="table", rule=rule)


def _top_down_reason(page: Page) -> str:
    analysis, grammar = page.analysis, page.analysis.top_down
    if analysis.is_ll1:
        return "One token always selects one production."
    parts = []
    recursive = (name for recursion in analysis.left_recursions for name in recursion.rules)
    if names := [name for name in recursive if name not in analysis.forms.tokens]:
        parts.append(f"Left recursion in {quoted_list(names, most=4)}.")
    if conflicts := analysis.ll1_conflicts:
        first = conflicts[0]
        token = page.symbols(grammar).names[lowest(first.tokens)]
        rule, count = quoted(grammar.owner(first.nonterminal)), len(first.productions)
        parts.append(
            f"{len(conflicts):,} conflicts. For example, in {rule}, {quoted(token)} selects"
            f" {count} productions."
            if len(conflicts) > 1
            else f"1 conflict: in {rule}, {quoted(token)} selects {count} productions."
        )
    return " ".join(parts)


def _bottom_up_reason(page: Page, method: Method) -> str:
    analysis = page.analysis
    if method is Method.LR1:
        # The canonical automaton may be huge, and the verdict seldom needs it.
        merged = analysis.lr_counts(Method.LALR1)
        if merged.shift_reduce:
            return "LALR(1) has a shift/reduce conflict, so LR(1) has one too."
        if not merged.reduce_reduce:
            return "Every LALR(1) grammar is LR(1)."
    counts, table = analysis.lr_counts(method), analysis.lr.table(method)
    states = counted(counts.states, "state")
    if not table.conflicting_states:
        if analysis.bottom_up.terminal_ranks:
            return f"{states}, with no conflict once precedence is applied."
        return f"{states}, with no conflict."
    kinds = {"shift": counts.shift_reduce, "reduce": counts.reduce_reduce}
    totals = listed([counted(n, f"{kind}/reduce conflict") for kind, n in kinds.items() if n])
    symbols, actions = page.symbols(analysis.bottom_up), table.actions(table.conflicting_states[0])
    token = lowest(actions.contested)
    reduced = (p for p, tokens in actions.reductions.items() if tokens >> token & 1)
    options = [f"reduce {quoted(symbols.production(production))}" for production in reduced]
    options = ["shift"] * (actions.shifts >> token & 1) + options
    return (
        f"{states}, with {totals}. On {quoted(symbols.names[token])}, one state can"
        f" {listed(options, 'or', most=3)}."
    )


def _conflicts(page: Page, method: Method, failing: list[Method]) -> Markup:
    found = class_faults(page.snapshot, method)
    pager = page.pager("Conflicts", len(found), _CONFLICTS_A_PAGE, method=method, at="conflicts")
    snapshot = with_target(page.snapshot, method)

    def finding(diagnostic: Diagnostic) -> ListedConflict:
        trees = [[node._asdict() for node in tree] for tree in example_trees(snapshot, diagnostic)]
        return ListedConflict(
            diagnostic.message.split("\n"),
            page.snapshot.lines.line_of(diagnostic.span[0]) + 1,
            page.source_link(diagnostic.span),
            _table_link(method, next(iter(diagnostic.rules), None)),
            json.dumps(trees, separators=(",", ":")) if trees else "",
        )

    return page.render(
        "conflicts.html",
        methods=[
            SwitchItem(m.label, page.link(method=m, at="conflicts"), m is method) for m in failing
        ],
        findings=list(map(finding, explained(snapshot, [found[index] for index in pager.range]))),
        pager=pager,
        method=method,
    )
