"""Merge the definitions of one name."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_rule
from grammar_ls.rewrite.transforms import merge_heads as rewrite


@in_a_rule
def merge_heads(context: ActionContext) -> Iterator[Action]:
    """Offered in any definition of a name that has several."""
    count = len(context.snapshot.tree.definitions[context.name])
    if count > 1:
        transform = partial(rewrite.merge_heads, rule=context.name)
        yield from context.offer(
            f"Merge the {count} definitions of {context.quoted_name}", transform
        )
