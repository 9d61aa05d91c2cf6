"""The LL(1) conflicts of a working grammar, each counted for the rule that has to change.

There are no FOLLOW sets here. Instead each rule has its *continuations*: the tokens on which it
would go on where it could also end. `Z → O a` is at fault when `a` is a continuation of `O`,
because `O` alone is fine and only `Z` can be rewritten to settle the matter.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.base import charsets
from grammar_ls.base.bits import bit_set
from grammar_ls.base.graphs import propagate, reachable
from grammar_ls.grammar.alphabet import Alphabet
from grammar_ls.grammar.model import Terminal, TokenSet
from grammar_ls.rewrite.engine.outcome import in_use
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.expressions import (
    Annotation,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Repeat,
    Symbol,
)


class FollowedUse(NamedTuple):
    """A use of a rule, and the tokens that follow it there and so must not continue it."""

    rule: str
    tokens: TokenSet


@dataclass
class RuleSummary:
    """What one rule's body adds to the conflicts, whatever the bodies of the others."""

    conflicts: int = 0
    continuations: TokenSet = 0
    right_corners: set[str] = field(default_factory=set)
    """Rules that can stand last, whose continuations are this body's too."""
    uses: list[FollowedUse] = field(default_factory=list)


@dataclass(frozen=True)
class ConflictSurvey:
    """The conflicts of all the rules that are in use."""

    summaries: dict[str, RuleSummary]
    continuations: dict[str, TokenSet]
    conflicts: dict[str, int]
    """How many each rule has, for those that have some."""

    @property
    def total(self) -> int:
        return sum(self.conflicts.values())


class Lookahead:
    """FIRST sets and surveys for every copy of one working grammar: a name's set never changes."""

    def __init__(self, working: WorkingGrammar) -> None:
        analysis = working.original.analysis
        self._grammar, self._sets = analysis.top_down, analysis.ll1_sets
        self._alphabet = Alphabet(working.original.table)
        for terminal in self._grammar.terminals[1:]:
            self._alphabet.number(terminal)
        self._of_helpers: dict[str, int] = {}
        self._of_leaves: dict[tuple[Symbol, str], int] = {}
        self._summaries: dict[int, tuple[list[Rhs], RuleSummary]] = {}

    def first(self, working: WorkingGrammar, rhs: Rhs) -> TokenSet:
        bits = 0
        for item in rhs:
            bits |= self._first_of(working, item)
            if not working.can_skip(item):
                break
        return bits

    def survey(self, working: WorkingGrammar) -> ConflictSurvey:
        rules = working.original.parser_rules
        names = [name for name in in_use(working) if name in rules or name in working.helpers]
        working.budget.spend(len(names))
        summaries = {
            name: self._cached_summary(working, working.alternatives(name)) for name in names
        }
        places = {name: place for place, name in enumerate(names)}
        graph = [[places[name] for name in found.right_corners] for found in summaries.values()]
        bits = propagate(graph, [found.continuations for found in summaries.values()])
        continuations = dict(zip(names, bits, strict=True))
        counts = {name: conflicts_in(found, continuations) for name, found in summaries.items()}
        return ConflictSurvey(
            summaries, continuations, {name: n for name, n in counts.items() if n}
        )

    def summary(self, working: WorkingGrammar, alternatives: list[Rhs]) -> RuleSummary:
        summary = RuleSummary()
        self._choice(working, summary, alternatives, 0, True)
        return summary

    def _cached_summary(self, working: WorkingGrammar, alternatives: list[Rhs]) -> RuleSummary:
        if id(alternatives) not in self._summaries:
            self._summaries[id(alternatives)] = (alternatives, self.summary(working, alternatives))
        return self._summaries[id(alternatives)][1]

    def _choice(
        self,
        working: WorkingGrammar,
        summary: RuleSummary,
        alternatives: list[Rhs],
        after: TokenSet,
        is_last: bool,
    ) -> None:
        """Adds a choice, which `after` can follow. It `is_last` if it can end the rule."""
        seen = empty = 0
        for rhs in alternatives:
            first = self.first(working, rhs)
            summary.conflicts += bool(seen & first)
            seen |= first
            if working.can_be_empty(rhs):
                empty += 1
            self._sequence(working, summary, rhs, after, is_last)
        if empty and len(alternatives) > 1:
            summary.conflicts += empty - 1 + bool(seen & after)
            summary.continuations |= seen * is_last

    def _sequence(
        self,
        working: WorkingGrammar,
        summary: RuleSummary,
        rhs: Rhs,
        after: TokenSet,
        is_last: bool,
    ) -> None:
        for item in reversed(rhs):
            first = self._first_of(working, item)
            if name := working.rule_named_by(item):
                summary.uses += [FollowedUse(name, after)] if after else []
                summary.right_corners.update([name] * is_last)
            elif isinstance(item, Choice):
                self._choice(working, summary, alternatives_of(item), after, is_last)
            elif isinstance(item, Repeat):
                if item.least != item.most:
                    summary.conflicts += bool(first & after or working.can_skip(item.item))
                    summary.continuations |= first * is_last
                again = 0 if item.most == 1 else first
                self._sequence(working, summary, (item.item,), after | again, is_last)
            after, is_last = (after | first, is_last) if working.can_skip(item) else (first, False)

    def _first_of(self, working: WorkingGrammar, item: Expression) -> TokenSet:
        if name := working.rule_named_by(item):
            if name not in working.helpers:
                return self._sets.first[self._grammar.rule_symbols[name]]
            if name not in self._of_helpers:
                self._solve_helpers(working, name)
            return self._of_helpers[name]
        match item:
            case Choice():
                return self.first_of_any(working, alternatives_of(item))
            case Repeat():
                return 0 if item.most == 0 else self._first_of(working, item.item)
            case Difference():
                ranges = working.original.table.characters(
                    item, working.original.analysis.forms.tokens
                )
                return self._first_of(
                    working, item.kept if ranges is None else CharacterSet(ranges)
                )
            case Annotation():
                return 0
        if (item, item.spelling) not in self._of_leaves:
            self._of_leaves[item, item.spelling] = self._bits(self._terminal(working, item))
        return self._of_leaves[item, item.spelling]

    def first_of_any(self, working: WorkingGrammar, alternatives: list[Rhs]) -> TokenSet:
        bits = 0
        for rhs in alternatives:
            bits |= self.first(working, rhs)
        return bits

    def _solve_helpers(self, working: WorkingGrammar, root: str) -> None:
        def unsolved(name: str) -> list[str]:
            left_corners = working.left_corners_of(name)
            return [c for c in left_corners if c in working.helpers and c not in self._of_helpers]

        names = reachable([root], unsolved)
        places = {name: place for place, name in enumerate(names)}
        graph = [[places[corner] for corner in unsolved(name)] for name in names]
        self._of_helpers.update(dict.fromkeys(names, 0))
        own = [self.first_of_any(working, working.alternatives(name)) for name in names]
        self._of_helpers.update(zip(names, propagate(graph, own), strict=True))

    def _terminal(self, working: WorkingGrammar, leaf: Symbol) -> Terminal:
        match leaf:
            case Name():
                return self._alphabet.of_name(leaf)
            case Literal():
                return self._alphabet.of_literal(leaf)[0]
            case CharacterSet():
                return self._alphabet.of_class(leaf)
        return Terminal(leaf.spelling, working.original.tree.aliases.get(leaf.spelling), node=leaf)

    def _bits(self, terminal: Terminal) -> TokenSet:
        if terminal.ranges is None or self._alphabet.find(terminal) is not None:
            return 1 << self._alphabet.number(terminal)
        return bit_set(
            number
            for number, block in enumerate(self._grammar.terminals)
            if block.ranges and charsets.contains(terminal.ranges, block.ranges[0][0])
        )


def conflicts_in(summary: RuleSummary, continuations: dict[str, TokenSet]) -> int:
    """A body's own conflicts, and one for each use of a rule that what follows could continue."""
    unmet = sum(1 for name, tokens in summary.uses if continuations.get(name, 0) & tokens)
    return summary.conflicts + unmet
