"""Remove the unit productions of a rule."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.rewrite.transforms import unit


@in_a_parser_rule
def remove_units(context: ActionContext) -> Iterator[Action]:
    """Offered on a unit production, and on the name of its rule."""
    working = context.working
    units = [
        one.span for one in context.rule.body.alternatives if unit.unit_target(working, one.items)
    ]
    if units and context.is_on_name(*units):
        transform = partial(unit.remove_units, rule=context.name)
        yield from context.offer(f"Remove the unit productions of {context.quoted_name}", transform)
