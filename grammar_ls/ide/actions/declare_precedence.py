"""Settle shift/reduce conflicts by precedence: in yacc's declarations, or in the comment."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.ide.actions.effects import measured, titled
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list, shortened
from grammar_ls.rewrite.engine.verification import UnsafeEditError, Verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.transforms.precedence.contests import Contest, Contests
from grammar_ls.rewrite.transforms.precedence.grouping import declare_grouping, operator_contests
from grammar_ls.rewrite.transforms.precedence.shifts import declare_shifts
from grammar_ls.syntax.writing.conflict_declarations import can_declare_precedence

LONGEST_ORDER = 160


class _Declared(NamedTuple):
    result: Verified
    note: str = ""
    is_preferred: bool = True


_Declare = Callable[[Snapshot, Contests, list[Contest]], _Declared]


@in_a_parser_rule
def declare_precedence(context: ActionContext) -> Iterator[Action]:
    """Offered on an LR conflict between operators or of a dangling else, in a yacc file."""
    if context.snapshot.tree.traits.has_declarations_section:
        yield from _meant_trees(context, "")


@in_a_parser_rule
def precedence_in_comment(context: ActionContext) -> Iterator[Action]:
    """Offered likewise in BNF and EBNF, which have no declarations of their own."""
    if not context.snapshot.tree.traits.has_declarations_section:
        yield from _meant_trees(context, ", in the `grammar-ls:` comment")


@in_a_parser_rule
def keep_shift(context: ActionContext) -> Iterator[Action]:
    """Offered on any other shift/reduce conflict. Only the author knows if the shift is right."""
    for contests, here in _contests_at(context):
        if chosen := [contest for contest in here if contest not in contests.of_dangling_else]:
            tokens = contests.grammar.words(sorted({contest.token for contest in chosen}))
            title = (
                f"Keep the shift on {quoted_list(tokens, most=3)}, and declare it with precedence"
            )
            yield from _offer(context, title, _kept_shifts, contests, chosen)


def _meant_trees(context: ActionContext, place: str) -> Iterator[Action]:
    for contests, here in _contests_at(context):
        openers = contests.of_dangling_else
        if dangling := next((contest for contest in here if contest in openers), None):
            late, early = map(quoted, contests.grammar.words([dangling.token, openers[dangling]]))
            title = f"Declare precedence that gives each {late} to the nearest {early}{place}"
            chosen = [contest for contest in openers if contest.token == dangling.token]
            yield from _offer(context, title, _nearest, contests, chosen)
        operators = set(contests.of_operators)
        if between := next((contest for contest in here if contest in operators), None):
            rule = contests.operand_of(between)
            title = f"Declare the precedence of the operators of {quoted(rule)}{place}"
            yield from _offer(context, title, _grouped, contests, operator_contests(contests, rule))


def _nearest(snapshot: Snapshot, contests: Contests, chosen: list[Contest]) -> _Declared:
    return _Declared(declare_shifts(contests, chosen, snapshot.options.reading))


def _grouped(snapshot: Snapshot, contests: Contests, chosen: list[Contest]) -> _Declared:
    found = declare_grouping(contests, chosen, snapshot.options.reading)
    notes = [shortened(found.order, LONGEST_ORDER)]
    if found.unchained:
        notes.insert(0, f"may reject more chains of {quoted_list(found.unchained, most=3)}")
    if found.endangered:
        notes.insert(0, f"may reject some sentences with {quoted_list(found.endangered, most=3)}")
    return _Declared(found.result, "; ".join(notes), not found.endangered)


def _kept_shifts(snapshot: Snapshot, contests: Contests, chosen: list[Contest]) -> _Declared:
    result = declare_shifts(contests, chosen, snapshot.options.reading)
    if set(contests.of_operators).issuperset(chosen):
        return _Declared(result, "these operators still group to the right", False)
    return _Declared(result, "a sentence that needs the reduction is still rejected", False)


def _contests_at(context: ActionContext) -> Iterator[tuple[Contests, list[Contest]]]:
    """The file's contests, and those of the selected findings. Nothing if there are none."""
    found = context.diagnostics_of(Code.LR_CONFLICT)
    if found and can_declare_precedence(context.snapshot.tree):
        contests = context.snapshot.memoized(_contests)
        if contests and (here := _contests_of(contests, *found)):
            yield contests, here


def _contests(snapshot: Snapshot) -> Contests | None:
    method = Method.SLR1 if Method.SLR1 in snapshot.targets.methods else Method.LALR1
    try:
        return Contests(snapshot.analysis, method)
    except BudgetSpentError:
        return None


def _contests_of(contests: Contests, *findings: Diagnostic) -> list[Contest]:
    subjects = (symptom.subject for found in findings for symptom in found.symptoms)
    cells = [cell for one in subjects if isinstance(one, LrConflict) for cell in one.cells]
    tokens: dict[int, int] = {}
    for cell in cells:
        for production in cell.reductions:
            tokens[production] = tokens.get(production, 0) | cell.tokens
    return [c for c in contests.all if tokens.get(c.production, 0) >> c.token & 1]


def _offer(
    context: ActionContext, title: str, declare: _Declare, contests: Contests, chosen: list[Contest]
) -> Iterator[Action]:
    snapshot, settled = context.snapshot, set(chosen)
    fixes = tuple(
        found
        for found in context.diagnostics_of(Code.LR_CONFLICT)
        if not settled.isdisjoint(_contests_of(contests, found))
    )
    # Only the action is kept, since a result holds the tables of its new text.
    known, key = snapshot.memoized(_known), (declare, title, *chosen)
    with suppress(BudgetSpentError):
        if key not in known:
            known[key] = _action(snapshot, title, partial(declare, snapshot, contests, chosen))
        yield replace(known[key], fixes=fixes)


def _action(snapshot: Snapshot, title: str, declare: Callable[[], _Declared]) -> Action:
    try:
        result, note, is_preferred = declare()
    except DeclinedError as reason:
        return Action(
            title, list, disabled=str(reason), is_unsafe=isinstance(reason, UnsafeEditError)
        )
    title = titled(title, measured(snapshot, result.analysis, prefers_lr=True), note)
    edits = result.edits
    return Action(title, edits.copy, preferred=is_preferred, known_edits=tuple(edits))


def _known(snapshot: Snapshot) -> dict[Hashable, Action]:
    return {}
