"""Write a rule out in place of one use of it, or of all."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule, offered
from grammar_ls.ide.locate import path_at, touches
from grammar_ls.ide.wording import quoted
from grammar_ls.rewrite.inline import inline_everywhere, inline_use
from grammar_ls.syntax.expressions import Difference, Name


@in_a_rule
def inline_rule(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    draft = site.draft
    if touches(site.rule.name_span, site.span[0]):
        users = draft.original.users[site.name]
        if users and site.name not in users:
            step = partial(inline_everywhere, rule=site.name)
            yield from site.offer(f"Inline {site.shown} everywhere", step)
        return
    *around, use = path_at(site.rule.body, site.span[0])
    if not isinstance(use, Name) or site.span[1] > use.span[1]:
        return
    is_in_reach = not any(isinstance(node, Name | Difference) for node in around)
    if is_in_reach and draft.rule_named_by(use) not in (None, site.name):
        proposal = site.propose(("inline", use.span), partial(inline_use, user=site.name, use=use))
        yield from offered(proposal, f"Inline {quoted(use.name)} here")
