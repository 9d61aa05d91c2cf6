"""Remove the ε-production of a rule, or all ε-productions."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.effects import is_quick_to_measure
from grammar_ls.ide.actions.site import Site, in_a_rule, offered
from grammar_ls.ide.locate import touches
from grammar_ls.rewrite import epsilon


@in_a_rule
def remove_epsilon(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule or not site.draft.is_nullable(site.name):
        return
    empty = [one.span for one in site.rule.body.alternatives if site.draft.can_be_empty(one.items)]
    if not any(touches(span, site.span[0]) for span in (site.rule.name_span, *empty)):
        return
    names = epsilon.nullable_rules(site.draft)
    if site.name in names:
        step = partial(epsilon.remove_epsilon, rule=site.name)
        yield from site.offer(f"Remove the ε-production of {site.shown}", step)
    if site.name in names and len(names) > 1:
        title = "Remove all ε-productions"
        plan = site.propose if is_quick_to_measure(site.snapshot) else site.postpone
        yield from offered(plan(title, epsilon.remove_epsilon), title)
