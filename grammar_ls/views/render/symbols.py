"""How the symbols, productions and items of a numbered grammar are written in tables."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from grammar_ls.base.bits import members
from grammar_ls.grammar.model import (
    END,
    Grammar,
    Helper,
    HelperKind,
    ProductionId,
    SymbolId,
    TokenSet,
)
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import shortened
from grammar_ls.syntax.expressions import Choice, Repeat
from grammar_ls.views.render.text import subscript, visible

_LONGEST_HELPER = 48


class SymbolNames:
    """A distinct name for each symbol. A helper shows as its source text, between ⟨ and ⟩."""

    def __init__(self, grammar: Grammar, end_marker: str) -> None:
        self.grammar = grammar
        self._end_marker = end_marker

    @cached_property
    def names(self) -> list[str]:
        grammar = self.grammar
        terminals = {terminal.spelling for terminal in grammar.terminals[1:]}
        names = [self._end_marker]
        for symbol in range(1, grammar.symbol_count):
            if grammar.goal and symbol == grammar.goal.symbol:
                names.append("")
            elif symbol in grammar.helpers:
                names.append(f"⟨{shortened(self._helper_text(symbol), _LONGEST_HELPER)}⟩")
            elif (name := grammar.name(symbol)) in terminals and symbol >= grammar.accept:
                names.append(f"<{name}>")
            else:
                names.append(name)
        totals, seen = Counter(names), Counter[str]()
        for symbol, name in enumerate(names):
            seen[name] += 1
            names[symbol] = visible(name) + subscript(seen[name]) * (totals[name] > 1)
        if grammar.goal:
            names[grammar.goal.symbol] = names[grammar.accept]
        return names

    def _helper_text(self, symbol: SymbolId) -> str:
        helper = self.grammar.helpers[symbol]
        if helper.kind is HelperKind.LOOP and isinstance(helper.node, Repeat):
            # The loop of `x+` stands for `x*` top-down, and that of `x*` for `x+` bottom-up.
            bodies = (self.grammar.bodies[p] for p in self.grammar.productions_of[symbol])
            if any(body[:1] == (symbol,) for body in bodies):
                return self._repeated(helper, helper.node) + "+"
            if helper.node.least:
                return self._repeated(helper, helper.node) + "*"
        if helper.kind is HelperKind.GROUP and isinstance(helper.node, Choice):
            return self._alternatives(helper, helper.node)
        return self.grammar.name(symbol)

    def _alternatives(self, helper: Helper, group: Choice) -> str:
        return " | ".join(self.grammar.excerpt(helper.rule, a) for a in group.alternatives)

    def _repeated(self, helper: Helper, node: Repeat) -> str:
        if not isinstance(node.item, Choice):
            return self.grammar.excerpt(helper.rule, node.item)
        text = self._alternatives(helper, node.item)
        return text if [len(a.items) for a in node.item.alternatives] == [1] else f"({text})"

    def words(self, symbols: Iterable[SymbolId]) -> list[str]:
        return [self.names[symbol] for symbol in symbols]

    def tokens(self, terminals: TokenSet) -> list[str]:
        return self.words(in_book_order(terminals))

    def production(self, production: ProductionId) -> str:
        body = " ".join(self.words(self.grammar.shown_body(production)))
        return f"{self.names[self.grammar.heads[production]]} → {body or 'ε'}"

    def item(self, production: ProductionId, dot: int) -> str:
        body = self.words(self.grammar.shown_body(production))
        head = self.names[self.grammar.heads[production]]
        return " ".join([head, "→", *body[:dot], "•", *body[dot:]])


def symbol_names(snapshot: Snapshot, grammar: Grammar) -> SymbolNames:
    """The names of a grammar's symbols, with the end marker that the file or the settings chose."""
    return SymbolNames(grammar, snapshot.end_marker(grammar))


def in_book_order(terminals: TokenSet) -> list[SymbolId]:
    """The terminals as they first appear in the file, with the end marker last."""
    return [*members(terminals & ~(1 << END)), *[END] * (terminals >> END & 1)]
