"""The left-corner transform (Moore, 2000), for one rule of a recursive set.

It reads the set from the inside out, so it adds only one alternative for each that there is.
With `after X` for what is left of the pivot P once an X has been read:

    B → β      gives    P → β (after B)
    B → X γ    gives    after X → γ (after B)
                        after P → ε
"""

from typing import NamedTuple

from grammar_ls.base.graphs import components
from grammar_ls.rewrite.engine.rhs import Rhs, distinct
from grammar_ls.rewrite.transforms.left_recursion.exposure import after_corner
from grammar_ls.rewrite.transforms.nonempty import Nonempty
from grammar_ls.syntax.expressions import Name


class ExposedRhs(NamedTuple):
    corner: str | None
    """The recursive rule with which the alternative begins, if any."""
    rhs: Rhs


def transform_by_left_corners(
    nonempty: Nonempty, pivot: str, rules: dict[str, list[ExposedRhs]]
) -> None:
    working = nonempty.working
    after = _helpers(nonempty, pivot, rules)
    bodies: dict[str, list[Rhs]] = {helper.name: [] for helper in after.values()}
    bases: list[Rhs] = []
    for name, alternatives in rules.items():
        working.budget.spend(len(alternatives))
        for corner, rhs in alternatives:
            if corner is None or corner not in rules:
                bases.append((*rhs, after[name]))
                continue
            tail = after_corner(rhs)
            tails = nonempty.of(tail) if after[corner] == after[name] else [tail]
            bodies[after[corner].name] += [(*one, after[name]) for one in tails]
    bodies[after[pivot].name].append(())
    for helper, body in bodies.items():
        working.set(helper, distinct(body))
    working.set(pivot, distinct(bases))


def _helpers(nonempty: Nonempty, pivot: str, rules: dict[str, list[ExposedRhs]]) -> dict[str, Name]:
    """The helper `after X` for each rule X.

    Rules that derive one another with nothing after share one, or their helpers would recurse.
    """
    working, names = nonempty.working, list(rules)
    places = {name: place for place, name in enumerate(names)}
    becomes: list[set[int]] = [set() for _ in names]
    for name, alternatives in rules.items():
        for corner, rhs in alternatives:
            if corner is not None and corner in rules and working.can_be_empty(after_corner(rhs)):
                becomes[places[corner]].add(places[name])
    after: dict[str, Name] = {}
    can_end = {places[pivot]}
    for component in components(becomes):
        if any(place in can_end or not can_end.isdisjoint(becomes[place]) for place in component):
            can_end.update(component)
        helper = working.new_helper(pivot, "tail", is_nullable=component[0] in can_end)
        after.update(dict.fromkeys((names[place] for place in component), helper))
    return after
