"""Search for an LL(1) form of a rule, or of the whole file."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, Proposal, in_a_parser_rule, offered
from grammar_ls.ide.actions.effects import is_quick_to_measure
from grammar_ls.ide.actions.eliminate_left_recursion import elimination
from grammar_ls.ide.actions.left_factor import plain_factoring
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted_list
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.ll1 import search
from grammar_ls.rewrite.ll1.grouping import groupings, has_operators
from grammar_ls.rewrite.whole_file import KINDS

_CODES = (Code.LL1_CONFLICT, Code.LEFT_RECURSION)
_STEPS = 600_000
_QUICK_STEPS = 12_000
"""What a search may spend while actions are listed. A longer one waits until it is chosen."""


@in_a_parser_rule
def make_ll1(context: ActionContext) -> Iterator[Action]:
    """Offered anywhere in a rule that is not LL(1), if that is a target of the file."""
    snapshot = context.snapshot
    if Method.LL1 not in snapshot.targets.methods:
        return
    faulty = set(KINDS["ll1"].faulty(snapshot.analysis))
    fixes = context.diagnostics_of(*_CODES)
    if context.name not in faulty or (snapshot.targets.tool and not fixes):
        return
    own = _proposal(context, context.name)
    if not own.declined or own.declined not in _reasons_of_simpler_fixes(context):
        yield from _offered(context, own, context.name)
    if len(faulty) > 1 and fixes and is_quick_to_measure(snapshot):
        whole = _proposal(context, None)
        if not (whole.declined and own.declined):
            yield from _offered(context, whole, None)


def _reasons_of_simpler_fixes(context: ActionContext) -> tuple[str, str]:
    return plain_factoring(context).declined, elimination(context).declined


def _offered(context: ActionContext, proposal: Proposal, rule: str | None) -> Iterator[Action]:
    """The action for a search. One that has not run may find nothing, so it is not preferred."""
    title = f"Make {context.quoted_name} LL(1)" if rule else "Make the whole grammar LL(1)"
    note = _note(context, proposal, rule)
    return offered(
        proposal, title, context.diagnostics_of(*_CODES), note, proposal.result is not None
    )


def _proposal(context: ActionContext, rule: str | None) -> Proposal:
    if is_quick_to_measure(context.snapshot):
        quick = context.propose(("quick ll1", rule), partial(_quick_search, context.snapshot, rule))
        if quick.result or quick.changes_nothing or quick.declined not in ("", search.WORK_LIMIT):
            return quick
    return context.postpone(("ll1", rule), partial(_searched, rule=rule, is_quick=False))


def _quick_search(snapshot: Snapshot, rule: str | None, working: WorkingGrammar) -> WorkingGrammar:
    result = snapshot.memoized(_found)[rule] = _searched(working, rule, is_quick=True)
    return result


def _found(snapshot: Snapshot) -> dict[str | None, WorkingGrammar]:
    """What the quick searches have reached, for their titles."""
    return {}


def _searched(working: WorkingGrammar, rule: str | None, is_quick: bool) -> WorkingGrammar:
    result, reasons = search.make_ll1(working, rule, _QUICK_STEPS if is_quick else _STEPS)
    if is_quick and search.WORK_LIMIT in reasons:
        raise DeclinedError(search.WORK_LIMIT)
    if not result.changes:
        raise DeclinedError(
            reasons[0]
            if reasons
            else "Inlining and left factoring were tried, but they did not give fewer conflicts."
        )
    return result


def _note(context: ActionContext, proposal: Proposal, rule: str | None) -> str:
    if proposal.result is None:
        note, working = (
            "some conflicts may remain; same language; trees will change shape",
            context.working,
        )
        if any(
            has_operators(working, name) for name in ([rule] if rule else working.original.names)
        ):
            return f"{note}; operators may get no precedence"
        return note
    analysis, old = proposal.result.analysis, context.snapshot.tree.definitions
    faulty = KINDS["ll1"].faulty(analysis)
    left = [name for name in faulty if rule in (None, name) or name not in old]
    note = (
        f"conflicts remain in {quoted_list(left, most=3)}"
        if left
        else "same language; trees will change shape"
    )
    orders = groupings(context.snapshot.memoized(_found)[rule])
    if flat := [name for name, order in orders.items() if order is None]:
        return f"{note}; operators of {quoted_list(flat, most=3)} get no precedence"
    return note
