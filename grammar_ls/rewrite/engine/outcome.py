"""A finished rewrite: orphans gone, helpers inlined or named, each new rule given its place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.inline_helpers import inline_helpers
from grammar_ls.rewrite.engine.original import Original
from grammar_ls.rewrite.engine.rhs import Rhs, choice_of, names_used, size
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Choice,
    Expression,
    Literal,
    Name,
    mapped_inside,
    walk,
)
from grammar_ls.syntax.tree import Rule

_NAMING = (AnnotationKind.LABEL, AnnotationKind.NAMED_REFERENCE, AnnotationKind.ALIAS)


class NewRule(NamedTuple):
    name: str
    body: Choice


@dataclass(frozen=True, eq=False)
class Outcome:
    """The rules that the file should have, as changes to those that it has."""

    original: Original
    changes: dict[str, Choice | None]
    """The new body of each rule that changes, or None for one that goes."""
    added: dict[str, list[NewRule]]
    """New rules, by the rule after which, or in whose place, they stand."""
    merged: frozenset[str]
    expanded: frozenset[str]
    rewritten_code: frozenset[str] = frozenset()
    typed_like: dict[str, str] = field(default_factory=dict)
    """For a new rule, the old one whose type of semantic value it has."""
    helper_names: dict[str, str] = field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return not self.changes and not self.added

    @cached_property
    def analysis(self) -> Analysis:
        """An analysis of the new rules. It has no text, so it only gives counts and verdicts."""
        tree = self.original.tree
        rules: list[Rule] = []
        for rule in tree.rules:
            is_first = rule is tree.definitions[rule.name][0]
            if rule.name not in self.changes:
                rules.append(rule)
            elif is_first and (body := self.changes[rule.name]):
                rules.append(rule.with_body(body))
            if is_first:
                rules += [Rule(name, body) for name, body in self.added.get(rule.name, ())]
        return Analysis(replace(tree, rules=tuple(rules)), self.original.analysis.start)


def in_use(working: WorkingGrammar) -> list[str]:
    """The rules and helpers that are not orphans, nearest to the roots first."""
    known = working.original.uses

    def uses(name: str) -> list[str]:
        if name not in working.changes:
            return [used for used in known[name] if used not in working.removed]
        return [n for n in names_used(working.changes[name]) if n in known or n in working.helpers]

    roots = (*working.original.roots, *sorted(working.kept))
    return reachable((name for name in roots if name not in working.removed), uses)


def written_size(working: WorkingGrammar) -> int:
    return sum(size(working.alternatives(name)) for name in in_use(working))


def finished(working: WorkingGrammar) -> Outcome:
    working, original = working.copy(), working.original
    kept = set(in_use(working))
    working.changes = {name: body for name, body in working.changes.items() if name in kept}
    inline_helpers(working)
    names = names_for_helpers(working, _helpers_as_met(working), {})

    def body(name: str) -> Choice:
        return named_body(working.alternatives(name), names)

    changes: dict[str, Choice | None] = {}
    for name in original.tree.definitions:
        if name not in kept:
            changes[name] = None
        elif name in working.merged or (
            name in working.changes and working.changes[name] != original.alternatives(name)
        ):
            changes[name] = body(name)
    added: dict[str, list[NewRule]] = {}
    for helper, name in names.items():
        added.setdefault(working.helpers[helper].owner, []).append(NewRule(name, body(helper)))
    return Outcome(
        original,
        changes,
        added,
        frozenset(working.merged),
        frozenset(working.expanded),
        frozenset(working.rewritten_code),
        {name: like for key, name in names.items() if (like := working.helpers[key].typed_like)},
        names,
    )


def named_body(alternatives: list[Rhs], names: dict[str, str]) -> Choice:
    def named(item: Expression) -> Expression:
        return Name(names[item.name]) if isinstance(item, Name) and item.name in names else item

    return mapped_inside(choice_of(alternatives), named)


def _helpers_as_met(working: WorkingGrammar) -> list[str]:
    """The helpers in the order in which a reader meets them."""

    def helpers_in(name: str) -> Iterator[str]:
        return (used for used in names_used(working.changes[name]) if used in working.helpers)

    original = working.original
    changed = sorted(
        working.changes.keys() - working.helpers.keys(), key=original.places.__getitem__
    )
    return reachable(changed, helpers_in)[len(changed) :]


def names_for_helpers(
    working: WorkingGrammar, helpers: list[str], known: dict[str, str]
) -> dict[str, str]:
    """The `known` names, and an unused one for each other helper."""
    original, names = working.original, dict(known)
    if not helpers:
        return names
    writer = original.writer
    taken = set(map(writer.name_key, chain(words_in_use(original), known.values())))
    candidates: dict[tuple[str, str], Iterator[str]] = {}
    for name in _by_family(working, [helper for helper in helpers if helper not in known]):
        helper = working.helpers[name]
        base = names.get(
            helper.base, helper.owner if helper.base in working.helpers else helper.base
        )
        joiner = original.layout.word_joiner
        if helper.stays_a_rule and len(base.rstrip("'")) > 1 and original.tree.style.separator:
            joiner = joiner or writer.word_joiner
        derived = writer.derived_names(base, helper.role, joiner)
        preferred_names = filter(writer.is_legal_name, helper.preferred_names)
        offers = chain(preferred_names, candidates.setdefault((base, helper.role), derived))
        names[name] = next(offer for offer in offers if writer.name_key(offer) not in taken)
        taken.add(writer.name_key(names[name]))
    return names


def _by_family(working: WorkingGrammar, helpers: list[str]) -> list[str]:
    """The helpers in the order `E' T T' F`: one that stays a rule is followed by its own."""
    staying = [name for name in working.helpers if working.helpers[name].stays_a_rule]
    places = {name: place for place, name in enumerate(staying)}

    def family(name: str) -> tuple[int, bool]:
        return places.get(name, places.get(working.helpers[name].base, -1)), name not in places

    return sorted(helpers, key=family)


def words_in_use(original: Original) -> Iterator[str]:
    """Every word of the file with which a new name could be confused."""
    tree = original.tree
    yield from original.table.by_name
    yield from (name.name for name in (*tree.tokens, *tree.mentions))
    for rule in original.table.rules:
        yield from rule.parameters
        for node in walk(rule.shape):
            if isinstance(node, Name):
                yield node.name
            elif isinstance(node, Literal) and node.spelling == node.text:
                yield node.text
            elif isinstance(node, Annotation) and node.kind in _NAMING:
                yield from re.findall(r"\w+", node.spelling)
