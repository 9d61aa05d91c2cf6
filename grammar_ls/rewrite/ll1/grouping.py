"""What the search for an LL(1) form has done to the grouping of operators."""

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.outcome import in_use
from grammar_ls.rewrite.engine.rhs import plain_name
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.rewrite.transforms.precedence.levels import operator_rule


def groupings(working: WorkingGrammar) -> dict[str, str | None]:
    """For each operator rule that has changed, its order in words, or None if it has lost it."""
    original, kept = WorkingGrammar(working.original.analysis), set(in_use(working))
    found: dict[str, str | None] = {}
    for name in working.original.names:
        if name not in working.changes and name in kept:
            continue
        own = working.helpers.items()
        levels = [level for level, its in own if its.owner == name and its.stays_a_rule]
        # The last level holds only operands, so nothing is lost if it is written in place.
        if levels and kept.issuperset(levels[:-1]) and (split := operator_rule(original, name)):
            found[name] = split.order(working.original.tree)
        elif has_operators(original, name):
            found[name] = None
    return found


def has_operators(working: WorkingGrammar, rule: str) -> bool:
    """Whether the rule has `E + E`, itself or in a rule that is one of its alternatives."""

    def units(name: str) -> list[str]:
        alone = (rhs[0] for rhs in working.alternatives(name) if len(rhs) == 1)
        return list(filter(None, map(working.rule_named_by, alone)))

    bodies = (rhs for name in reachable([rule], units) for rhs in working.alternatives(name))
    return any(len(rhs) > 2 and plain_name(rhs[0]) == plain_name(rhs[-1]) == rule for rhs in bodies)


def grouping_notes(working: WorkingGrammar) -> list[str]:
    return [
        f"`{name}` now has a rule for each level of operators ({order})."
        if order
        else f"The new rules for `{name}` have no precedence levels. Their trees do not show which"
        " operator binds tighter, so your code must group the operators."
        for name, order in groupings(working).items()
    ]
