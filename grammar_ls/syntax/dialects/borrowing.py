"""Rules that a file uses and does not define: built-in ones, and those of files beside it."""

from __future__ import annotations

from collections.abc import Iterable

from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.expressions import names_in
from grammar_ls.syntax.tree import Rule


def needed(library: Iterable[Rule], rules: Iterable[Rule]) -> tuple[Rule, ...]:
    """The rules of the library that `rules` reach and do not define."""
    rules = tuple(rules)
    defined = {rule.name for rule in rules}
    offered = [rule for rule in library if rule.name not in defined]
    uses: dict[str, list[str]] = {}
    for rule in offered:
        uses.setdefault(rule.name, []).extend(name.name for name in names_in(rule.shape))
    roots = (name.name for rule in rules for name in names_in(rule.shape))
    reached = set(reachable(roots, lambda name: uses.get(name, ())))
    return tuple(rule for rule in offered if rule.name in reached)
