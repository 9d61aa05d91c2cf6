"""Compares what two versions of some rules derive, one length of sentence after another.

A rule that the rewrite neither changed nor looked into counts as one terminal. That leaves a small
alphabet even in a huge grammar, and rules that agree in that form agree with it spelled out too.
"""

from collections.abc import Collection, Hashable
from contextlib import suppress

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.parsing.equivalence.by_length import SentencesByLength
from grammar_ls.regular.expressions.rule_terms import Rules
from grammar_ls.regular.expressions.terms import (
    EPSILON,
    Loop,
    RuleCall,
    Term,
    in_sequence,
    letter,
    one_of,
)
from grammar_ls.syntax.expressions import Annotation, Choice, Literal, Name, Node, Repeat, Sequence

_STEPS, _STEPS_PER_NODE = 30_000, 40


def differing_rule(
    old: RuleTable, new: RuleTable, compared: Collection[str], expanded: Collection[str]
) -> str | None:
    """A rule among `compared` that has a short sentence in only one version."""
    versions = _Versions((old, new), expanded)
    roots = [RuleCall(f"{side}{name}") for name in compared for side in (0, 1)]
    versions.reached(root.rule for root in roots)
    budget = Budget(_STEPS + _STEPS_PER_NODE * versions.size, "comparing the languages")
    with suppress(BudgetSpentError):
        for sets in SentencesByLength(roots, versions, budget):
            for name, before, after in zip(compared, sets[::2], sets[1::2], strict=True):
                if before != after:
                    return name
    return None


class _Versions(Rules):
    """The rules of both versions. A name has its version, 0 or 1, in front: `0expr`, `1expr`."""

    def __init__(self, tables: tuple[RuleTable, RuleTable], expanded: Collection[str]) -> None:
        super().__init__()
        self.size = 0
        self._tables = tables
        self._expanded = expanded
        self._letters: dict[Hashable, int] = {}
        self._bodies: dict[str, Term] = {}

    def body(self, name: str) -> Term:
        if name not in self._bodies:
            side = int(name[0])
            rules = self._tables[side].by_name[name[1:]]
            self._bodies[name] = one_of([self._term(rule.shape, side) for rule in rules])
        return self._bodies[name]

    def _term(self, node: Node, side: int) -> Term:
        self.size += 1
        table = self._tables[side]
        match node:
            case Sequence():
                return in_sequence([self._term(item, side) for item in node.items])
            case Choice():
                return one_of([self._term(one, side) for one in node.alternatives])
            case Repeat():
                return Loop(self._term(node.item, side), node.least, node.most)
            case Annotation():
                return EPSILON
            case Literal() if table.tree.traits.strings_are_characters:
                any_case = node.ignores_case
                text = node.text.lower() if any_case else node.text
                return in_sequence([self._letter((c, any_case and c != c.upper())) for c in text])
            case Literal():
                return self._letter((node, table.tree.aliases.get(node.spelling)))
            case Name(arguments=()) if node.name in self._expanded and node.name in table.by_name:
                return RuleCall(f"{side}{node.name}")
        return self._letter(node)

    def _letter(self, key: Hashable) -> Term:
        return letter(self._letters.setdefault(key, len(self._letters)))
