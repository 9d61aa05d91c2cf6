"""Write a recursive list as a repetition, or a repetition as a recursive list."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.rewrite.transforms.repetition import (
    has_repetition,
    is_recursive_list,
    recursion_to_repetition,
    repetition_to_recursion,
)


@in_a_parser_rule
def convert_list(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a rule that is a recursive list, or that has a repetition."""
    working, targets = context.working, context.snapshot.targets
    if is_recursive_list(working, context.name):
        title = f"Turn the recursion of {context.quoted_name} into repetition"
        transform = partial(recursion_to_repetition, rule=context.name)
        yield from context.offer(title, transform, note="trees will be flat lists")
    if has_repetition(working, context.name):
        left = bool(targets.lr_methods) and Method.LL1 not in targets.methods
        note = "trees will group to the left" if left else "trees will group to the right"
        title = f"Turn the repetition in {context.quoted_name} into recursion"
        back = partial(repetition_to_recursion, rule=context.name, on_the_left=left)
        yield from context.offer(title, back, note=note)
