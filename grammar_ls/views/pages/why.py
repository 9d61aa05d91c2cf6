"""Why a member is in a set, as a chain of productions. It opens below the Sets view."""

from typing import NamedTuple

from markupsafe import Markup

from grammar_ls.analysis import reasons
from grammar_ls.grammar.model import END, BodyPosition, ProductionId, SymbolId
from grammar_ls.views.pages.page import Page

VIEW = "why"
_MOST_STEPS = 200

# Each remark as it is plainly, and as it is where the step passes symbols that can be empty.
_NULLABLE = ("{} can be empty", "{} can be empty, because every symbol on the right can be empty")
_BEGINS = (
    "{} can begin with {}",
    "{} can begin with {}, because the symbols before it can be empty",
)
_COMES_AFTER = ("{} comes after {}", "{} comes after {}, because the symbols between can be empty")
_ENDS = (
    "what follows {} also follows {}, because it is the last symbol",
    "what follows {} also follows {}, because the symbols after it can be empty",
)


class ChainStep(NamedTuple):
    """One production in the chain, and what it shows."""

    production: ProductionId
    position: int
    """Of the symbol to mark, or -1."""
    remark: str
    """With a `{}` for each of `symbols`."""
    symbols: tuple[str, ...] = ()


class _ChainBuilder:
    """Puts the derivations of `analysis.reasons` into words."""

    def __init__(self, page: Page) -> None:
        self._sets = page.analysis.sets
        self._grammar = self._sets.grammar
        self._names = page.symbols(self._grammar).names

    def nullable(self, symbol: SymbolId) -> list[ChainStep]:
        if symbol not in self._sets.nullable:
            return []
        return [
            ChainStep(p, -1, _NULLABLE[bool(body)], (head,))
            for p in reasons.why_nullable(self._sets, symbol)
            for head, body in [(self._head(p), self._grammar.bodies[p])]
        ]

    def first(self, symbol: SymbolId, terminal: SymbolId) -> list[ChainStep]:
        return list(map(self._begins, reasons.why_first(self._sets, symbol, terminal)))

    def follow(self, symbol: SymbolId, terminal: SymbolId) -> list[ChainStep]:
        steps = reasons.why_follow(self._sets, symbol, terminal)
        if not steps:
            return []
        chain = list(map(self._ends, steps[:-1]))
        production, position = steps[-1]
        body = self._grammar.bodies[production]
        if production == 0 and terminal == END:
            names = (self._names[body[0]], self._names[END])
            return [*chain, ChainStep(0, 0, "{} is the start symbol, so {} follows it", names)]
        after = self._provider(production, position + 1, terminal)
        remark = _COMES_AFTER[after > position + 1]
        names = (self._names[body[after]], self._names[body[position]])
        return [
            *chain,
            ChainStep(production, after, remark, names),
            *self.first(body[after], terminal),
        ]

    def select(self, production: ProductionId, terminal: SymbolId) -> list[ChainStep]:
        head, body = self._grammar.heads[production], self._grammar.bodies[production]
        if not self._sets.select(production) >> terminal & 1:
            return []
        if self._sets.first_of(body) >> terminal & 1:
            position = self._provider(production, 0, terminal)
            return [
                self._begins(BodyPosition(production, position)),
                *self.first(body[position], terminal),
            ]
        remark = "the right side can be empty, so every token that follows {} selects it"
        return [
            ChainStep(production, -1, remark, (self._names[head],)),
            *self.follow(head, terminal),
        ]

    def _begins(self, step: BodyPosition) -> ChainStep:
        remark = _BEGINS[step.position > 0]
        return ChainStep(*step, remark, (self._head(step.production), self._at(step)))

    def _ends(self, step: BodyPosition) -> ChainStep:
        is_last = step.position == len(self._grammar.bodies[step.production]) - 1
        remark = _ENDS[not is_last]
        return ChainStep(*step, remark, (self._head(step.production), self._at(step)))

    def _provider(self, production: ProductionId, start: int, terminal: SymbolId) -> int:
        body, first = self._grammar.bodies[production], self._sets.first
        return next(at for at in range(start, len(body)) if first[body[at]] >> terminal & 1)

    def _head(self, production: ProductionId) -> str:
        return self._names[self._grammar.heads[production]]

    def _at(self, step: BodyPosition) -> str:
        return self._names[self._grammar.bodies[step.production][step.position]]


def render(page: Page) -> Markup:
    kind = page.choice("set", ("first", "follow", "select", "nullable"))
    chain = _chain(page, kind)
    return page.render(
        "why.html",
        kind=kind,
        subject=page.place.get("production" if kind == "select" else "rule", ""),
        member=page.place.get("member", ""),
        chain=chain[:_MOST_STEPS],
        left_out=max(0, len(chain) - _MOST_STEPS),
        symbols=page.symbols(page.analysis.written),
    )


def _chain(page: Page, kind: str) -> list[ChainStep]:
    """The steps for the place's member, or none if an edit has taken it out of the set."""
    grammar, builder = page.analysis.written, _ChainBuilder(page)
    symbols, rule = page.symbols(grammar), page.place.get("rule", "")
    if (symbol := grammar.rule_symbols.get(rule)) is None:
        return []
    if kind == "nullable":
        return builder.nullable(symbol)
    terminals = symbols.names[: grammar.terminal_count]
    if page.place.get("member") not in terminals:
        return []
    terminal = terminals.index(page.place["member"])
    if kind == "first":
        return builder.first(symbol, terminal)
    if kind == "follow":
        if rule in page.analysis.forms.tokens:
            symbol = grammar.token_symbols.get(rule, symbol)
        return builder.follow(symbol, terminal)
    for production, head in enumerate(grammar.heads):
        is_own = head == symbol or (head in grammar.helpers and grammar.owner(head) == rule)
        if is_own and symbols.production(production) == page.place.get("production"):
            return builder.select(production, terminal)
    return []
