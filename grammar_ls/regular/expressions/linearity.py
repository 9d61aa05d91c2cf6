"""Which rules are regular by their form.

Mutually recursive rules are regular when all their calls of one another stand at the right end of
their alternatives, or all at the left end. Anything else embeds a rule in itself.

    A → a A | b      right      A → A a | b      left      A → a A b | c      neither
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Flag, auto

from grammar_ls.base.graphs import components, reachable
from grammar_ls.regular.expressions.rule_terms import Rules
from grammar_ls.regular.expressions.terms import (
    Concat,
    Foreign,
    Guard,
    Letters,
    Loop,
    NotRegularError,
    RuleCall,
    Term,
    Union,
    children,
    subterms,
)


class Side(Flag):
    LEFT = auto()
    RIGHT = auto()
    NEITHER = 0
    BOTH = LEFT | RIGHT


@dataclass(frozen=True, eq=False)
class RecursiveGroup:
    """Mutually recursive rules, and the side at which all their calls of one another stand."""

    members: tuple[str, ...]
    side: Side


class Linearity:
    """The rules that some roots reach, sorted into recursive groups."""

    def __init__(self, terms: Rules, roots: Iterable[str]) -> None:
        self.terms = terms
        self.reached = terms.reached(roots)
        self.callees_first: list[str] = []
        self.recursive_groups: dict[str, RecursiveGroup] = {}
        places = {name: place for place, name in enumerate(self.reached)}
        graph = [[places[callee] for callee in terms.callees(name)] for name in self.reached]
        for component in components(graph):
            members = tuple(self.reached[place] for place in sorted(component))
            self.callees_first += members
            if len(members) > 1 or component[0] in graph[component[0]]:
                side, inside = Side.BOTH, set(members)
                for member in members:
                    side &= side_of_calls(terms.body(member), inside)
                self.recursive_groups |= dict.fromkeys(members, RecursiveGroup(members, side))

    def require_regular(self) -> None:
        """Raises `NotRegularError` with the reason, which is about the first root."""
        for name in self.reached:
            subject = "it" if name == self.reached[0] else f"it uses `{name}`, which"
            if obstacle := first_obstacle(self.terms.body(name)):
                raise NotRegularError(f"{subject} has {obstacle}")
            if (group := self.recursive_groups.get(name)) and not group.side:
                others = [f"`{member}`" for member in group.members if member != name]
                through = f" through {', '.join(others[:3])}{' and more' * (len(others) > 3)}"
                raise NotRegularError(
                    f"{subject} embeds itself{through if others else ''}, so it is not regular by "
                    "its form. The recursion must be all at the left end, or all at the right end"
                )

    def regular_rules(self) -> set[str]:
        users: dict[str, list[str]] = {name: [] for name in self.reached}
        for name in self.reached:
            for callee in self.terms.callees(name):
                users[callee].append(name)
        faulty = [name for name, group in self.recursive_groups.items() if not group.side]
        faulty += [name for name in self.reached if first_obstacle(self.terms.body(name))]
        return users.keys() - reachable(faulty, users.__getitem__)

    def plain_side(self) -> Side:
        """The side on which all the rules are linear as a book has them: `A → a b B`."""
        side, everything = Side.BOTH, set(self.reached)
        for name in self.reached:
            body = self.terms.body(name)
            for alternative in alternatives_of(body):
                if not all(isinstance(p, Letters | RuleCall) for p in parts_of(alternative)):
                    return Side.NEITHER
            side &= side_of_calls(body, everything)
        return side


def first_obstacle(term: Term) -> str | None:
    return next((t.description for t in subterms(term) if isinstance(t, Guard | Foreign)), None)


def alternatives_of(term: Term) -> tuple[Term, ...]:
    return term.options if isinstance(term, Union) else (term,)


def parts_of(term: Term) -> list[Term]:
    if isinstance(term, Concat):
        return [part for child in term.parts for part in parts_of(child)]
    return [term]


def side_of_calls(term: Term, rules: Collection[str], open_sides: Side = Side.BOTH) -> Side:
    """The ends of the term at which every call of these rules stands."""
    if isinstance(term, RuleCall):
        return open_sides if term.rule in rules else Side.BOTH
    side, below = Side.BOTH, children(term)
    passes_on = isinstance(term, Concat | Union) or (isinstance(term, Loop) and term.most == 1)
    for place, child in enumerate(below):
        if isinstance(child, Letters):
            continue
        sides = open_sides if passes_on else Side.NEITHER
        if isinstance(term, Concat):
            sides &= Side.RIGHT if place else Side.BOTH
            sides &= Side.LEFT if place < len(below) - 1 else Side.BOTH
        side &= side_of_calls(child, rules, sides)
    return side
