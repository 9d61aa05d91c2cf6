"""Remove the ε-production of a rule, or all ε-productions."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule, offered
from grammar_ls.ide.actions.effects import is_quick_to_measure
from grammar_ls.rewrite.transforms import epsilon


@in_a_parser_rule
def remove_epsilon(context: ActionContext) -> Iterator[Action]:
    """Offered on the name of a nullable rule, and on its nullable alternatives."""
    if not context.working.is_nullable(context.name):
        return
    empty = [
        one.span
        for one in context.rule.body.alternatives
        if context.working.can_be_empty(one.items)
    ]
    if not context.is_on_name(*empty):
        return
    names = epsilon.nullable_rules(context.working)
    if context.name in names:
        transform = partial(epsilon.remove_epsilon, rule=context.name)
        yield from context.offer(f"Remove the ε-production of {context.quoted_name}", transform)
    if context.name in names and len(names) > 1:
        title = "Remove all ε-productions"
        plan = context.propose if is_quick_to_measure(context.snapshot) else context.postpone
        yield from offered(plan(title, epsilon.remove_epsilon), title)
