"""Merge the definitions of one name."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule
from grammar_ls.rewrite import merge_heads as rewrite


@in_a_rule
def merge_heads(site: Site) -> Iterator[Action]:
    count = len(site.snapshot.tree.definitions[site.name])
    if count > 1:
        step = partial(rewrite.merge_heads, rule=site.name)
        yield from site.offer(f"Merge the {count} definitions of {site.shown}", step)
