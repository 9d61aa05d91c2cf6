"""Remove a rule that takes part in no sentence, or all such rules."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite import useless


@in_a_rule
def remove_useless(site: Site) -> Iterator[Action]:
    analysis = site.snapshot.analysis
    if site.name not in analysis.unreachable and site.name not in analysis.unproductive:
        return
    names = useless.useless_rules(analysis)
    fixes = site.found(Code.UNREACHABLE_RULE, Code.UNPRODUCTIVE_RULE)
    if site.name in names:
        is_used = any(user != site.name for user in site.draft.original.users[site.name])
        title = f"Remove {site.shown}{' and all that needs it' * is_used}"
        yield from site.offer(title, partial(useless.remove_useless, rule=site.name), fixes)
    if site.name in names and len(names) > 1:
        how_many = "both" if len(names) == 2 else f"all {len(names):,}"
        title = f"Remove {how_many} useless rules"
        yield from offered(site.propose(title, useless.remove_useless), title, fixes, "", False)
