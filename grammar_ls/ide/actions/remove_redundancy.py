"""Remove a duplicate alternative, or the emptiness of what is repeated."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite.transforms.redundancy import remove_duplicates, repeat_only_nonempty


@in_a_parser_rule
def remove_redundancy(context: ActionContext) -> Iterator[Action]:
    """Offered on a `duplicate-alternative` or a `nullable-repetition` diagnostic."""
    if fixes := context.diagnostics_of(Code.DUPLICATE_ALTERNATIVE):
        transform = partial(remove_duplicates, rule=context.name)
        yield from context.offer(
            f"Remove the duplicate alternatives of {context.quoted_name}", transform, fixes
        )
    if fixes := context.diagnostics_of(Code.NULLABLE_REPETITION):
        transform = partial(repeat_only_nonempty, rule=context.name)
        yield from context.offer(
            f"Repeat only what is not empty in {context.quoted_name}", transform, fixes
        )
