"""The workbench as one HTML file: every page that links lead to, as far as they fit."""

import json
import re
from base64 import b64encode
from collections import deque
from dataclasses import dataclass, field
from hashlib import sha256
from html import unescape
from importlib.resources import files

from markupsafe import Markup

from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.views.pages import why
from grammar_ls.views.pages.links import SCRIPT_NAMES, link, place_of
from grammar_ls.views.pages.page import Draw, Page, templates
from grammar_ls.views.pages.parser_data import parser_data
from grammar_ls.views.workbench import SOURCE, framed, render_page, views_of

ROOM = 6_000_000
"""Characters of HTML in all the pages."""
_LAYOUT_COST = 15_000
"""A drawing takes up time as well as room."""
_CLOSE_UPS = {
    "state": "pages for single states",
    "rule": "pages for single rules",
    "lists": "the diagrams as written",
}
_CLOSE_UP_WEIGHT = 12
_OTHER_METHOD_WEIGHT = 6
_LONGEST_SOURCE = 1_000_000
_STYLES = ("base", "tables", "drawings", "views")
_SCRIPTS = ("tree", "stepper", "workbench", "reading", "earley", "parsers", "offline", "report")
_LINK = re.compile(r'href="(#view=[^"]*)"')

_Key = tuple[tuple[str, str], ...]


@dataclass
class _Section:
    """One part of one view. Sections take turns, so that a long one crowds out no other."""

    title: str
    weight: int
    """How many times over its pages count against its share."""
    waiting: deque[_Key] = field(default_factory=deque)
    size: int = 0


class _Crawl:
    """Renders pages by following their links, until the report is full."""

    def __init__(self, snapshot: Snapshot, draw: Draw) -> None:
        self._snapshot = snapshot
        self._draw = draw
        self._views = views_of(snapshot)
        self._layouts: dict[str, str] = {}
        self._seen: set[_Key] = set()
        self._sections: dict[tuple[str, ...], _Section] = {}
        self.pages: dict[Markup, list[str]] = {}
        """Each page, with the links that lead to it."""

    def run(self, room: int) -> list[str]:
        """Fill `pages`, and give the titles of the views that lack some."""
        # The report opens at "overview". Where there is none, that leads to the first view.
        for view in ("overview", *self._views):
            self._add(link(view))
        while open_sections := [s for s in self._sections.values() if s.waiting]:
            section = min(open_sections, key=lambda section: section.size * section.weight)
            if room <= 0 and section.size:
                break
            key = section.waiting.popleft()
            layouts = len(self._layouts)
            page = render_page(self._snapshot, dict(key), self._laid_out)
            if page not in self.pages:
                cost = len(page) + (len(self._layouts) - layouts) * _LAYOUT_COST
                section.size += cost
                room -= cost
                for found in _LINK.findall(page):
                    self._add(unescape(found))
            self.pages.setdefault(page, []).append(link(**dict(key)))
        return list(dict.fromkeys(section.title for section in open_sections))

    def _laid_out(self, dot: str) -> str:
        if dot not in self._layouts:
            self._layouts[dot] = re.sub(r"<!--.*?-->\n?", "", self._draw(dot), flags=re.DOTALL)
        return self._layouts[dot]

    def _add(self, fragment: str) -> None:
        place = place_of(fragment)
        key = tuple(sorted(pair for pair in place.items() if pair[0] not in SCRIPT_NAMES))
        if key in self._seen or place["view"] == SOURCE:
            return
        self._seen.add(key)
        view, method = place["view"], place.get("method", "")
        close_up = next((title for name, title in _CLOSE_UPS.items() if name in place), "")
        if view == why.VIEW:
            section = _Section("the reasons in Sets", 1)
        elif close_up:
            section = _Section(close_up, _CLOSE_UP_WEIGHT)
        else:
            is_other_method = method and method not in self._snapshot.targets.names
            title = self._views.get(view, next(iter(self._views.values()))).title
            section = _Section(title, _OTHER_METHOD_WEIGHT if is_other_method else 1)
        name = (view, place.get("part", ""), method, close_up)
        self._sections.setdefault(name, section).waiting.append(key)


def write_report(
    snapshot: Snapshot, title: str, draw: Draw, room: int = ROOM
) -> tuple[str, list[str]]:
    """The file's text, and the titles of the views of which it holds only a part."""
    crawl = _Crawl(snapshot, draw)
    partial = crawl.run(room)
    if len(snapshot.text) <= _LONGEST_SOURCE:
        page = Page(snapshot, {"view": SOURCE}, draw)
        lines = map(snapshot.lines.content, range(len(snapshot.lines.starts)))
        source = page.render("source.html", lines=[line.expandtabs(4) for line in lines])
        crawl.pages[framed(page, source)] = [link(SOURCE)]
    else:
        partial.append("Source")
    style = "\n".join(_asset(f"{name}.css") for name in _STYLES)
    script = '"use strict";\n' + "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    parsers = None if snapshot.tree.traits.is_automaton else parser_data(snapshot)
    data = json.dumps(parsers, separators=(",", ":")).replace("<", "\\u003c")
    html = (
        templates()
        .get_template("report.html")
        .render(
            title=title,
            policy=f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}",
            style=Markup(style),
            script=Markup(script),
            data=Markup(data),
            pages=crawl.pages,
            partial=partial,
        )
    )
    return html, partial


def _asset(name: str) -> str:
    return (files("grammar_ls.views") / "assets" / name).read_text("utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
