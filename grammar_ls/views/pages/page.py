"""What a view is given: the grammar, the place that was asked for, and the means to write HTML."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from grammar_ls.grammar.model import Grammar, ProductionId, SymbolId
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import counted
from grammar_ls.syntax.expressions import NOWHERE, Span
from grammar_ls.views.pages.links import Place, link
from grammar_ls.views.render.symbols import SymbolNames, symbol_names
from grammar_ls.views.render.tables import Table
from grammar_ls.views.render.text import spaced, split_at_backticks, visible

ROWS_A_PAGE = 50
COLUMNS_A_PAGE = 60

Draw = Callable[[str], str]
"""From DOT to an `<svg>` element."""


class SwitchItem(NamedTuple):
    """One of a row of links, for the macro `switch`."""

    label: str
    link: str
    is_current: bool


class Figure(NamedTuple):
    """A drawing for the macro `graph`: DOT for the panel to lay out, or finished SVG."""

    name: str
    dot: str = ""
    svg: Markup = Markup()


@dataclass(frozen=True)
class Pager:
    """One page of a list, for the macro `pager`."""

    noun: str
    count: int
    size: int
    number: int
    """From 1."""
    link: Callable[[int], str]

    @property
    def last(self) -> int:
        return max(1, -(-self.count // self.size))

    @property
    def range(self) -> range:
        return range((self.number - 1) * self.size, min(self.count, self.number * self.size))

    @property
    def nearby(self) -> list[int]:
        near = {1, self.last, *range(self.number - 2, self.number + 3)}
        return sorted(number for number in near if 1 <= number <= self.last)


class Page:
    """One request for a page. Only the report gives `draw`: the editor draws for itself."""

    def __init__(self, snapshot: Snapshot, place: Place, draw: Draw | None = None) -> None:
        self.snapshot = snapshot
        self.analysis = snapshot.analysis
        self.place = place
        self.view = place.get("view", "overview")
        self.anchor = ""
        """The `data-anchor` to scroll to, unless the link names one."""
        self._draw = draw
        self._symbols: dict[Grammar, SymbolNames] = {}

    @property
    def is_live(self) -> bool:
        """Whether any place can be asked for, such as one with text that the reader types."""
        return self._draw is None

    def symbols(self, grammar: Grammar) -> SymbolNames:
        if grammar not in self._symbols:
            self._symbols[grammar] = symbol_names(self.snapshot, grammar)
        return self._symbols[grammar]

    def choice(self, name: str, options: Sequence[str], default: str | None = None) -> str:
        """The place's value for `name`, or the default if an edit has made that value stale."""
        return self.place[name] if self.place.get(name) in options else default or options[0]

    def number(self, name: str) -> int | None:
        text = self.place.get(name, "").strip()
        return int(text) if text.isdecimal() and len(text) < 10 else None

    def link(self, **parameters: object) -> str:
        """A link to a place in the same view."""
        return link(self.view, **parameters)

    def source_link(self, span: Span) -> str:
        if span == NOWHERE:
            return ""
        ends = (self.snapshot.lines.position(offset) for offset in span)
        return "#source=" + "-".join(f"{line}.{column}" for line, column in ends)

    def rule_link(self, name: str) -> str:
        rules = self.snapshot.tree.definitions.get(name)
        return self.source_link(rules[0].name_span) if rules else ""

    def symbol_link(self, grammar: Grammar, nonterminal: SymbolId) -> str:
        if helper := grammar.helpers.get(nonterminal):
            return self.source_link(grammar.span(helper.rule, helper.node))
        return self.rule_link(grammar.owner(nonterminal))

    def production_link(self, grammar: Grammar, production: ProductionId) -> str:
        source = grammar.sources[production]
        return self.source_link(grammar.span(source.rule, source.node))

    def pager(
        self,
        noun: str,
        count: int,
        size: int = ROWS_A_PAGE,
        name: str = "page",
        showing: int = 0,
        **kept: object,
    ) -> Pager:
        """The page that the place names, else the one with index `showing`. Links hold `kept`."""
        last = max(1, -(-count // size))
        number = min(last, max(1, self.number(name) or showing // size + 1))
        return Pager(noun, count, size, number, lambda n: self.link(**kept, **{name: n}))

    def narrowed(self, table: Table, **kept: object) -> tuple[Table, Pager]:
        """A wide table without its empty columns, paged across from its first conflict."""
        columns = list(range(1, len(table.columns)))
        noun = "Columns"
        if len(columns) > COLUMNS_A_PAGE:
            columns, noun = table.filled_columns, "Filled columns"
        marked = (
            index
            for index, column in enumerate(columns)
            if any(row[column].mark == "conflict" for row in table.rows)
        )
        pager = self.pager(noun, len(columns), COLUMNS_A_PAGE, "columns", next(marked, 0), **kept)
        return table.with_columns([columns[index] for index in pager.range]), pager

    def graph(self, name: str, dot: str) -> Figure:
        return Figure(name, svg=Markup(self._draw(dot))) if self._draw else Figure(name, dot)

    def render(self, template: str, **values: object) -> Markup:
        """Fill a template. It also sees `page`, `link`, `counted`, and parts.html as `ui`."""
        return Markup(templates().get_template(template).render(page=self, **values))


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("grammar_ls.views"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.globals |= {
        "link": link,
        "counted": counted,
        "spaced": spaced,
        "split_at_backticks": split_at_backticks,
    }
    environment.globals["ui"] = environment.get_template("parts.html").module
    return environment
