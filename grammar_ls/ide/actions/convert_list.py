"""Write a recursive list as a repetition, or a repetition as a recursive list."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule
from grammar_ls.rewrite.repetition import (
    has_repetition,
    is_recursive_list,
    recursion_to_repetition,
    repetition_to_recursion,
)


@in_a_rule
def convert_list(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    draft, targets = site.draft, site.snapshot.targets
    if is_recursive_list(draft, site.name):
        title = f"Turn the recursion of {site.shown} into repetition"
        step = partial(recursion_to_repetition, rule=site.name)
        yield from site.offer(title, step, note="trees will be flat lists")
    if has_repetition(draft, site.name):
        left = bool(targets.lr_methods) and Method.LL1 not in targets.methods
        side = "left" if left else "right"
        title = f"Turn the repetition in {site.shown} into recursion"
        back = partial(repetition_to_recursion, rule=site.name, on_the_left=left)
        yield from site.offer(title, back, note=f"trees will group to the {side}")
