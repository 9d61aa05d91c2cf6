"""Remove a rule that takes part in no sentence, or all such rules."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite.transforms import useless


@in_a_rule
def remove_useless(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in an unreachable or unproductive rule."""
    analysis = context.snapshot.analysis
    if context.name not in analysis.unreachable and context.name not in analysis.unproductive:
        return
    names = useless.useless_rules(analysis)
    fixes = context.diagnostics_of(Code.UNREACHABLE_RULE, Code.UNPRODUCTIVE_RULE)
    if context.name in names:
        is_used = any(user != context.name for user in context.working.original.users[context.name])
        name = context.quoted_name
        title = f"Remove {name} and everything that needs it" if is_used else f"Remove {name}"
        yield from context.offer(title, partial(useless.remove_useless, rule=context.name), fixes)
    if context.name in names and len(names) > 1:
        count = len(names)
        title = "Remove both useless rules" if count == 2 else f"Remove all {count:,} useless rules"
        yield from offered(
            context.propose(title, useless.remove_useless), title, fixes, is_preferred=False
        )
