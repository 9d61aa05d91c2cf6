"""Rewrite an if statement so that each else goes with the nearest if."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.wording import quoted
from grammar_ls.rewrite.transforms import dangling_else
from grammar_ls.syntax.excerpts import excerpt


@in_a_parser_rule
def resolve_dangling_else(context: ActionContext) -> Iterator[Action]:
    """Offered in the rule of an `if` with an optional `else`, and in a rule for that `else`."""
    if found := dangling_else.dangling_else_in(context.working, context.name):
        transform = partial(dangling_else.resolve_dangling_else, rule=found.rule)
        late, early = (excerpt(w, context.snapshot.tree) for w in (found.keyword, found.short[0]))
        title = f"Give each {quoted(late)} to the nearest {quoted(early)}"
        note = f"splits {quoted(found.statement)} into matched and open statements"
        yield from context.offer(
            title, transform, context.diagnostics_of(Code.LR_CONFLICT), note, counts_lr=True
        )
