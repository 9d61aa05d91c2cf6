"""Split an ambiguous operator rule into levels of precedence."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.ide.actions.declare_precedence import LONGEST_ORDER
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.wording import shortened
from grammar_ls.rewrite.transforms.precedence.levels import operator_rule, split_into_levels


@in_a_parser_rule
def split_precedence(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a rule with an alternative like `E + E`."""
    found = operator_rule(context.working, context.name)
    if found is None:
        return
    transform = partial(split_into_levels, rule=context.name)
    title = f"Split {context.quoted_name} into precedence levels"
    fixes = context.diagnostics_of(Code.LR_CONFLICT)
    order = shortened(found.order(context.snapshot.tree), LONGEST_ORDER)
    yield from context.offer(title, transform, fixes, order, counts_lr=True)
