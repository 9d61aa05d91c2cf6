"""Why a token may come after a production, at a point where the parser could also go on.

The way that the token takes into FOLLOW shows the usual causes of such a conflict:

    E → E + E | E * E               OPERATORS   `E + E` ends with an E, and `E * E` extends one
    atom → fn expr                  OPEN_END    the same, with layers of rules in between
    S → if c S | if c S else S      DANGLING    the inner and the outer `if` both take the token
"""

from enum import Enum, auto
from typing import NamedTuple

from grammar_ls.analysis.reasons import why_follow
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.model import BodyPosition, Grammar, ProductionId, SymbolId


class Nesting(Enum):
    NONE = auto()
    OPERATORS = auto()
    OPEN_END = auto()
    DANGLING = auto()


class Continuation(NamedTuple):
    token: SymbolId
    chain: list[BodyPosition]
    """The steps out to the symbol that the token comes after, as in `why_follow`."""
    nesting: Nesting = Nesting.NONE
    inner: BodyPosition | None = None
    """With any nesting, where a production holds a rule that can begin with that production."""

    @property
    def origin(self) -> BodyPosition:
        return self.chain[-1]


class Continuations:
    """The continuations in `grammar`, whose productions are those of `sets`."""

    def __init__(self, grammar: Grammar, sets: Sets) -> None:
        self._grammar, self._sets = grammar, sets
        self._corners: dict[SymbolId, set[SymbolId]] = {}
        self._found: dict[tuple[ProductionId, SymbolId], Continuation | None] = {}

    def after(self, ended: ProductionId, token: SymbolId) -> Continuation | None:
        """None if the token never comes after the production, which LR(0) does not ask."""
        if (ended, token) not in self._found:
            self._found[ended, token] = self._operator(ended, token) or self._traced(ended, token)
        return self._found[ended, token]

    def _operator(self, ended: ProductionId, token: SymbolId) -> Continuation | None:
        grammar = self._grammar
        last = BodyPosition(ended, len(grammar.bodies[ended]) - 1)
        if self._is_open(last):
            for production, position in grammar.occurrences[self._symbol(last)]:
                if (
                    position == 0
                    and self._sets.first_of(grammar.bodies[production][1:]) >> token & 1
                    and self._nests(last, production)
                ):
                    chain = [BodyPosition(production, 0)]
                    return Continuation(token, chain, Nesting.OPERATORS, last)
        return None

    def _traced(self, ended: ProductionId, token: SymbolId) -> Continuation | None:
        grammar = self._grammar
        if not (chain := why_follow(self._sets, grammar.heads[ended], token)):
            return None
        origin = chain[-1]
        ends = [BodyPosition(ended, len(grammar.bodies[ended]) - 1), *chain[:-1]]
        opener = self._opener(origin.production)
        is_in_helper = grammar.heads[origin.production] in grammar.helpers
        if not grammar.is_terminal(opener) if is_in_helper else origin.position == 0:
            for step in (*ends, origin):
                if self._is_open(step) and self._nests(step, origin.production):
                    is_own = self._share_alternative(step.production, origin.production)
                    nesting = Nesting.OPERATORS if is_own else Nesting.OPEN_END
                    return Continuation(token, chain, nesting, step)
        elif self._nests(origin, origin.production) and any(
            self._begins_like(step.production, origin) for step in ends
        ):
            # In `tail → + E tail` the token begins the very thing that it comes after.
            is_tail = self._sets.first[opener] >> token & 1
            nesting = Nesting.OPERATORS if is_tail else Nesting.DANGLING
            return Continuation(token, chain, nesting, origin)
        return Continuation(token, chain)

    def _symbol(self, step: BodyPosition) -> SymbolId:
        return self._grammar.bodies[step.production][step.position]

    def _is_open(self, step: BodyPosition) -> bool:
        """Whether the step ends a production that has read something, and may begin it anew."""
        body, all_nullable = self._grammar.bodies[step.production], self._sets.all_nullable
        return (
            not all_nullable(body[: step.position])
            and all_nullable(body[step.position + 1 :])
            and self._nests(step, step.production)
        )

    def _nests(self, step: BodyPosition, production: ProductionId) -> bool:
        """Whether the symbol at the step is a rule that can begin with the production's rule."""
        grammar, symbol = self._grammar, self._symbol(step)
        if grammar.is_terminal(symbol) or symbol in grammar.helpers:
            return False
        if symbol not in self._corners:
            self._corners[symbol] = set(reachable([symbol], self._sets.left_corners.__getitem__))
        return self._rule(production) in self._corners[symbol]

    def _rule(self, production: ProductionId) -> SymbolId:
        return self._grammar.rule_symbols[self._grammar.owner(self._grammar.heads[production])]

    def _opener(self, production: ProductionId) -> SymbolId:
        """The symbol with which the production's written alternative begins, else its rule."""
        grammar, rule = self._grammar, self._rule(production)
        alternative = grammar.written_alternative(production)
        own = (p for p in grammar.productions_of[rule] if grammar.sources[p].node is alternative)
        openers = {grammar.bodies[p][0] for p in own if grammar.bodies[p]}
        return openers.pop() if len(openers) == 1 else rule

    def _share_alternative(self, one: ProductionId, other: ProductionId) -> bool:
        return self._grammar.written_alternative(one) is self._grammar.written_alternative(other)

    def _begins_like(self, production: ProductionId, origin: BodyPosition) -> bool:
        bodies, length = self._grammar.bodies, origin.position + 1
        is_alike = bodies[production][:length] == bodies[origin.production][:length]
        return is_alike or self._share_alternative(production, origin.production)
