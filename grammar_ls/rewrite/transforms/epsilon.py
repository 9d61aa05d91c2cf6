"""Removes ε-productions, so that only the start symbol can be empty.

The books take ε out of a rule and keep its name. Here a name keeps its language, so a nullable
rule gives way to a new one for its other sentences.
"""

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.carrying.ranks import refuse_to_rerank
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    distinct,
    in_every_choice,
    names_used,
    repeated,
    without_annotations,
)
from grammar_ls.rewrite.engine.uses import uses_of
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.delays import split_empty
from grammar_ls.rewrite.transforms.nonempty import Nonempty
from grammar_ls.syntax.expressions import Expression, Name, Repeat

_MOST_LEFT_OUT = 4
"""Each symbol that can be empty doubles an alternative. Past so many, its rest is a new rule."""


def nullable_rules(working: WorkingGrammar) -> list[str]:
    """The nullable rules to remove: all but a start symbol that no rule uses."""
    original = working.original
    return [
        name
        for name in original.names
        if working.is_nullable(name) and (original.users[name] or name not in original.roots)
    ]


def remove_epsilon(working: WorkingGrammar, rule: str | None = None) -> WorkingGrammar:
    """Removes all ε-productions; or with a rule, those that make it nullable.

    Example:
        S → A b
        A → a A | ε
    becomes
        S → A' b | b
        A' → a A' | a
    """
    removal = _Removal(working, rule)
    if working.original.carries_actions:
        _split_until_none_is_empty(working, removal.nullable)
        return working
    users = {user for name in removal.nullable for user in working.original.users.get(name, ())}
    names = [name for name in working.original.names if name in users or name in removal.nullable]
    bodies = {name: removal.new_body(name) for name in names}
    removal.fill_helpers()
    for name, body in bodies.items():
        working.set(name, body)
    return working


def _split_until_none_is_empty(working: WorkingGrammar, nullable: set[str]) -> None:
    """The way for rules with actions: each empty alternative is inlined, which may make others."""
    pending = [name for name in working.original.names if name in nullable]
    while pending:
        # A rule must wait for those through which it can be empty.
        rule = next((n for n in pending if not _is_empty_through(working, n, pending)), None)
        if rule is None:
            raise DeclinedError(
                f"`{pending[0]}` can be empty in infinitely many ways, and each way runs "
                "different actions."
            )
        pending.remove(rule)
        empty = [rhs for rhs in working.alternatives(rule) if not without_annotations(rhs)]
        if empty:
            refuse_to_rerank(working, uses_of(working, rule), empty)
            split_empty(working, rule)
        if rule in working.original.roots and (rest := working.derived.get((rule, *empty))):
            working.set(rule, [(rest,), *empty], carried=True)


def _is_empty_through(working: WorkingGrammar, rule: str, others: list[str]) -> bool:
    used = names_used(filter(working.can_be_empty, working.alternatives(rule)))
    return not set(used).isdisjoint(others)


class _Removal:
    def __init__(self, working: WorkingGrammar, rule: str | None) -> None:
        self.working = working
        self.nonempty = Nonempty(working)
        nullable = nullable_rules(working)
        if rule is not None:
            nullable = reachable([rule] if rule in nullable else [], self._nullable_uses)
        self.nullable = set(nullable)

    def _nullable_uses(self, name: str) -> list[str]:
        working = self.working
        used = names_used(filter(working.can_be_empty, working.alternatives(name)))
        return [n for n in used if n in working.original.parser_rules and working.is_nullable(n)]

    def new_body(self, name: str) -> list[Rhs]:
        if name not in self.nullable:
            return self._stripped(name, self.working.alternatives(name))
        version = self.nonempty.version_of(name)
        return [(version,), ()] if version else [()]

    def fill_helpers(self) -> None:
        working, done = self.working, set[str]()
        while waiting := [name for name in working.nonempty_versions if name not in done]:
            for name in waiting:
                done.add(name)
                without_empty = self.nonempty.of_all(self._stripped(name, working.expansion(name)))
                version = working.nonempty_versions[name].name
                working.set(version, without_empty)
                if name not in working.helpers and name not in working.original.roots:
                    # It takes the place of a rule that the author wanted.
                    working.helpers[version] = working.helpers[version]._replace(stays_a_rule=True)

    def _stripped(self, rule: str, alternatives: list[Rhs]) -> list[Rhs]:
        """The alternatives with no use of a removed rule left, at any depth."""

        def in_choice(choice: list[Rhs]) -> list[Rhs]:
            if not any(self._is_removed(item) for rhs in choice for item in rhs):
                return choice
            variants = distinct(new for rhs in choice for new in self._variants(rule, rhs))
            return sorted(variants, key=lambda rhs: not rhs)

        stripped = in_every_choice(alternatives, in_choice)
        itself = self.working.nonempty_versions.get(rule, Name(rule))
        return [rhs for rhs in stripped if rhs != (itself,)] or stripped

    def _is_removed(self, item: Expression) -> bool:
        return self.working.rule_named_by(item) in self.nullable

    def _variants(self, rule: str, rhs: Rhs) -> list[Rhs]:
        """The alternative with each removed rule either nonempty or left out."""
        working = self.working
        places = [place for place, item in enumerate(rhs) if self._is_removed(item)]
        if len(places) > _MOST_LEFT_OUT and not working.original.has_options:
            cut = places[_MOST_LEFT_OUT - 1]
            rest = working.add_helper(rule, "rest", [rhs[cut:]])
            ends: list[Rhs] = [(self.nonempty.version_of(rest.name) or rest,)]
            ends += [()] * working.is_nullable(rest.name)
            return [start + end for start in self._variants(rule, rhs[:cut]) for end in ends]
        variants: list[Rhs] = [()]
        for item in rhs:
            variants = [start + part for start in variants for part in self._parts(item, rhs)]
        working.budget.spend(len(variants) * len(rhs))
        return variants

    def _parts(self, item: Expression, among: Rhs) -> list[Rhs]:
        """What may stand in place of one item of the alternative `among`."""
        name = self.working.rule_named_by(item)
        if name is None or name not in self.nullable:
            return [(item,)]
        if (version := self.nonempty.version_of(name)) is None:
            return [()]
        if self.working.original.has_options and len(among) > 1:
            return [repeated([(version,)], Repeat(version, 0, 1))]
        return [(version,), ()]
