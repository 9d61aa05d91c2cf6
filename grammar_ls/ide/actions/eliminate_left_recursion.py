"""Eliminate the left recursion of a rule, or for ANTLR make it direct."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Proposal, Site, in_a_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.rewrite.kinds import MAKE_DIRECT
from grammar_ls.rewrite.left_recursion import eliminate_at
from grammar_ls.syntax.tree import Notation


@in_a_rule
def eliminate_left_recursion(site: Site) -> Iterator[Action]:
    analysis = site.snapshot.analysis
    if not any(site.name in recursion.rules for recursion in analysis.left_recursions):
        return
    fixes = site.found(Code.LEFT_RECURSION, Code.CYCLE)
    is_antlr = site.snapshot.targets.tool is Notation.ANTLR
    if is_antlr and not site.rule.lexical and site.name in MAKE_DIRECT.faulty(analysis):
        step = partial(eliminate_at, rule=site.name, keeps_direct=True)
        title = f"Make the left recursion of {site.shown} direct"
        yield from site.offer(title, step, fixes, "earlier alternatives will bind tighter")
    title = f"Eliminate left recursion in {site.shown}"
    note = "" if site.rule.lexical else "trees will no longer group to the left"
    yield from offered(elimination(site), title, fixes, note)


def elimination(site: Site) -> Proposal:
    return site.propose(("eliminate", site.name), partial(eliminate_at, rule=site.name))
