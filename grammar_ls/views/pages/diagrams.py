"""The Diagrams view: a railroad diagram for each rule, and the graph of which rule uses which."""

from functools import cached_property, partial

from markupsafe import Markup

from grammar_ls.ide.wording import counted
from grammar_ls.views.pages.page import Figure, Page, SwitchItem
from grammar_ls.views.render import dot
from grammar_ls.views.render.railroads import has_loop_form, railroad_sheet, railroad_svg
from grammar_ls.views.render.tables import Entry

_PARTS = {"railroads": "Railroad diagrams", "dependencies": "Rule dependencies"}
_SHEET = "sheet"
"""A part that is never shown: all the diagrams in one picture, for the script to save."""
_WRITTEN = "written"
_RULES_A_PAGE = 25
_MOST_RULES_ON_REPORTED_SHEET = 150
_MOST_DRAWN_RULES = 70
_MOST_DRAWN_USES = 160
_MOST_NEIGHBOURS = 30


def render(page: Page) -> Markup:
    part = page.choice("part", [*_PARTS, _SHEET])
    view = _DiagramsView(page)
    if part == _SHEET:
        return view.sheet()
    return page.render(
        "diagrams.html",
        parts=[SwitchItem(title, page.link(part=p), p == part) for p, title in _PARTS.items()],
        content=view.railroads() if part == "railroads" else view.dependencies(),
    )


class _DiagramsView:
    def __init__(self, page: Page) -> None:
        self._page = page
        self._tree = page.snapshot.tree
        self._names = list(self._tree.definitions)
        self._numbers = {name: number for number, name in enumerate(self._names)}
        self._lists = _WRITTEN if page.place.get("lists") == _WRITTEN else None

    @cached_property
    def _uses(self) -> list[list[int]]:
        """For each rule, the rules that it uses. Imported ones come last, and are left out."""
        count = len(self._names)
        uses = self._page.analysis.forms.table.uses[:count]
        return [sorted(used for used in own if used < count) for own in uses]

    @cached_property
    def _users(self) -> list[list[int]]:
        users: list[list[int]] = [[] for _ in self._names]
        for user, own in enumerate(self._uses):
            for used in own:
                users[used].append(user)
        return users

    def _railroad_link(self, name: str) -> str | None:
        if name not in self._numbers:
            return None
        number = self._numbers[name] // _RULES_A_PAGE + 1
        return self._page.link(part="railroads", lists=self._lists, page=number, at=name)

    def railroads(self) -> Markup:
        page = self._page
        showing = self._numbers.get(page.place.get("rule", ""))
        page.anchor = "" if showing is None else self._names[showing]
        count = len(self._names)
        here = {"part": "railroads", "lists": self._lists}
        pager = page.pager("Rules", count, _RULES_A_PAGE, "page", showing or 0, **here)
        rules = []
        for number in pager.range:
            name = self._names[number]
            svg = railroad_svg(self._tree, name, bool(self._lists), self._railroad_link)
            users = [self._names[user] for user in self._users[number] if user != number]
            links = [Entry(user, self._railroad_link(user) or "") for user in users]
            rules.append((Figure(name, svg=Markup(svg)), links))
        link = partial(page.link, part="railroads", page=pager.number)
        forms = [
            SwitchItem(title, link(lists=lists), lists == self._lists)
            for title, lists in (("Lists as loops", None), ("As written", _WRITTEN))
        ]
        has_sheet = page.is_live or count <= _MOST_RULES_ON_REPORTED_SHEET
        return page.render(
            "railroads.html",
            rules=rules,
            pager=pager,
            here=page.link(**here),
            forms=forms if any(has_loop_form(self._tree, name) for name in self._names) else [],
            sheet=page.link(part=_SHEET, lists=self._lists) if has_sheet else None,
        )

    def sheet(self) -> Markup:
        svg = Markup(railroad_sheet(self._tree, bool(self._lists)))
        return Markup('<figure data-name="diagrams">{}</figure>').format(svg)

    def dependencies(self) -> Markup:
        page, count = self._page, len(self._names)
        is_small = count <= _MOST_DRAWN_RULES and sum(map(len, self._uses)) <= _MOST_DRAWN_USES
        rule = None
        if is_small and page.place.get("rule") not in self._numbers:
            graph = dot.Digraph("Rule dependencies", rankdir="TB")
            for number in range(count):
                self._add_rule(graph, number, self._names[number] == page.analysis.start)
                for used in self._uses[number]:
                    graph.edge(number, used)
        else:
            start = page.analysis.start if page.analysis.start in self._numbers else None
            rule = page.choice("rule", self._names, start)
            graph = self._neighbourhood(self._numbers[rule])
        drawing = page.graph("Rule dependencies", str(graph))
        return page.render("dependencies.html", graph=drawing, rule=rule, is_small=is_small)

    def _neighbourhood(self, centre: int) -> dot.Digraph:
        graph = dot.Digraph("Rule dependencies", nodesep=0.1, ranksep=0.7)
        users = [user for user in self._users[centre] if user != centre]
        uses = self._uses[centre]
        for number in dict.fromkeys([centre, *users[:_MOST_NEIGHBOURS], *uses[:_MOST_NEIGHBOURS]]):
            self._add_rule(graph, number, number == centre)
        for user in users[:_MOST_NEIGHBOURS]:
            graph.edge(user, centre)
        for used in uses[:_MOST_NEIGHBOURS]:
            graph.edge(centre, used)
        if (more := len(users) - _MOST_NEIGHBOURS) > 0:
            graph.left_out("users", counted(more, "more rule"), "users", centre)
        if (more := len(uses) - _MOST_NEIGHBOURS) > 0:
            graph.left_out("uses", counted(more, "more rule"), centre, "uses")
        return graph

    def _add_rule(self, graph: dot.Digraph, number: int, is_focus: bool) -> None:
        name = self._names[number]
        is_token = name in self._page.analysis.forms.tokens
        graph.node(
            number,
            label=name,
            tooltip=name,
            shape="box",
            height=0.3,
            style="rounded,filled" if is_token else None,
            fillcolor=dot.TERMINAL_SHADE if is_token else dot.ACCENT_SHADE,
            peripheries=2 if is_focus else None,
            link=self._page.link(part="dependencies", rule=name),
        )
