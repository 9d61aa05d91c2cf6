"""Write a rule out in place of one use of it, or of all."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule, offered
from grammar_ls.ide.locate import path_at
from grammar_ls.ide.wording import quoted
from grammar_ls.rewrite.transforms.inline import inline_everywhere, inline_use
from grammar_ls.syntax.expressions import Difference, Name


@in_a_parser_rule
def inline_rule(context: ActionContext) -> Iterator[Action]:
    """Offered on a use of another rule, and on the name of a rule that only others use."""
    working = context.working
    if context.is_on_name():
        users = working.original.users[context.name]
        if users and context.name not in users:
            transform = partial(inline_everywhere, rule=context.name)
            yield from context.offer(f"Inline {context.quoted_name} everywhere", transform)
        return
    *around, use = path_at(context.rule.body, context.span[0])
    if not isinstance(use, Name) or context.span[1] > use.span[1]:
        return
    is_in_reach = not any(isinstance(node, Name | Difference) for node in around)
    if is_in_reach and working.rule_named_by(use) not in (None, context.name):
        proposal = context.propose(
            ("inline", use.span), partial(inline_use, user=context.name, use=use)
        )
        yield from offered(proposal, f"Inline {quoted(use.name)} here")
