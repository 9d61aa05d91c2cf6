"""A plain numbered grammar.

    symbol      0     1 … T-1     T      T+1 …
                END   terminals   S'     rules in file order, then helpers

Production 0 is `S' → start`, or in the bottom-up form the file's own `Goal`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from grammar_ls.base.bits import members
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.lookalikes import appearance
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import NOWHERE, Node, Span, moved_span, walk
from grammar_ls.syntax.production_numbers import production_numbers
from grammar_ls.syntax.tree import Associativity, Rule, SyntaxTree

SymbolId = int
ProductionId = int
Body = tuple[SymbolId, ...]
"""The right-hand side of a production."""
TokenSet = int
"""A bit set of terminals."""
SymbolSet = int
"""A bit set of symbols of either kind."""

END: SymbolId = 0
END_NAME = "$end"


class Terminal(NamedTuple):
    """A token, a literal, a class of characters, or a pattern or prose that stands for one."""

    spelling: str
    """As first written, quotes included. A name comes without angle brackets."""
    token: str | None = None
    """The name of a token: one that has a lexical rule, is declared, or is undefined."""
    text: str | None = None
    """The text of a literal or a bare terminal."""
    ranges: Ranges | None = None
    """For a class, and for a text of one character."""
    ignores_case: bool = False
    node: Node | None = None
    """Where it is first written: this is how to tell a `Pattern` or `Prose`."""


class BodyPosition(NamedTuple):
    """A symbol in the body of a production."""

    production: ProductionId
    position: int


class HelperKind(Enum):
    GROUP = auto()
    OPTION = auto()
    LOOP = auto()
    CHARACTERS = auto()
    """A class that overlaps others, as a choice between disjoint blocks."""
    ACTION = auto()
    TEMPLATE = auto()
    REST = auto()
    """The rest of an alternative that has too many variants to spell out."""


class Helper(NamedTuple):
    """A nonterminal that stands for a piece of a rule."""

    kind: HelperKind
    rule: Rule
    node: Node


class Provenance(NamedTuple):
    """Where a production comes from. Its nodes are in `rule.shape`: use `Grammar.span`."""

    rule: Rule
    node: Node
    """The alternative; or the option or loop, for the production that skips or repeats it."""
    items: tuple[Node, ...]
    """One for each symbol of the body."""


class Caveat(Enum):
    """Why a rule is not analysed exactly as written."""

    DIFFERENCE = auto()
    PREDICATE = auto()
    TOO_LARGE = auto()
    BROKEN = auto()


class Approximation(NamedTuple):
    """A place in a rule that is not analysed exactly as written."""

    caveat: Caveat
    rule: Rule
    node: Node


class Rank(NamedTuple):
    """The declared precedence of a terminal or a production."""

    level: int
    """Higher binds tighter."""
    associativity: Associativity


class Goal(NamedTuple):
    """A start rule that serves as production 0, in a file that is augmented already."""

    symbol: SymbolId
    is_closed: bool
    """It ends with the end marker, which its body leaves out."""


@dataclass(eq=False)
class Grammar:
    """Productions by number: production p is `heads[p] → bodies[p]`, written at `sources[p]`."""

    tree: SyntaxTree
    terminals: list[Terminal]
    rule_symbols: dict[str, SymbolId]
    """The file's rules, then the imported ones."""
    helpers: dict[SymbolId, Helper]
    heads: list[SymbolId]
    bodies: list[Body]
    sources: Sequence[Provenance]
    lexical: frozenset[SymbolId]
    """Lexical rules and their helpers. Only the written form of a grammar has any."""
    hidden_uses: list[tuple[SymbolId, SymbolId]]
    """Rules that name another which no body shows: in a difference, or as a template."""
    approximations: list[Approximation]
    terminal_ranks: dict[SymbolId, Rank]
    explicit_ranks: dict[ProductionId, Rank | None]
    """By production, what `%prec` says."""
    end_marker: str | None = None
    """The sign with which the file's own rules write END."""
    goal: Goal | None = None

    @cached_property
    def terminal_count(self) -> int:
        return len(self.terminals)

    @cached_property
    def symbol_count(self) -> int:
        return self.terminal_count + 1 + len(self.rule_symbols) + len(self.helpers)

    @property
    def accept(self) -> SymbolId:
        """S', the head of production 0."""
        return self.terminal_count

    @property
    def start(self) -> SymbolId:
        """The start symbol. That is S' itself with a goal, and in a file with no rules."""
        return self.bodies[0][0] if self.bodies[0] and not self.goal else self.accept

    @property
    def nonterminals(self) -> range:
        """The rules and helpers, without S'."""
        return range(self.accept + 1, self.symbol_count)

    @cached_property
    def productions_of(self) -> list[list[ProductionId]]:
        found: list[list[int]] = [[] for _ in range(self.symbol_count)]
        for production, head in enumerate(self.heads):
            found[head].append(production)
        return found

    @cached_property
    def occurrences(self) -> list[list[tuple[ProductionId, int]]]:
        """For each symbol, the productions and positions at which it stands."""
        found: list[list[tuple[int, int]]] = [[] for _ in range(self.symbol_count)]
        for production, body in enumerate(self.bodies):
            for position, symbol in enumerate(body):
                found[symbol].append((production, position))
        return found

    @cached_property
    def token_symbols(self) -> dict[str, SymbolId]:
        return {t.token: symbol for symbol, t in enumerate(self.terminals) if t.token}

    @cached_property
    def _rule_names(self) -> list[str]:
        return list(self.rule_symbols)

    def is_terminal(self, symbol: SymbolId) -> bool:
        return symbol < self.terminal_count

    def name(self, symbol: SymbolId) -> str:
        """The symbol for people. A helper shows as the source text that it stands for."""
        if symbol < self.accept:
            return (symbol == END and self.end_marker) or self.terminals[symbol].spelling
        if symbol == self.accept:
            return self.name(self.goal.symbol) if self.goal else self._added_name
        if helper := self.helpers.get(symbol):
            text = self.excerpt(helper.rule, helper.node)
            return f"… {text}" if helper.kind is HelperKind.REST else text
        return self._rule_names[symbol - self.accept - 1]

    @cached_property
    def _added_name(self) -> str:
        """The name of S': the start symbol's, with the kind of prime that the file writes."""
        old = [*self.rule_symbols, *(terminal.spelling for terminal in self.terminals)]
        prime = next((name[-1] for name in self.rule_symbols if name.endswith(("′", "’"))), "'")
        name, taken = (self.name(self.start) if self.bodies[0] else "S"), set(map(appearance, old))
        name += prime
        while appearance(name) in taken:
            name += prime
        return name

    @cached_property
    def numbers(self) -> list[str]:
        """What each production is called: by the file's own numbers, if each has one."""
        tree, count = self.tree, len(self.bodies)
        written = [] if tree.traits.is_dialect else [r.shape.alternatives for r in tree.rules]
        nodes = [id(alternative) for alternatives in written for alternative in alternatives]
        for numbers in production_numbers(tree) if nodes and not self.helpers else ():
            number_of = dict(zip(nodes, numbers, strict=True))
            first, *rest = (number_of.get(id(source.node)) for source in self.sources)
            if None not in rest and len({first, *rest}) == count:
                # No table reduces by production 0, so it can do without a number.
                unnumbered = "acc" if 0 in rest else "0"
                return [unnumbered if first is None else str(first), *map(str, rest)]
        return list(map(str, range(count)))

    def shown_body(self, production: ProductionId) -> Body:
        """The body, with the end marker that closes the goal."""
        is_closed = production == 0 and self.goal and self.goal.is_closed
        return (*self.bodies[0], END) if is_closed else self.bodies[production]

    def names(self, terminals: TokenSet) -> list[str]:
        """The spellings of a set of terminals, sorted by code point."""
        return sorted({self.terminals[terminal].spelling for terminal in members(terminals)})

    def owner(self, nonterminal: SymbolId) -> str:
        """The name of the rule that a nonterminal is, or is a piece of."""
        if helper := self.helpers.get(nonterminal):
            return helper.rule.name
        return self.name(self.start if nonterminal == self.accept else nonterminal)

    def written_alternative(self, production: ProductionId) -> Node:
        """The alternative of the user's rule that a production is, or is a piece of."""
        rule, node, _ = self.sources[production]
        if self.heads[production] in self.helpers:
            for alternative in rule.shape.alternatives:
                if any(inner is node for inner in walk(alternative)):
                    return alternative
        return node

    def span(self, rule: Rule, node: Node) -> Span:
        """Where a node of `rule.shape` is now. An imported rule is NOWHERE."""
        return NOWHERE if rule in self._imported else moved_span(node.span, rule.drift)

    def excerpt(self, rule: Rule, node: Node) -> str:
        return excerpt(node, self.tree, None if rule in self._imported else rule.drift)

    @cached_property
    def _imported(self) -> frozenset[Rule]:
        return frozenset(self.tree.imported)

    def rank(self, production: ProductionId) -> Rank | None:
        """The precedence, as in Bison: that of `%prec`, else of the last terminal, even if none."""
        if production in self.explicit_ranks:
            return self.explicit_ranks[production]
        if self.terminal_ranks and self.tree.default_precedence:
            for symbol in reversed(self.bodies[production]):
                if symbol < self.terminal_count:
                    return self.terminal_ranks.get(symbol)
        return None

    def words(self, symbols: Iterable[SymbolId]) -> list[str]:
        """The names of some symbols, in their order."""
        return [self.name(symbol) for symbol in symbols]

    def has_same_productions(self, other: Grammar) -> bool:
        """Whether every analysis by number holds for both, as after an edit to a comment."""
        return (
            self.bodies == other.bodies
            and self.heads == other.heads
            and self.terminal_count == other.terminal_count
            and self.goal == other.goal
            and self.terminal_ranks == other.terminal_ranks
            and self.explicit_ranks == other.explicit_ranks
            and self.tree.default_precedence == other.tree.default_precedence
        )
