"""Remove the unit productions of a rule."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule
from grammar_ls.ide.locate import touches
from grammar_ls.rewrite import unit


@in_a_rule
def remove_units(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    draft = site.draft
    units = [one.span for one in site.rule.body.alternatives if unit.unit_target(draft, one.items)]
    if units and any(touches(span, site.span[0]) for span in (site.rule.name_span, *units)):
        step = partial(unit.remove_units, rule=site.name)
        yield from site.offer(f"Remove the unit productions of {site.shown}", step)
