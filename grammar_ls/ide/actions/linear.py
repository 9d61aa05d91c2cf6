"""Turn a left-linear grammar into a right-linear one, or back."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.rewrite.transforms.linear import can_flip_linearity, flip_linearity


@in_a_parser_rule
def flip_linear_grammar(context: ActionContext) -> Iterator[Action]:
    """Offered on the name of a rule that is linear on one side, with all that it uses."""
    # Every plain list is linear, so in the body of a rule this would crowd the real fixes.
    if not context.is_on_name():
        return
    for from_left, title, note in (
        (True, f"Make {context.quoted_name} right-linear", "trees will group to the right"),
        (False, f"Make {context.quoted_name} left-linear", "trees will group to the left"),
    ):
        if can_flip_linearity(context.working, context.name, from_left):
            transform = partial(flip_linearity, rule=context.name, from_left=from_left)
            yield from context.offer(title, transform, note=note)
