"""Gives a rule that is defined in several places one head."""

from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar


def merge_heads(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Marks the rule's definitions to be written as one.

    Example, with `rule="S"`:
        S → a
        S → b
    becomes
        S → a | b
    """
    if obstacle := working.original.obstacle_to_changing(rule):
        raise DeclinedError(obstacle)
    if len(working.original.tree.definitions[rule]) > 1:
        working.merged.add(rule)
    return working
