"""The Steps view: the tables of `analyze --steps` and `fix --steps`."""

from dataclasses import replace
from functools import partial

from markupsafe import Markup

from grammar_ls.base.errors import GrammarError
from grammar_ls.ide.fixed_file import rewrite_for
from grammar_ls.ide.rule_order import parser_rules
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.rewrite.rewritten import ReadSettings
from grammar_ls.views.pages.page import Page, SwitchItem
from grammar_ls.views.render.rewrite_steps import CAPTIONS, steps_table
from grammar_ls.views.render.set_steps import PARTS, SetSteps
from grammar_ls.views.render.tables import Table

_LEFT_RECURSION = "left-recursion"
_TITLES = {
    "nullable": "Nullable",
    "first": "FIRST",
    "follow": "FOLLOW",
    "select": "SELECT",
    "useless": "Useless rules",
    _LEFT_RECURSION: "Left recursion",
    "left-factor": "Left-factoring",
}
_LARGEST_SHOWN = 600
"""Productions. The page is made anew after each edit."""


def render(page: Page) -> Markup:
    part = page.choice("part", list(_TITLES))
    order = page.place.get("order", "").strip() if part == _LEFT_RECURSION else ""
    is_too_large = len(page.analysis.written.bodies) > _LARGEST_SHOWN
    tables: list[Table] = []
    messages: list[str] = []
    try:
        if is_too_large:
            command = f"fix --apply {part}" if part in CAPTIONS else "analyze"
            messages = [f"This grammar is too large here. Use `grammar-ls {command} --steps`."]
        elif part in CAPTIONS:
            tables, messages = _rewrite(page.snapshot, part, order or None)
        else:
            tables = PARTS[part](_set_steps(page))
    except GrammarError as error:
        messages = [f"{str(error)[0].upper()}{str(error)[1:]}."]
    longest = max((len(table.rows) for table in tables), default=0)
    pager = page.pager("Rows", longest, part=part, order=order)
    rows = slice(pager.range.start, pager.range.stop)
    has_forms = order or (part == _LEFT_RECURSION and tables and page.analysis.left_recursions)
    return page.render(
        "steps.html",
        parts=[SwitchItem(title, page.link(part=p), p == part) for p, title in _TITLES.items()],
        forms=_forms(page, order) if has_forms else [],
        here=page.link(part=part),
        order=order,
        messages=messages,
        pager=pager,
        tables=[replace(t, rows=t.rows[rows]) for t in tables if t.rows[rows] or not t.rows],
        has_pieces=part in PARTS and bool(tables and page.analysis.written.helpers),
    )


def _set_steps(page: Page) -> SetSteps:
    grammar = page.analysis.written
    link = partial(page.production_link, grammar)
    return SetSteps(page.analysis.sets, page.symbols(grammar), link)


def _rewrite(snapshot: Snapshot, kind: str, order: str | None) -> tuple[list[Table], list[str]]:
    grammar = snapshot.main
    reading = ReadSettings(grammar.options.reading, grammar.options.start)
    rewrite = rewrite_for(grammar, kind, None, order, shows_steps=True)
    _, notes, declined, steps = rewrite.run(grammar.analysis, reading, None)
    return [steps_table(grammar.tree, kind, steps)], [*declined, *notes]


def _forms(page: Page, order: str) -> list[SwitchItem]:
    as_written = ", ".join(parser_rules(page.snapshot))
    return [
        SwitchItem("Shortest", page.link(part=_LEFT_RECURSION), not order),
        SwitchItem(
            "As the textbook", page.link(part=_LEFT_RECURSION, order=as_written), bool(order)
        ),
    ]
