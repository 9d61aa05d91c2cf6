"""Eliminates left recursion of every kind, or with `keeps_direct` only makes it direct.

The rules of one mutually recursive set are its *members*. One is the *pivot*: the rule at which
the cycle is broken. Cycles that miss the pivot get pivots of their own, and all other rules stay
as they are written. Substitution gives the answer of the books. Where it grows too much,
`left_corner` takes over.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import islice

from grammar_ls.base.graphs import components, reachable
from grammar_ls.rewrite.engine.outcome import finished, written_size
from grammar_ls.rewrite.engine.rhs import Rhs, distinct, names_used, size, ungrouped
from grammar_ls.rewrite.engine.safety import RewriteResult, Transform, attempt_each
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.left_recursion.exposure import Exposure, after_corner
from grammar_ls.rewrite.transforms.left_recursion.left_corner import (
    ExposedRhs,
    transform_by_left_corners,
)
from grammar_ls.rewrite.transforms.nonempty import Nonempty
from grammar_ls.syntax.expressions import Name

_GROWTH, _FREE_SIZE = 6, 150
"""Substitution may make a set of rules so many times larger, plus so many symbols."""
_MOST_PIVOTS_TRIED = 5
_LARGEST_COMPARED = 300
"""Rules in a grammar for which it is worth trying several pivots."""

SUBSTITUTED = "In {}, replace the leading {}"
DIRECT_REMOVED = "Remove the direct recursion of {}"


class _TooLargeError(Exception):
    """Substitution has outgrown its room."""


def without_base(working: WorkingGrammar, rule: str) -> DeclinedError:
    return DeclinedError(
        f"{working.shown(rule)} has no alternative that ends its recursion. Add one first."
    )


def recursive_sets(
    names: Iterable[str], successors: Callable[[str], Iterable[str]]
) -> list[list[str]]:
    """The sets of names that lie on cycles, each in the given order and after those it reaches."""
    listed = list(names)
    places = {name: place for place, name in enumerate(listed)}
    graph = [{places[s] for s in successors(name) if s in places} for name in listed]
    found = (c for c in components(graph) if len(c) > 1 or c[0] in graph[c[0]])
    return [[listed[place] for place in sorted(component)] for component in found]


def left_recursive_sets(working: WorkingGrammar) -> list[list[str]]:
    suspects = [name for found in working.original.analysis.left_recursions for name in found.rules]
    names = [name for name in suspects if name in working.original.parser_rules]
    return recursive_sets(dict.fromkeys([*names, *working.changes]), working.left_corners_of)


def is_direct(working: WorkingGrammar, members: list[str]) -> bool:
    """Whether the set is one rule whose recursive alternatives plainly begin with its name."""
    exposure = Exposure(Nonempty(working), members, splits_members=False)
    return len(members) == 1 and all(
        not exposure.hides_recursion(rhs) and not working.can_be_empty(after_corner(rhs))
        if exposure.corner(rhs)
        else members[0] not in working.left_corners(rhs)
        for rhs in working.alternatives(members[0])
    )


def eliminate_everywhere(working: WorkingGrammar, keeps_direct: bool = False) -> RewriteResult:
    """Eliminates each left recursion that can be eliminated.

    Example:
        E → E + T | T
        T → T * n | n
    becomes
        E → T E'
        E' → + T E' | ε
        T → n T'
        T' → * n T' | ε
    """
    transforms: list[Transform] = [
        partial(eliminate, members=members, keeps_direct=keeps_direct)
        for members in left_recursive_sets(working)
        if not (keeps_direct and is_direct(working, members))
    ]
    firsts = [found.rules[0] for found in working.original.analysis.left_recursions]
    tokens = working.original.analysis.forms.tokens
    transforms += [partial(eliminate_at, rule=name) for name in firsts if name in tokens]
    return attempt_each(working, transforms)


def eliminate_at(working: WorkingGrammar, rule: str, keeps_direct: bool = False) -> WorkingGrammar:
    """Eliminates the left recursion that runs through the rule, which is the pivot.

    Example, with `rule="A"`:
        S → A a | b
        A → A c | S d | ε
    becomes
        S → A a | b
        A → b d A' | A'
        A' → c A' | a d A' | ε
    """
    original = working.original
    found = next((r for r in original.analysis.left_recursions if rule in r.rules), None)
    if found is None:
        return working
    if obstacle := original.obstacle_to_changing(rule, may_be_token=True):
        raise DeclinedError(obstacle)
    working.expands_tokens = is_token = rule in original.table.lexical
    names = (name for name in found.rules if working.rule_named_by(Name(name)))
    members = next((m for m in recursive_sets(names, working.left_corners_of) if rule in m), None)
    if members is None:
        raise DeclinedError(
            f"The left recursion of `{rule}` goes through a template. Rewrite it by hand."
        )
    working = eliminate(working, members, rule, keeps_direct and not is_token)
    working.expands_tokens = False
    if is_token and original.table.lexical.intersection(finished(working).added):
        raise DeclinedError(
            f"`{rule}` would need a new rule, and the scanner would treat that rule as one more "
            "token."
        )
    return working


def eliminate(
    working: WorkingGrammar,
    members: list[str],
    pivot: str | None = None,
    keeps_direct: bool = False,
) -> WorkingGrammar:
    """Eliminates the recursion of one set, by default at the pivot that gives the least text.

    Example, with `members=["S", "A"]`:
        S → A a | b
        A → S c
    becomes
        S → b S'
        S' → c a S' | ε
    """
    for name in members:
        working.expansion(name)
    if unproductive := [name for name in members if name in working.original.analysis.unproductive]:
        raise DeclinedError(
            f"{working.shown(unproductive[0])} derives no sentence. Give it an alternative"
            " that does not lead back to it."
        )
    pivots = [pivot] if pivot else likely_pivots(working, members)
    if len(pivots) == 1 or len(working.original.names) > _LARGEST_COMPARED:
        return _eliminate_with(working, members, pivots[0], keeps_direct)
    results, reasons = [], []
    for candidate in pivots:
        try:
            result = _eliminate_with(working.copy(), members, candidate, keeps_direct)
            # The books break the cycle at a rule that is directly recursive.
            handicap = 1 if candidate in working.left_corners_of(candidate) else 1.25
            results.append((handicap * written_size(result), result))
        except DeclinedError as reason:
            reasons.append(reason)
    if not results:
        raise reasons[0]
    return min(results, key=lambda scored: scored[0])[1]


def likely_pivots(working: WorkingGrammar, members: list[str]) -> list[str]:
    """The members that are worth trying as the pivot, directly recursive ones first."""
    ranked = sorted(members, key=lambda name: name not in working.left_corners_of(name))
    return ranked[:_MOST_PIVOTS_TRIED]


def _eliminate_with(
    working: WorkingGrammar, members: list[str], pivot: str, keeps_direct: bool
) -> WorkingGrammar:
    """Eliminates at the pivot, and then any recursion that this leaves or makes."""
    pending = [(members, pivot)]
    while pending:
        members, pivot = pending.pop()
        made_before = len(working.helpers)
        nonempty = Nonempty(working)
        elimination = _Elimination(nonempty, members, keeps_direct)
        if elimination.is_hidden_by_members():
            pivot = _split_off_empty(nonempty, members, pivot)
            working.record("Split ε off the recursive rules")
        else:
            elimination.run(pivot)
        nonempty.finish()
        # The nonempty version of a left-recursive rule is left-recursive too.
        made = list(islice(working.helpers, made_before, None))
        waiting = {name for others, _ in pending for name in others}
        for found in recursive_sets(_near(working, members, made), working.left_corners_of):
            if waiting.isdisjoint(found) and not (keeps_direct and is_direct(working, found)):
                pending.append(
                    (found, pivot if pivot in found else likely_pivots(working, found)[0])
                )
    return working


def _near(working: WorkingGrammar, members: list[str], made: list[str]) -> list[str]:
    """The members, the helpers just made, and the helpers that are left corners of those."""

    def helpers_in_front(name: str) -> Iterator[str]:
        return (corner for corner in working.left_corners_of(name) if corner in working.helpers)

    return reachable([*members, *made], helpers_in_front)


def _split_off_empty(nonempty: Nonempty, members: list[str], pivot: str) -> str:
    """Moves the recursion to rules that cannot be empty. Returns the pivot among those."""
    working = nonempty.working
    exposure = Exposure(nonempty, set(members), splits_members=True)
    without_empty = {
        name: nonempty.of_all(exposure.of_all(working.expansion(name))) for name in members
    }
    versions = {name: nonempty.version_of(name) for name in members if working.is_nullable(name)}
    for name in members:
        if version := versions.get(name):
            working.set(version.name, without_empty[name])
            working.set(name, [(version,), ()])
        else:
            working.set(name, [()] if name in versions else without_empty[name])
    return version.name if (version := versions.get(pivot)) else pivot


class _Elimination:
    """One set of members, with their alternatives exposed."""

    def __init__(self, nonempty: Nonempty, members: list[str], keeps_direct: bool) -> None:
        self.nonempty = nonempty
        self.working = nonempty.working
        self.members = members
        self.keeps_direct = keeps_direct
        self.exposure = Exposure(nonempty, set(members), splits_members=False)
        self.exposed = {
            name: self.exposure.of_all(self.working.expansion(name)) for name in members
        }

    def is_hidden_by_members(self) -> bool:
        """Whether some recursion stands behind a member that is nullable."""
        exposed = (rhs for alternatives in self.exposed.values() for rhs in alternatives)
        return any(map(self.exposure.hides_recursion, exposed))

    def run(self, pivot: str) -> None:
        working, steps = self.working, self.working.steps
        try:
            solved = self._by_substitution(pivot)
        except _TooLargeError:
            working.steps = steps
            self._by_left_corners(pivot)
            working.record("Apply the left-corner transform to {}", pivot)
        else:
            for name, alternatives in solved.items():
                working.set(name, alternatives)

    def _corners(self, name: str) -> list[str]:
        return list(filter(None, map(self.exposure.corner, self.exposed[name])))

    def _pivots(self, first: str) -> Iterator[tuple[str, list[str]]]:
        """Each pivot with its set, outermost first."""
        pending = [(first, self.members)]
        while pending:
            pivot, members = pending.pop()
            self.working.budget.spend(len(members))
            yield pivot, members
            for inner in recursive_sets((name for name in members if name != pivot), self._corners):
                pending.append(
                    (min(inner, key=lambda name: name not in self._corners(name)), inner)
                )

    def _by_substitution(self, first: str) -> dict[str, list[Rhs]]:
        """The new alternatives of each pivot, solved from the innermost outwards (Paull)."""
        room = _FREE_SIZE + _GROWTH * sum(map(size, self.exposed.values()))
        current = dict(self.exposed)
        solved: dict[str, list[Rhs]] = {}
        record = self.working.record
        for pivot, members in reversed(list(self._pivots(first))):
            record(
                "Bring the recursion of {} to the front",
                pivot,
                unset=solved | {pivot: current[pivot]},
            )
            others = set(members) - {pivot}
            alternatives = self._substituted(pivot, others, current, room)
            room -= size(alternatives)
            if self.working.steps is not None:
                self._record_substitution(pivot, others, current, solved)
            if self.keeps_direct and pivot == first:
                solved[pivot] = self._plainly_direct(pivot, alternatives)
                record("Take ε out of what follows the leading {}", pivot, unset=solved)
            else:
                current[pivot], solved[pivot] = self._without_direct(pivot, alternatives)
                record(DIRECT_REMOVED, pivot, unset=solved)
        return solved

    def _substituted(
        self, pivot: str, others: Collection[str], current: dict[str, list[Rhs]], room: int
    ) -> list[Rhs]:
        """The pivot's alternatives, expanded until none begins with one of the `others`."""
        found: list[Rhs] = []
        pending = current[pivot][::-1]
        while pending:
            rhs = pending.pop()
            self.working.budget.spend(1 + len(rhs) // 1_000)
            if (corner := self.exposure.corner(rhs)) and corner in others:
                rest = after_corner(rhs)
                pending += [start + rest for start in reversed(current[corner])]
            else:
                found.append(rhs)
                room -= 1 + len(rhs)
                if room < 0:
                    raise _TooLargeError
        return distinct(found)

    def _record_substitution(
        self,
        pivot: str,
        others: Collection[str],
        current: dict[str, list[Rhs]],
        solved: dict[str, list[Rhs]],
    ) -> None:
        """Goes the way of `_substituted` again, one rule at a time."""
        alternatives, corner = current[pivot], self.exposure.corner
        while name := next((c for c in map(corner, alternatives) if c in others), None):
            alternatives = distinct(
                start + after_corner(rhs) if corner(rhs) == name else rhs
                for rhs in alternatives
                for start in (current[name] if corner(rhs) == name else [()])
            )
            self.working.record(SUBSTITUTED, pivot, name, unset=solved | {pivot: alternatives})

    def _plainly_direct(self, pivot: str, alternatives: list[Rhs]) -> list[Rhs]:
        """The alternatives with a nonempty rest after each recursion, as ANTLR needs."""
        found: list[Rhs] = []
        for rhs in alternatives:
            if self.exposure.corner(rhs) == pivot:
                tail = after_corner(rhs)
                found += [rhs[: len(rhs) - len(tail)] + t for t in self.nonempty.of(tail)]
            else:
                found.append(rhs)
        return distinct(found)

    def _without_direct(self, pivot: str, alternatives: list[Rhs]) -> tuple[list[Rhs], list[Rhs]]:
        """`A → A x | b | c` as `A → b A' | c A'`, with `A' → x A' | ε`.

        Returns that form, to substitute further, and the form to write: `(b | c) A'` if possible.
        """
        working, corner = self.working, self.exposure.corner
        bases = [rhs for rhs in alternatives if corner(rhs) != pivot]
        tails = self.nonempty.of_all(
            [after_corner(one) for one in alternatives if corner(one) == pivot]
        )
        if not bases:
            raise without_base(working, pivot)
        if not tails:
            return bases, bases
        tail = working.new_helper(pivot, "tail", is_nullable=True)
        working.set(tail.name, [*((*rhs, tail) for rhs in ungrouped(tails)), ()])
        spread: list[Rhs] = [(*rhs, tail) for rhs in bases]
        if len(bases) > 1 and working.original.has_groups and working.original.has_loops:
            bases = ungrouped(bases)
            return spread, [(working.add_helper(pivot, "head", bases), tail)]
        return spread, spread

    def _by_left_corners(self, first: str) -> None:
        """Applies the left-corner transform at `first`, and at inner pivots still in use."""
        working, inside = self.working, set(self.members)
        rules = {
            name: [ExposedRhs(self.exposure.corner(rhs), rhs) for rhs in alternatives]
            for name, alternatives in self.exposed.items()
        }
        parts = (after_corner(rhs) if corner else rhs for r in rules.values() for corner, rhs in r)
        needed = {*names_used(parts), *working.original.roots, *working.helpers}
        needed.update(
            names_used(a for n in working.changes if n not in inside for a in working.changes[n])
        )
        needed.update(n for n in inside if not inside.issuperset(working.original.users.get(n, ())))
        solved: set[str] = set()
        for pivot, members in self._pivots(first):
            in_use = reachable(needed & inside, lambda n: () if n in solved else self._corners(n))
            if pivot == first or not set(members).isdisjoint(in_use):
                transform_by_left_corners(self.nonempty, pivot, {n: rules[n] for n in members})
                needed.update(
                    c for name in members for c in self._corners(name) if c not in members
                )
                solved.add(pivot)
