"""Left-factor a rule, plainly or through the rules with which it begins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.methods import Method
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Proposal, Site, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.rewrite.kinds import KINDS
from grammar_ls.rewrite.left_factor import factor, shares_a_prefix
from grammar_ls.rewrite.ll1.opening import factor_through_rules


@in_a_rule
def left_factor(site: Site) -> Iterator[Action]:
    if not site.is_parser_rule:
        return
    conflicts = site.found(Code.LL1_CONFLICT)
    plain = tuple(found for found in conflicts if _begin_alike(site, found))
    if shares_a_prefix(site.draft, site.name):
        yield from offered(plain_factoring(site), f"Left-factor {site.shown}", plain)
    if _has_rivals(site):
        proposal = site.propose(
            ("through", site.name), partial(factor_through_rules, rule=site.name)
        )
        title = f"Left-factor {site.shown} through the rules that it begins with"
        fixes = tuple(found for found in conflicts if found not in plain)
        left = KINDS["ll1"].faulty(proposal.result.analysis) if proposal.result else []
        is_enough = all(
            name != site.name and name in site.snapshot.tree.definitions for name in left
        )
        if not proposal.effect or proposal.effect.after <= proposal.effect.before:
            yield from offered(proposal, title, fixes, is_preferred=is_enough)


def plain_factoring(site: Site) -> Proposal:
    return site.propose(("factor", site.name), partial(factor, rule=site.name))


def _begin_alike(site: Site, diagnostic: Diagnostic) -> bool:
    if not isinstance(diagnostic.subject, Ll1Conflict):
        return False
    sources = site.snapshot.analysis.top_down.sources
    starts = [sources[production][2][:1] for production in diagnostic.subject.productions]
    return len(set(starts)) < len(starts)


def _has_rivals(site: Site) -> bool:
    """In a file that is not meant to be LL(1), nearly every rule has, and nobody minds."""
    analysis = site.snapshot.analysis
    return Method.LL1 in site.snapshot.targets.methods and any(
        len(conflict.by_first) > 1
        and analysis.top_down.sources[conflict.productions[0]][0].name == site.name
        for conflict in analysis.ll1_conflicts
    )
