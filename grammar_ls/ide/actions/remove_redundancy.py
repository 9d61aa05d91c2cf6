"""Remove a duplicate alternative, or the emptiness of what is repeated."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite.redundancy import remove_duplicates, repeat_only_nonempty


@in_a_rule
def remove_redundancy(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    if fixes := site.found(Code.DUPLICATE_ALTERNATIVE):
        step = partial(remove_duplicates, rule=site.name)
        yield from site.offer(f"Remove the duplicate alternatives of {site.shown}", step, fixes)
    if fixes := site.found(Code.NULLABLE_REPETITION):
        step = partial(repeat_only_nonempty, rule=site.name)
        yield from site.offer(f"Repeat only what is not empty in {site.shown}", step, fixes)
