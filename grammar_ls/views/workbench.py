"""The list of views, and the page at any place. Only what that page shows is computed."""

from collections.abc import Callable
from typing import NamedTuple

from markupsafe import Markup

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.views.pages import (
    diagrams,
    ll1,
    lr,
    overview,
    reading,
    regular,
    sentence,
    sets,
    steps,
    why,
)
from grammar_ls.views.pages.links import Place, link
from grammar_ls.views.pages.page import Draw, Page, SwitchItem

SOURCE = "source"
"""A view of the report alone, where a rule has no editor to lead to."""


class View(NamedTuple):
    title: str
    render: Callable[[Page], Markup]


VIEWS = {
    "overview": View("Overview", overview.render),
    "sets": View("Sets", sets.render),
    "steps": View("Steps", steps.render),
    "ll1": View("LL(1)", ll1.render),
    "lr": View("LR", lr.render),
    "sentence": View("Try a sentence", sentence.render),
    "regular": View("Regular", regular.render),
    "diagrams": View("Diagrams", diagrams.render),
    "reading": View("Reading", reading.render),
}
_AUTOMATON_VIEWS = {"regular": View("Automaton", regular.render)}


def views_of(snapshot: Snapshot) -> dict[str, View]:
    return _AUTOMATON_VIEWS if snapshot.tree.traits.is_automaton else VIEWS


def render_page(snapshot: Snapshot, place: Place, draw: Draw | None = None) -> Markup:
    page = Page(snapshot, place, draw)
    views = views_of(snapshot)
    if page.view == why.VIEW and "sets" in views:
        return why.render(page)
    page.view = page.choice("view", list(views))
    # A file that gave no rules is where the reading matters most.
    if page.view == "reading":
        return framed(page, reading.render(page))
    # What was set aside from a grammar of type 0 or 1 would make every set and table wrong.
    if not snapshot.analysis.is_context_free and page.view != "overview":
        return framed(page, Markup())
    try:
        content = views[page.view].render(page) if snapshot.tree.rules else None
    except BudgetSpentError as spent:
        content = page.render("limit.html", task=spent.task)
    return framed(page, content)


def framed(page: Page, content: Markup | None) -> Markup:
    """The content below the tabs and the first syntax error. None stands for no rules."""
    views = views_of(page.snapshot).items()
    tabs = [SwitchItem(view.title, link(name), name == page.view) for name, view in views]
    if not page.is_live:
        tabs.append(SwitchItem("Source", link(SOURCE), page.view == SOURCE))
    return page.render("frame.html", tabs=tabs, content=content)
