"""Removes unit productions: alternatives that are nothing but the name of a rule."""

from grammar_ls.rewrite.engine.rhs import Rhs, distinct
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar


def unit_target(working: WorkingGrammar, rhs: Rhs) -> str | None:
    """The rule that the alternative names, if it is a unit production."""
    name = working.rule_named_by(rhs[0]) if len(rhs) == 1 else None
    return None if name is None or working.original.names_a_terminal(name) else name


def has_units(working: WorkingGrammar, rule: str) -> bool:
    return any(unit_target(working, rhs) for rhs in working.alternatives(rule))


def remove_units(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Replaces each unit production of the rule by the alternatives that it leads to.

    Example, with `rule="S"`:
        S → A | x
        A → B | y
        B → z
    becomes
        S → z | y | x
    """
    found: list[Rhs] = []
    seen, pending = {rule}, working.alternatives(rule)[::-1]
    while pending:
        working.budget.spend()
        rhs = pending.pop()
        if (target := unit_target(working, rhs)) is None:
            found.append(rhs)
        elif target not in seen:
            seen.add(target)
            pending += working.expansion(target)[::-1]
    if not found:
        raise DeclinedError(f"`{rule}` derives no sentence, because it has only unit productions.")
    working.set(rule, distinct(found))
    return working
