"""All the diagnostics of a snapshot, in stages that each include the one before.

A check is a function from a snapshot to its diagnostics, in a file named for it. To add one, give
it a `Code` and list it in `_EARLY_CHECKS`, or in `_SLOW_CHECKS` and `SLOW_CODES`. Checks report
symptoms, and `_GROUPERS` merge those with one cause. `ide/advice.py` adds the quick fixes.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from grammar_ls.base.budget import BudgetSpentError, pass_checkpoint
from grammar_ls.ide.diagnostics.allowances import not_allowed, unneeded_allowances
from grammar_ls.ide.diagnostics.automaton_states import automaton_findings
from grammar_ls.ide.diagnostics.bison_refusals import bison_refusals
from grammar_ls.ide.diagnostics.character_conflicts import PARSER_CODES, character_conflicts
from grammar_ls.ide.diagnostics.conflicts.causes import merged_conflicts
from grammar_ls.ide.diagnostics.conflicts.explanations import explained
from grammar_ls.ide.diagnostics.conflicts.ll1 import ll1_conflicts
from grammar_ls.ide.diagnostics.conflicts.lr import conflicts_near_edit, lr_conflicts
from grammar_ls.ide.diagnostics.cycles import cycles
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.directive_mistakes import directive_mistakes
from grammar_ls.ide.diagnostics.duplicate_alternatives import (
    duplicate_alternatives,
    merged_duplicates,
)
from grammar_ls.ide.diagnostics.failed_examples import failed_examples
from grammar_ls.ide.diagnostics.grouping import Grouper, grouped
from grammar_ls.ide.diagnostics.left_recursion import left_recursion
from grammar_ls.ide.diagnostics.limits import oversized_expressions, spent_budget
from grammar_ls.ide.diagnostics.missing_start import missing_start
from grammar_ls.ide.diagnostics.name_causes import name_causes
from grammar_ls.ide.diagnostics.notation_guesses import notation_guesses
from grammar_ls.ide.diagnostics.nullable_repetitions import nullable_repetitions
from grammar_ls.ide.diagnostics.read_errors import read_errors
from grammar_ls.ide.diagnostics.shadowed_tokens import shadowed_tokens
from grammar_ls.ide.diagnostics.undefined_symbols import undefined_symbols
from grammar_ls.ide.diagnostics.unproductive_rules import unproductive_rules
from grammar_ls.ide.diagnostics.unreachable_rules import unreachable_rules, unused_on_purpose
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.directives import values_of

_Check = Callable[[Snapshot], Iterable[Diagnostic]]

_EARLY_CHECKS: tuple[_Check, ...] = (
    notation_guesses,
    bison_refusals,
    oversized_expressions,
    missing_start,
    undefined_symbols,
    unreachable_rules,
    unproductive_rules,
    duplicate_alternatives,
    nullable_repetitions,
    left_recursion,
    cycles,
)
_SLOW_CHECKS: tuple[_Check, ...] = (lr_conflicts, failed_examples, shadowed_tokens)
SLOW_CODES = (Code.LR_CONFLICT, Code.FAILED_EXAMPLE, Code.SHADOWED_TOKEN, Code.UNUSED_ALLOW)
_PARSER_CHECKS: tuple[_Check, ...] = (left_recursion, ll1_conflicts, lr_conflicts)
"""Where the file has a token layer, these run on `Snapshot.by_tokens` too."""
_GROUPERS: tuple[Grouper, ...] = (name_causes, merged_duplicates, merged_conflicts)
"""The surer cause comes first. The symptoms of each stage are grouped apart."""

MOST_OF_ONE_CODE = 100


def early_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """The faults in the text and in the rules. There are no conflicts yet."""
    return not_allowed(snapshot, snapshot.memoized(_early))


def quick_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """The diagnostics that take time in proportion to the text."""
    return not_allowed(snapshot, snapshot.memoized(_quick))


def previewed_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """The quick diagnostics, and some of the LR conflicts near the rules that were edited last."""
    found = _without_ignored(snapshot, _run(snapshot.by_tokens, [conflicts_near_edit]))
    return not_allowed(snapshot, snapshot.memoized(_quick) + found)


def all_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """The quick and the slow diagnostics. Conflicts have no examples yet."""
    return snapshot.memoized(_all)


def explained_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """All the diagnostics, with an example for each conflict."""
    return snapshot.memoized(_explained)


def ungrouped_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """A diagnostic for each symptom of the grammar as written, with examples."""
    found = [*read_errors(snapshot), *directive_mistakes(snapshot)]
    found += _run(snapshot, (*_EARLY_CHECKS, ll1_conflicts, *_SLOW_CHECKS, unused_on_purpose))
    return explained(snapshot, _without_allowed(snapshot, _without_ignored(snapshot, found)))


def summarized(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """The gravest diagnostics of each code, and one that counts the rest, for an editor."""
    by_code: dict[Code, list[Diagnostic]] = {}
    for diagnostic in diagnostics:
        by_code.setdefault(diagnostic.code, []).append(diagnostic)
    shown = []
    for code, found in by_code.items():
        found.sort(key=lambda diagnostic: list(Severity).index(diagnostic.severity))
        shown += found[:MOST_OF_ONE_CODE]
        if rest := found[MOST_OF_ONE_CODE:]:
            message = (
                f"There are {len(rest):,} more {code} findings from here on."
                " The command `grammar-ls check` lists them all."
            )
            shown.append(replace(rest[0].for_display(), message=message, related=(), example=None))
    return _in_order(shown)


def _early(snapshot: Snapshot) -> list[Diagnostic]:
    found = [*read_errors(snapshot), *directive_mistakes(snapshot)]
    return _findings(snapshot, _EARLY_CHECKS, found)


def _quick(snapshot: Snapshot) -> list[Diagnostic]:
    found = snapshot.memoized(_early) + _findings(snapshot, (ll1_conflicts,), [])
    return _without_ignored(snapshot, found)


def _all(snapshot: Snapshot) -> list[Diagnostic]:
    return _without_allowed(
        snapshot, snapshot.memoized(_quick) + _findings(snapshot, _SLOW_CHECKS, [])
    )


def _without_allowed(snapshot: Snapshot, found: list[Diagnostic]) -> list[Diagnostic]:
    """What the file does not accept with `allow=`, and hints where it need not."""
    hints = unneeded_allowances(snapshot, found)
    return _without_ignored(snapshot, [*not_allowed(snapshot, found), *hints])


def _explained(snapshot: Snapshot) -> list[Diagnostic]:
    return explained(snapshot.by_tokens, all_diagnostics(snapshot))


def _run(snapshot: Snapshot, checks: Iterable[_Check]) -> list[Diagnostic]:
    found: list[Diagnostic] = []
    if snapshot.tree.traits.is_automaton:
        # The checks of a grammar make no sense here. What stands in for them is quick.
        if notation_guesses in checks:
            found += [*notation_guesses(snapshot), *automaton_findings(snapshot)]
    elif snapshot.tree.rules and snapshot.analysis.is_context_free:
        for check in checks:
            pass_checkpoint("the findings")
            try:
                found += check(snapshot)
            except BudgetSpentError as spent:
                found.append(spent_budget(snapshot, spent, "Some findings may be missing."))
    return found


def _findings(
    snapshot: Snapshot, checks: tuple[_Check, ...], known: list[Diagnostic]
) -> list[Diagnostic]:
    symptoms = _without_ignored(snapshot, known + _run(snapshot, checks))
    by_characters = [symptom for symptom in symptoms if symptom.code in PARSER_CODES]
    if (layered := snapshot.by_tokens) is snapshot:
        return _in_order(grouped(snapshot, symptoms, _GROUPERS)) if symptoms else []
    others = [symptom for symptom in symptoms if symptom.code not in PARSER_CODES]
    by_tokens = _without_ignored(
        layered, _run(layered, filter(_PARSER_CHECKS.__contains__, checks))
    )
    found = list(character_conflicts(snapshot, by_characters, by_tokens))
    # Left recursion inside a token is a remark by tokens, and would be told twice.
    taken = {symptom.span for f in found if f.code is Code.LEFT_RECURSION for symptom in f.symptoms}
    by_tokens = [s for s in by_tokens if s.code is not Code.LEFT_RECURSION or s.span not in taken]
    found += grouped(snapshot, others, _GROUPERS) + grouped(layered, by_tokens, _GROUPERS)
    return _without_ignored(snapshot, found)


def _without_ignored(snapshot: Snapshot, found: list[Diagnostic]) -> list[Diagnostic]:
    ignored = {*values_of(snapshot.directives, "ignore"), *snapshot.options.settings.ignore}
    return _in_order([d for d in dict.fromkeys(found) if d.code not in ignored])


def _in_order(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    return sorted(diagnostics, key=lambda diagnostic: diagnostic.span[0])
