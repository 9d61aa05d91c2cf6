"""Which rule is the start symbol."""

from typing import NamedTuple

from grammar_ls.base.graphs import propagate, reachable
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.slips import Slips


class StartSymbol(NamedTuple):
    name: str | None
    """None when there are no rules."""
    passed_over: str | None = None
    """The first rule, when another was taken because it reaches far more."""


def choose_start(
    table: RuleTable, requested: str | None = None, slips: Slips | None = None
) -> StartSymbol:
    """The requested rule, else the declared one, else the first unless another reaches far more.

    A name that has no rule is ignored here, and reported elsewhere.
    """
    tree = table.tree
    for name in (requested, tree.start and tree.start.name):
        if name in table.by_name:
            return StartSymbol(name)
    names = list(table.by_name)
    candidates = [
        place
        for place, name in enumerate(tree.definitions)
        if name not in table.lexical and not table.by_name[name][0].parameters
    ]
    if not candidates:
        return StartSymbol(next(iter(tree.definitions), None))
    first = candidates[0]
    if tree.traits.first_rule_starts:
        return StartSymbol(names[first])
    counted = set(candidates)
    if 2 * len(counted.intersection(reachable([first], table.uses.__getitem__))) >= len(counted):
        return StartSymbol(names[first])
    # One misspelt name can cut the first rule off from all the others.
    uses = (slips or Slips(table)).mended_uses
    reach = propagate(uses, [(place in counted) << place for place in range(len(names))])
    widest = max(candidates, key=lambda place: reach[place].bit_count())
    if 2 * reach[first].bit_count() >= reach[widest].bit_count():
        return StartSymbol(names[first])
    return StartSymbol(names[widest], passed_over=names[first])
