"""Left-factors through rules: expands leading ones until conflicting alternatives begin alike."""

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    after_first_iteration,
    alternatives_of,
    distinct,
    in_every_choice,
    size,
)
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.ll1.lookahead import Lookahead
from grammar_ls.rewrite.transforms.left_factor import by_start, factor
from grammar_ls.rewrite.transforms.nonempty import refuse_to_expand
from grammar_ls.syntax.expressions import Choice, Expression, Repeat

_MOST_EXPANSIONS = 60
_LONGEST_ADDED = 12
"""How much longer than any in the rule an alternative may get."""


class DivergesError(Exception):
    """Expanding goes on and on, or leads to left recursion."""


def factor_through_rules(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Left-factors prefixes that leading rules hide. With none hidden, it changes nothing.

    Example, with `rule="Z"`:
        Z → k | W | m
        W → k n
    becomes
        Z → k Z' | m
        Z' → n | ε
    """
    expander = Expander(working, rule, Lookahead(working))

    def expanded(alternatives: list[Rhs]) -> list[Rhs]:
        found = [rhs for group in expander.groups(alternatives) for rhs in group]
        return alternatives if set(found) == set(alternatives) else found

    try:
        alternatives = in_every_choice(working.alternatives(rule), expanded)
    except DivergesError:
        reason = (
            f"The rules at the start of `{rule}` can be inlined again and again, without end. "
            f"Rewrite `{rule}` by hand."
        )
        raise DeclinedError(reason) from None
    if alternatives == working.alternatives(rule):
        return working
    if rule in reachable(working.left_corners_of(rule), working.left_corners_of):
        raise DeclinedError(f"`{rule}` is left-recursive. Eliminate its left recursion first.")
    working.set(rule, alternatives)
    return factor(working, rule)


class Expander:
    """Expands the first items of one rule's alternatives where their FIRST sets overlap."""

    def __init__(self, working: WorkingGrammar, rule: str, lookahead: Lookahead) -> None:
        self.working = working
        self.lookahead = lookahead
        self._longest = max(map(len, working.alternatives(rule))) + _LONGEST_ADDED

    def groups(self, alternatives: list[Rhs]) -> list[list[Rhs]]:
        """Alternatives that begin alike, in groups that one token tells apart where it can."""
        done: set[Rhs] = set()
        while True:
            groups = by_start(self.working, distinct(alternatives))
            group = self._conflicting_group(groups) or next(filter(self.must_expand, groups), None)
            if group is None:
                return groups
            done.update(group)
            if len(done) > _MOST_EXPANSIONS:
                raise DivergesError
            expanded = [
                new for old in group for new in self._expanded_at_start(old) if new not in done
            ]
            alternatives = [rhs for g in groups for rhs in (expanded if g is group else g)]

    def must_expand(self, group: list[Rhs]) -> bool:
        """Whether to expand a group although it conflicts with no other."""
        return False

    def can_expand(self, item: Expression) -> bool:
        return isinstance(item, Choice | Repeat) or self.working.rule_named_by(item) is not None

    def _conflicting_group(self, groups: list[list[Rhs]]) -> list[Rhs] | None:
        """Of the groups that one token cannot tell apart, the one to expand first."""
        working = self.working
        working.budget.spend(sum(map(size, groups)))
        # The lowest bit stands for "can be empty".
        firsts = [
            self.lookahead.first_of_any(working, group) << 1 | any(map(working.can_be_empty, group))
            for group in groups
        ]
        seen = shared = 0
        for first in firsts:
            shared |= seen & first
            seen |= first
        conflicting = [
            g for g, first in zip(groups, firsts, strict=True) if first & shared and g[0]
        ]
        expandable = [group for group in conflicting if self.can_expand(group[0][0])]
        if len(expandable) < 2:
            return expandable[0] if expandable else None
        # A rule that leads to another of them goes first, so that the two may meet in that one.
        starts = (corner for group in expandable for corner in self._corners_below(group[0][0]))
        below = set(reachable(starts, working.left_corners_of))
        working.budget.spend(len(below))
        return min(expandable, key=lambda group: working.rule_named_by(group[0][0]) in below)

    def _corners_below(self, item: Expression) -> list[str]:
        name = self.working.rule_named_by(item)
        return self.working.left_corners_of(name) if name else self.working.left_corners((item,))

    def _expanded_at_start(self, rhs: Rhs) -> list[Rhs]:
        item, rest = rhs[0], rhs[1:]
        refuse_to_expand(item)
        if name := self.working.rule_named_by(item):
            starts = self.working.expansion(name)
        elif isinstance(item, Repeat):
            iterations = alternatives_of(item.item) if item.most != 0 else []
            starts = [
                *(one + after_first_iteration(item) for one in iterations),
                *[()] * (not item.least),
            ]
        else:
            starts = alternatives_of(item)
        expanded = [start + rest for start in starts]
        if any(len(one) > self._longest for one in expanded):
            raise DivergesError
        return expanded
