"""Inlines and factors one rule until a single token decides everything in it.

This is the subset construction, over alternatives. A *state* is a set of alternatives that are
still possible after some prefix, and becomes a helper. A state that comes up again is reused,
which closes loops. Every new body is a true equation between languages, and such equations have
only one solution as long as they are not left-recursive: so that is checked at the end.
"""

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import Rhs
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.rewrite.ll1.expansion import DivergesError, Expander
from grammar_ls.rewrite.ll1.inclusion import Inclusion
from grammar_ls.rewrite.ll1.lookahead import ConflictSurvey, Lookahead, conflicts_in
from grammar_ls.rewrite.transforms.left_factor import split_prefix
from grammar_ls.rewrite.transforms.left_recursion.elimination import recursive_sets
from grammar_ls.syntax.expressions import Expression, Name

_MOST_STATES = 14


class Determinizer(Expander):
    def __init__(
        self,
        working: WorkingGrammar,
        rule: str,
        lookahead: Lookahead,
        survey: ConflictSurvey,
        is_aggressive: bool,
    ) -> None:
        """An aggressive one also drops what is redundant, and inlines rules that have conflicts."""
        super().__init__(working, rule, lookahead)
        self.rule = rule
        self.survey = survey
        self.inclusion = Inclusion(working, rule, lookahead) if is_aggressive else None
        self.before = working.expansion(rule)
        self.states = {frozenset(self.before): rule}
        self.pending = [rule]

    def run(self) -> WorkingGrammar:
        working, solved = self.working, {}
        for name in self.pending:
            solved[name] = self._solved(working.alternatives(name))
        for name, alternatives in solved.items():
            working.set(name, alternatives)
        near = reachable(solved, working.left_corners_of)
        if any(
            solved.keys() & set(found) for found in recursive_sets(near, working.left_corners_of)
        ):
            raise DivergesError
        return working

    def _solved(self, alternatives: list[Rhs]) -> list[Rhs]:
        if self.inclusion:
            alternatives = self.inclusion.simplified(alternatives)
        return [self._factored(group) for group in self.groups(alternatives)]

    def must_expand(self, group: list[Rhs]) -> bool:
        return bool(group[0]) and self._clashes(group[0][0], [rhs[1:] for rhs in group])

    def _clashes(self, item: Expression, rests: list[Rhs]) -> bool:
        """Whether the item has a conflict in itself, or with what follows it."""
        if not self.can_expand(item):
            return False
        known = self.survey.continuations
        summary = self.lookahead.summary(self.working, [(item,)])
        if conflicts_in(summary, known):
            return True
        name = self.working.rule_named_by(item)
        if self.inclusion and name in self.survey.conflicts and name != self.rule:
            return True
        continuations = summary.continuations
        for ending in summary.right_corners:
            continuations |= known.get(ending, 0)
        return bool(continuations & self.lookahead.first_of_any(self.working, rests))

    def _factored(self, group: list[Rhs]) -> Rhs:
        """A group that begins alike as one alternative: its prefix, then the state for the rest."""
        if self.inclusion:
            group = self.inclusion.simplified(group)
        prefix, rests = split_prefix(self.working, group)
        for cut in range(1, len(prefix)):
            later = [prefix[cut + 1 :] + rest for rest in rests]
            if self._clashes(prefix[cut], later):
                return (*prefix[:cut], self._state([prefix[cut:] + rest for rest in rests]))
        return prefix + rests[0] if len(rests) == 1 else (*prefix, self._state(rests))

    def _state(self, alternatives: list[Rhs]) -> Name:
        """The helper for these alternatives. A new one waits in `pending` to be solved."""
        key = frozenset(alternatives)
        if key not in self.states:
            if len(self.states) > _MOST_STATES + len(self.before):
                raise DivergesError
            self.states[key] = self.working.add_helper(self.rule, "rest", alternatives).name
            self.pending.append(self.states[key])
        return Name(self.states[key])
