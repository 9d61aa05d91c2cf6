"""Eliminate the left recursion of a rule, or for ANTLR make it direct."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, Proposal, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite.transforms.left_recursion.elimination import eliminate_at
from grammar_ls.rewrite.whole_file import MAKE_DIRECT


@in_a_rule
def eliminate_left_recursion(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a left-recursive rule, whether or not that is a fault for the target."""
    analysis = context.snapshot.analysis
    if not any(context.name in recursion.rules for recursion in analysis.left_recursions):
        return
    fixes = context.diagnostics_of(Code.LEFT_RECURSION, Code.CYCLE)
    may_stay_direct = (
        context.snapshot.targets.allows_direct_left_recursion and not context.rule.lexical
    )
    if may_stay_direct and context.name in MAKE_DIRECT.faulty(analysis):
        transform = partial(eliminate_at, rule=context.name, keeps_direct=True)
        title = f"Make the left recursion of {context.quoted_name} direct"
        yield from context.offer(
            title, transform, fixes, "earlier alternatives will have higher precedence"
        )
    title = f"Eliminate left recursion in {context.quoted_name}"
    note = "" if context.rule.lexical else "same language; trees will no longer group to the left"
    yield from offered(elimination(context), title, fixes, note)


def elimination(context: ActionContext) -> Proposal:
    return context.propose(("eliminate", context.name), partial(eliminate_at, rule=context.name))
