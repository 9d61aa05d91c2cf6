"""The actions on offer at a place."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from grammar_ls.base.budget import TooSlowError, hurry
from grammar_ls.ide.actions.action import Action, Assist, WithheldError
from grammar_ls.ide.actions.allow_finding import allow_finding
from grammar_ls.ide.actions.bison_settings import ask_for_ielr, expect_conflicts
from grammar_ls.ide.actions.convert_list import convert_list
from grammar_ls.ide.actions.correct_refusal import correct_refusal
from grammar_ls.ide.actions.declare_precedence import (
    declare_precedence,
    keep_shift,
    precedence_in_comment,
)
from grammar_ls.ide.actions.declare_tokens import declare_token_layer
from grammar_ls.ide.actions.eliminate_left_recursion import eliminate_left_recursion
from grammar_ls.ide.actions.extract_rule import extract_rule
from grammar_ls.ide.actions.import_terminal import import_terminal
from grammar_ls.ide.actions.inline_rule import inline_rule
from grammar_ls.ide.actions.left_factor import left_factor
from grammar_ls.ide.actions.linear import flip_linear_grammar
from grammar_ls.ide.actions.make_ll1 import make_ll1
from grammar_ls.ide.actions.make_start import make_start
from grammar_ls.ide.actions.merge_heads import merge_heads
from grammar_ls.ide.actions.missing_rule import missing_rule
from grammar_ls.ide.actions.misspelt_name import misspelt_name
from grammar_ls.ide.actions.pin_reading import pin_reading
from grammar_ls.ide.actions.remove_epsilon import remove_epsilon
from grammar_ls.ide.actions.remove_redundancy import remove_redundancy
from grammar_ls.ide.actions.remove_units import remove_units
from grammar_ls.ide.actions.remove_useless import remove_useless
from grammar_ls.ide.actions.repair_conflict import repair_conflict
from grammar_ls.ide.actions.resolve_dangling_else import resolve_dangling_else
from grammar_ls.ide.actions.set_target import set_target
from grammar_ls.ide.actions.split_precedence import split_precedence
from grammar_ls.ide.diagnostics.character_conflicts import is_told_in_tokens
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.locate import overlaps
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span

_FIXES: tuple[Assist, ...] = (
    correct_refusal,
    import_terminal,
    misspelt_name,
    missing_rule,
    pin_reading,
    declare_token_layer,
    make_start,
    remove_useless,
    remove_redundancy,
    declare_precedence,
    split_precedence,
    eliminate_left_recursion,
    resolve_dangling_else,
    repair_conflict,
    precedence_in_comment,
    ask_for_ielr,
    left_factor,
    make_ll1,
)
"""The assists that mend a finding. The better fix comes first."""

_ASSISTS: tuple[Assist, ...] = (
    *_FIXES,
    keep_shift,
    expect_conflicts,
    set_target,
    allow_finding,
    convert_list,
    flip_linear_grammar,
    merge_heads,
    inline_rule,
    extract_rule,
    remove_epsilon,
    remove_units,
)
_SEARCHES = (declare_precedence, repair_conflict, precedence_in_comment, ask_for_ielr)
"""The fixes of an LR conflict that have no title until they are worked out."""
_SEARCH = "Search for a repair of this conflict, and apply it"


def actions_at(snapshot: Snapshot, span: Span, is_hurried: bool = False) -> list[Action]:
    """Every assist's actions. One stays preferred only if it fixes what no earlier one does.

    A hurried list has all that has been worked out before, and leaves other slow work for later.
    """
    actions, settled = [], set[Diagnostic]()
    assists = tuple(map(_hurried, _ASSISTS)) if is_hurried else _ASSISTS
    for action in _distinct(_offers(snapshot, span, assists)):
        is_best = action.preferred and not settled.issuperset(action.fixes)
        settled.update(action.fixes if is_best else ())
        actions.append(replace(action, preferred=is_best))
    return actions


def fixes_of(snapshot: Snapshot, finding: Diagnostic) -> Iterator[Action]:
    """The actions that claim to mend a finding, each worked out only when it is asked for."""
    titles: dict[Hashable, str] = {}
    for action in _offers(snapshot, finding.span, _FIXES):
        # The editor lists it under the title of the first action with the same result.
        title = titles.setdefault(action.known_edits or action.title, action.title)
        if finding in action.fixes:
            yield replace(action, title=title)


def _hurried(assist: Assist) -> Assist:
    """Where an LR conflict's fix takes a search, one action stands for whatever that will find."""

    def at(snapshot: Snapshot, span: Span, findings: list[Diagnostic]) -> list[Action]:
        try:
            with hurry():
                return list(assist(snapshot, span, findings))
        except TooSlowError:
            conflicts = tuple(found for found in findings if found.code is Code.LR_CONFLICT)
            if not conflicts or assist not in _SEARCHES:
                return []
            return [Action(_SEARCH, partial(_best_edits, snapshot, conflicts[0]), conflicts[:1])]

    return at


def _best_edits(snapshot: Snapshot, finding: Diagnostic) -> list[TextEdit]:
    reason = "No repair was found for this conflict."
    for assist in _SEARCHES:
        for action in assist(snapshot, finding.span, [finding]):
            if action.preferred and action.needs_no_warning:
                return action.edits()
            if action.preferred and not action.disabled:
                found = f"The search found this: {action.title}."
                raise WithheldError(f"{found} To apply it, open the quick fixes again.")
            reason = action.disabled or reason
    raise WithheldError(reason)


def _offers(snapshot: Snapshot, span: Span, assists: tuple[Assist, ...]) -> Iterator[Action]:
    """A finding that is told in tokens is mended in tokens. All else sees the rules as written."""
    if snapshot.tree.traits.is_automaton:
        return
    here = [
        found
        for found in all_diagnostics(snapshot)
        if any(overlaps(part.span, span) for part in (found, *found.merges))
    ]
    told = [found for found in here if is_told_in_tokens(found)]
    if told and (layered := snapshot.by_tokens) is not snapshot:
        yield from (a for assist in assists for a in assist(layered, span, told) if a.fixes)
        here = [found for found in here if not is_told_in_tokens(found)]
    yield from (action for assist in assists for action in assist(snapshot, span, here))


def _distinct(actions: Iterable[Action]) -> Iterable[Action]:
    """The first action with a result stands for the later ones, and fixes what they would."""
    firsts: dict[Hashable, Action] = {}
    for action in actions:
        key = action.known_edits or action.title
        first = firsts.get(key, action)
        fixes = tuple(dict.fromkeys((*first.fixes, *action.fixes)))
        firsts[key] = replace(first, fixes=fixes, preferred=first.preferred or action.preferred)
    return firsts.values()
