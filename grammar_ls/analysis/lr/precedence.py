"""Settles shift/reduce conflicts by declared precedence, as Bison does."""

from typing import NamedTuple

from grammar_ls.base.bits import bit_set
from grammar_ls.grammar.model import Grammar, ProductionId, Rank, TokenSet
from grammar_ls.syntax.tree import Associativity


class Actions(NamedTuple):
    """What one state may do, by sets of terminals."""

    shifts: TokenSet
    reductions: dict[ProductionId, TokenSet]
    """By production, in rising order."""
    errors: TokenSet = 0
    """Forbidden by `%nonassoc`."""

    @property
    def contested(self) -> TokenSet:
        """The tokens that have more than one action."""
        seen, contested = self.shifts, 0
        for tokens in self.reductions.values():
            contested |= seen & tokens
            seen |= tokens
        return contested


class Precedence:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._outcomes: dict[Rank, tuple[TokenSet, TokenSet]] = {}

    def settle(self, shifts: TokenSet, reductions: dict[ProductionId, TokenSet]) -> Actions:
        """A state's actions, without those that precedence rules out."""
        errors = 0
        if self._grammar.terminal_ranks:
            reductions = dict(reductions)
            # Order matters: a shift that an earlier production beats is gone for a later one.
            for production, tokens in reductions.items():
                if (both := tokens & shifts) and (rank := self._grammar.rank(production)):
                    no_shift, no_reduction = self._outcome(rank)
                    shifts &= ~(both & no_shift)
                    reductions[production] = tokens & ~(both & no_reduction)
                    errors |= both & no_shift & no_reduction
        return Actions(shifts, reductions, errors)

    def _outcome(self, rank: Rank) -> tuple[TokenSet, TokenSet]:
        """The tokens that lose their shift to a production of this rank, and those that beat it."""
        if rank not in self._outcomes:
            ranks = self._grammar.terminal_ranks.items()
            looser = bit_set(token for token, other in ranks if other.level < rank.level)
            equal = bit_set(token for token, other in ranks if other.level == rank.level)
            tighter = bit_set(token for token, other in ranks if other.level > rank.level)
            if rank.associativity in (Associativity.LEFT, Associativity.NONASSOC):
                looser |= equal
            if rank.associativity in (Associativity.RIGHT, Associativity.NONASSOC):
                tighter |= equal
            self._outcomes[rank] = (looser, tighter)
        return self._outcomes[rank]
