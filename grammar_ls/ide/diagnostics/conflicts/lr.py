"""Shift/reduce and reduce/reduce conflicts, on the alternative to be reduced."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.analysis.lr.conflicts import LrConflict, shifted_items
from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import lowest, members
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import Grammar, HelperKind, ProductionId
from grammar_ls.ide.caveats import doubt
from grammar_ls.ide.diagnostics import places
from grammar_ls.ide.diagnostics.conflicts.causes import merged_conflicts
from grammar_ls.ide.diagnostics.conflicts.choices import (
    WRITTEN_TWICE,
    are_duplicates,
    bottom_up_choice,
    choice_lines,
)
from grammar_ls.ide.diagnostics.conflicts.expectations import excuse_if_expected, unmet_expectations
from grammar_ls.ide.diagnostics.conflicts.nestings import (
    continuation_of,
    nesting_problem,
    origin_lines,
)
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.diagnostics.grouping import grouped
from grammar_ls.ide.diagnostics.limits import spent_budget
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list, shortened, tokens_text
from grammar_ls.syntax.expressions import Span

_MOST_RELATED = 10
_NEVER_ENTERED = "This is harmless: precedence keeps the parser from ever getting here."
_OTHER_START = (
    "It needs another %start symbol. For an example and fixes, choose that one with `start=`."
)
_REST_APART = "The alternative has too many optional parts to list, so its end is shown apart."

_MAY_END = "the parser cannot tell whether {rule} ends before {tokens} (shift/reduce)"
_MAY_BE_EMPTY = (
    "the parser cannot tell whether an empty {rule} stands before {tokens} (shift/reduce)"
)
_PART_MAY_END = (
    "the parser cannot tell whether a repeated part begins or ends before {tokens} (shift/reduce)"
)
_WHICH_RULE = "the parser cannot tell whether the text before {tokens} is {rules} (reduce/reduce)"
_WHICH_WAY = "the text before {tokens} can match {rule} in more than one way (reduce/reduce)"
_ACTION_TOO_EARLY = (
    "a mid-rule action must run before {tokens}, but the parser does not know yet which"
    " alternative it is in ({kind})"
)


class _Shift(NamedTuple):
    production: ProductionId
    dot: int


def lr_conflicts(snapshot: Snapshot) -> Iterator[Diagnostic]:
    found = list(_from_one_start(snapshot))
    yield from found
    if snapshot.targets.lr_methods:
        with suppress(BudgetSpentError):
            yield from unmet_expectations(snapshot)
        yield from _from_other_starts(snapshot, {finding.span for finding in found})


def conflicts_near_edit(snapshot: Snapshot) -> list[Diagnostic]:
    """Shift/reduce conflicts of a small part of the grammar, which the whole then has too."""
    targets, tree = snapshot.targets.lr_methods, snapshot.tree
    # What the file expects, and the states that LR(0) and SLR(1) name, need the whole table.
    if {Method.LALR1, Method.LR1}.isdisjoint(targets) or tree.expected_shift_reduce:
        return []
    if not (part := snapshot.analysis.near_edit()):
        return []
    view = snapshot.with_analysis(part)
    conflicts = (c for c in part.lr_conflicts(Method.LALR1) if _is_shown(part.bottom_up, c))
    found = [_finding(view, c, targets[-1], "") for c in conflicts if c.shifted_items]
    return grouped(view, found, (merged_conflicts,))


def _from_other_starts(snapshot: Snapshot, taken: set[Span]) -> Iterator[Diagnostic]:
    """They are in another automaton than examples and fixes use, so they have no subject."""
    if (analysis := snapshot.analysis.from_every_start) is snapshot.analysis:
        return
    joined = snapshot.with_analysis(analysis)
    others = [finding for finding in _from_one_start(joined) if finding.span not in taken]
    for finding in grouped(joined, others, (merged_conflicts,)):
        yield replace(finding.for_display(), message=f"{finding.message}\n{_OTHER_START}")


def _from_one_start(snapshot: Snapshot) -> Iterator[Diagnostic]:
    analysis = snapshot.analysis
    reported: set[Hashable] = set()
    # A conflict is named for the strongest method that has it.
    for target in reversed(snapshot.targets.lr_methods):
        try:
            conflicts = analysis.lr_conflicts(target)
            table = analysis.lr.table(analysis.deciding_method(target))
            entered = analysis.lr.entered(table, table.conflicting_states)
        except BudgetSpentError as spent:
            yield spent_budget(snapshot, spent, f"Some {target.label} conflicts may be missing.")
            yield from _certain_in_lr1(snapshot) if target is Method.LR1 else ()
            continue
        alive = set(entered)
        for conflict in conflicts:
            cause = (conflict.reductions, conflict.shifted_items)
            if cause not in reported and _is_shown(analysis.bottom_up, conflict):
                reported.add(cause)
                is_alive = any(cell.state in alive for cell in conflict.cells)
                excuse = excuse_if_expected(snapshot, conflict) if is_alive else _NEVER_ENTERED
                yield _finding(snapshot, conflict, target, excuse)


def _certain_in_lr1(snapshot: Snapshot) -> Iterator[Diagnostic]:
    """The shift/reduce conflicts of LALR(1). LR(1) has them too, as merging states adds none."""
    try:
        conflicts = snapshot.analysis.lr_conflicts(Method.LALR1)
    except BudgetSpentError:
        return
    if Method.LALR1 not in snapshot.targets.methods:
        yield from (_finding(snapshot, c, Method.LR1, "") for c in conflicts if c.shifted_items)


def _is_shown(grammar: Grammar, conflict: LrConflict) -> bool:
    return not any(places.rule_of(grammar, p).broken for p in conflict.reductions)


def _finding(snapshot: Snapshot, conflict: LrConflict, target: Method, excuse: str) -> Diagnostic:
    analysis, grammar = snapshot.analysis, snapshot.analysis.bottom_up
    items = analysis.lr.lr0.items
    shifts = [
        _Shift(items.production[item], items.dot(item)) for item in _shifted(snapshot, conflict)
    ]
    # The later of two reductions is the one that a generator would drop.
    at_fault = conflict.reductions[-1]
    use = _own_use(snapshot, conflict, at_fault)
    competing = [*conflict.reductions, *(production for production, _ in shifts if production)]
    blamed = [use.production if use else at_fault, *competing]
    rules = tuple(dict.fromkeys(places.rule_of(grammar, p).name for p in blamed))
    reducing = {p: bottom_up_choice(snapshot, p) for p in conflict.reductions[-_MOST_RELATED:]}
    shifting = {shift: bottom_up_choice(snapshot, *shift) for shift in shifts[:_MOST_RELATED]}
    found = continuation_of(snapshot, conflict)
    problem = (found and nesting_problem(grammar, [found])) or _problem(grammar, conflict)
    lines = [
        f"{target.label} conflict in {quoted(rules[0])}: {problem}.",
        *choice_lines(list(reducing.values())),
        *choice_lines(list(shifting.values())),
        *_method_notes(snapshot, conflict, target),
        *_precedence_notes(grammar, conflict),
        *([excuse] if excuse else []),
        *([_REST_APART] if analysis.involves_rest_helper(conflict) else []),
        *doubt(analysis, *rules),
    ]
    related = [
        Related(places.production_span(grammar, production), text)
        for production, text in reducing.items()
        if production != at_fault
    ]
    related += [
        Related(places.symbol_span(grammar, *shift), text)
        for shift, text in shifting.items()
        if shift.production
    ]
    return Diagnostic(
        Code.LR_CONFLICT,
        Severity.INFORMATION if excuse else Severity.WARNING,
        "\n".join(lines),
        places.symbol_span(grammar, *use) if use else places.production_span(grammar, at_fault),
        tuple(name for name in rules if name in snapshot.tree.definitions),
        tuple(place for place in dict.fromkeys(related) if place.span != (0, 0))[:_MOST_RELATED],
        subject=conflict,
    )


def _own_use(snapshot: Snapshot, conflict: LrConflict, reduced: ProductionId) -> _Shift | None:
    """For a production of a library, the symbol in the file's own rules that leads to it."""
    grammar, lr = snapshot.analysis.bottom_up, snapshot.analysis.lr
    own, items = snapshot.tree.definitions, lr.lr0.items
    if places.rule_of(grammar, reduced).name in own:
        return None
    state = lr.table(conflict.method).automaton.core(conflict.cells[0].state)
    queue = [(state, _Shift(reduced, len(grammar.bodies[reduced])))]
    for state, place in queue:
        if places.rule_of(grammar, place.production).name in own:
            return place
        for _ in range(place.dot):
            state = min(lr.predecessors.listed(state))
        for item in lr.lr0.items_expecting(state, grammar.heads[place.production]):
            if (step := (state, _Shift(items.production[item], items.dot(item)))) not in queue:
                queue.append(step)
    return None


def _problem(grammar: Grammar, conflict: LrConflict) -> str:
    last = conflict.reductions[-1]
    rules = list(dict.fromkeys(places.rule_of(grammar, p).name for p in conflict.reductions))
    helper = grammar.helpers.get(grammar.heads[last])
    if helper and helper.kind is HelperKind.ACTION:
        sentence = _ACTION_TOO_EARLY
    elif not conflict.shifted_items and are_duplicates(grammar, conflict.reductions):
        sentence = WRITTEN_TWICE
    elif not conflict.shifted_items:
        sentence = _WHICH_RULE if len(rules) > 1 else _WHICH_WAY
    elif helper and helper.kind is HelperKind.LOOP:
        sentence = _PART_MAY_END
    else:
        sentence = _MAY_END if grammar.bodies[last] else _MAY_BE_EMPTY
    return sentence.format(
        tokens=tokens_text(grammar, conflict.tokens),
        rule=quoted(places.rule_of(grammar, last).name),
        rules=quoted_list(rules, "or", most=4),
        kind="shift/reduce" if conflict.shifted_items else "reduce/reduce",
    )


def _method_notes(snapshot: Snapshot, conflict: LrConflict, target: Method) -> list[str]:
    """For the two methods that are worked by hand, the state and why it reduces."""
    if target not in (Method.LR0, Method.SLR1):
        return []
    grammar, cell = snapshot.analysis.bottom_up, conflict.cells[0]
    state = snapshot.analysis.lr.table(target).book_numbers[cell.state]
    if target is Method.LR0:
        return [f"In state {state}, an LR(0) parser must choose without seeing the next token."]
    heads = dict.fromkeys(grammar.heads[production] for production in cell.reductions)
    follows = [f"FOLLOW({shortened(grammar.name(head), 40)})" for head in heads]
    token = tokens_text(grammar, 1 << lowest(cell.tokens))
    notes = [f"In state {state}, SLR(1) reduces because {token} is in {listed(follows, most=4)}."]
    found = continuation_of(snapshot, conflict)
    return notes + (origin_lines(grammar, found) if found and not found.inner else [])


def _precedence_notes(grammar: Grammar, conflict: LrConflict) -> list[str]:
    """Why a token's declared precedence does not settle the conflict."""
    reduced = conflict.reductions[0]
    ranked = sum(1 << t for t in members(conflict.tokens) if t in grammar.terminal_ranks)
    if not ranked or not conflict.shifted_items or grammar.rank(reduced):
        return []
    return [
        f"The precedence of {tokens_text(grammar, ranked)} does not help, because the"
        " alternative to reduce has none. Only its own last token, or %prec, can give it one."
    ]


def _shifted(snapshot: Snapshot, conflict: LrConflict) -> list[ItemId]:
    """Enough of the conflict's shift items to account for each of its tokens."""
    table = snapshot.analysis.lr.table(conflict.method)
    items: list[ItemId] = []
    covered = 0
    for cell in conflict.cells:
        if cell.tokens & ~covered:
            items += shifted_items(table, cell._replace(tokens=cell.tokens & ~covered))
            covered |= cell.tokens
    return items
