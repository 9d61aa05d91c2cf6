"""The places where a rule is named."""

from typing import NamedTuple

from grammar_ls.rewrite.engine.outcome import in_use
from grammar_ls.rewrite.engine.rhs import nodes_in
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.expressions import Expression, Name


class Use(NamedTuple):
    rule: str
    alternative: int
    """An index into the rule's alternatives in the working grammar."""
    item: Expression
    """That very node of the alternative. It may lie inside a group."""


def uses_of(working: WorkingGrammar, name: str) -> list[Use]:
    """The uses in the rules and helpers that are not orphans."""
    users = dict.fromkeys([*working.original.users.get(name, ()), *working.changes])
    if working.changes:
        users = dict.fromkeys(user for user in in_use(working) if user in users)
    return [use for user in users for use in uses_in(working, user, name)]


def uses_in(working: WorkingGrammar, user: str, name: str) -> list[Use]:
    return [
        Use(user, number, node)
        for number, rhs in enumerate(working.alternatives(user))
        for node in nodes_in([rhs])
        if type(node) is Name and node.name == name and not node.arguments
    ]
