"""Left-factor a rule, plainly or through the rules with which it begins."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.methods import Method
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, Proposal, in_a_parser_rule, offered
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.rewrite.ll1.expansion import factor_through_rules
from grammar_ls.rewrite.transforms.left_factor import factor, shares_a_prefix
from grammar_ls.rewrite.whole_file import KINDS


@in_a_parser_rule
def left_factor(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a rule with a shared prefix, or with a FIRST/FIRST conflict."""
    conflicts = context.diagnostics_of(Code.LL1_CONFLICT)
    plain = tuple(found for found in conflicts if _begin_alike(context, found))
    if shares_a_prefix(context.working, context.name):
        yield from offered(plain_factoring(context), f"Left-factor {context.quoted_name}", plain)
    if _has_first_first_conflict(context):
        proposal = context.propose(
            ("through", context.name), partial(factor_through_rules, rule=context.name)
        )
        title = f"Left-factor {context.quoted_name} through the rules that it begins with"
        fixes = tuple(found for found in conflicts if found not in plain)
        left = KINDS["ll1"].faulty(proposal.result.analysis) if proposal.result else []
        is_enough = all(
            name != context.name and name in context.snapshot.tree.definitions for name in left
        )
        if not proposal.effect or proposal.effect.after <= proposal.effect.before:
            yield from offered(proposal, title, fixes, is_preferred=is_enough)


def plain_factoring(context: ActionContext) -> Proposal:
    return context.propose(("factor", context.name), partial(factor, rule=context.name))


def _begin_alike(context: ActionContext, diagnostic: Diagnostic) -> bool:
    if not isinstance(diagnostic.subject, Ll1Conflict):
        return False
    sources = context.snapshot.analysis.top_down.sources
    starts = [sources[production].items[:1] for production in diagnostic.subject.productions]
    return len(set(starts)) < len(starts)


def _has_first_first_conflict(context: ActionContext) -> bool:
    """Whether the rule has one that matters: without the target LL(1), nearly all have one."""
    analysis = context.snapshot.analysis
    return Method.LL1 in context.snapshot.targets.methods and any(
        len(conflict.by_first) > 1
        and analysis.top_down.sources[conflict.productions[0]].rule.name == context.name
        for conflict in analysis.ll1_conflicts
    )
