"""Eliminate the left recursion of a rule, or for ANTLR make it direct."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, Proposal, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.wording import quoted_list
from grammar_ls.rewrite.transforms.left_recursion.elimination import eliminate_at
from grammar_ls.rewrite.transforms.left_recursion.in_order import eliminate_in_order
from grammar_ls.rewrite.whole_file import MAKE_DIRECT

_NEW_TREES = "same language; trees will no longer group to the left"
_LARGEST_TRIED = 20
"""Rules in a grammar for which the books' form is worked out before it is chosen."""


@in_a_rule
def eliminate_left_recursion(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a left-recursive rule, whether or not that is a fault for the target."""
    analysis = context.snapshot.analysis
    recursion = next((r for r in analysis.left_recursions if context.name in r.rules), None)
    if recursion is None:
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
    note = "" if context.rule.lexical else _NEW_TREES
    yield from offered(elimination(context), title, fixes, note)
    if context.is_parser_rule and not may_stay_direct and not elimination(context).declined:
        yield from _as_the_book(context, set(recursion.rules), fixes)


def _as_the_book(
    context: ActionContext, members: set[str], fixes: tuple[Diagnostic, ...]
) -> Iterator[Action]:
    """The books' algorithm on the rules that are recursive together, in the order of the file."""
    original = context.working.original
    order = [name for name in original.names if name in members]
    # For one rule, the shortest form is the book's, unless it has a repetition.
    if len(order) == 1 and not original.has_loops:
        return
    propose = context.propose if len(original.names) <= _LARGEST_TRIED else context.postpone
    proposal = propose(("in order", *order), partial(eliminate_in_order, order=order))
    how = f"in the order {quoted_list(order)}" if len(order) > 1 else "with a new rule"
    title = f"Remove left recursion as the textbook does, {how}"
    yield from offered(proposal, title, fixes, _NEW_TREES, is_preferred=False)


def elimination(context: ActionContext) -> Proposal:
    return context.propose(("eliminate", context.name), partial(eliminate_at, rule=context.name))
