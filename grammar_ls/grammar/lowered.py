"""What the lowering of one version of a file leaves for the next.

A reader that re-reads only what changed gives the other rules the very same `shape`. Their
productions can then be taken over, so long as every symbol keeps its number and its meaning.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from grammar_ls.grammar.alphabet import Alphabet
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.syntax.expressions import Choice, Node

ProvisionalId = int
"""A symbol until the terminals are counted: nonterminals go from 0 up, and terminal t is ~t."""


class PlainRule(NamedTuple):
    """A rule with one production for each alternative, in the builder's numbers."""

    shape: Choice
    bodies: list[list[ProvisionalId]]
    items: list[tuple[Node, ...]]


@dataclass(frozen=True)
class Lowered:
    """The symbol numbers and plain rules of one lowering."""

    table: RuleTable
    alphabet: Alphabet
    symbols: dict[str, ProvisionalId]
    """Of rules and of named terminals."""
    plain_rules: dict[int, PlainRule]
    """By the identity of their shapes."""

    def serves(self, table: RuleTable) -> bool:
        """Whether these numbers and productions still hold for a later version of the file."""
        old, new = self.table.tree, table.tree
        names = list(table.by_name)
        kept, added = names[: len(self.table.by_name)], names[len(self.table.by_name) :]
        return (
            any(id(rule.shape) in self.plain_rules for rule in table.rules)
            and kept == list(self.table.by_name)
            and not any(name in self.symbols for name in added)
            and not (table.lexical or self.table.lexical)
            # One token with two spellings is shown by the first, which an edit may change.
            and not self.alphabet.has_synonyms
            and not self.alphabet.end_marker
            and (old.aliases, old.end_tokens) == (new.aliases, new.end_tokens)
        )
