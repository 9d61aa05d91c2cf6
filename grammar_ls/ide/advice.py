"""The last stage of the diagnostics: each fault names a quick fix that was tried and helped.

No check gives advice of its own. The editor's actions are asked for their fixes, a fix is applied
to a copy of the text, and the copy is checked again. So a new quick fix needs no new message.
"""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from grammar_ls.base.budget import (
    BudgetSpentError,
    TooSlowError,
    checkpoint,
)
from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.diagnostics.stages import (
    SLOW_CODES,
    all_diagnostics,
    explained_diagnostics,
    quick_diagnostics,
)
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import applied

_STEPS_IN_ALL, _STEPS_A_FINDING = 600_000, 150_000
_STEPS_A_PRODUCTION, _STEPS_A_CHARACTER = 50, 2
"""What it costs to work a fix out, or to check the text after it, besides any search."""
_HIDING = (Code.LIMIT, Code.SYNTAX_ERROR)
_CONFLICTS = (Code.LL1_CONFLICT, Code.LR_CONFLICT)
_ALLOW = (
    "If you cannot change the rules, accept the conflict: put `grammar-ls: allow={code}` in a"
    " comment above the rule."
)
_SPELLINGS = 12
_TASK = "trying quick fixes"

_Symptoms = Counter[tuple[Code, str]]
"""By their first lines, which stay the same when an edit elsewhere moves them."""


class _Advice(NamedTuple):
    text: str = ""
    is_fix: bool = False


def advised_diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    """All the diagnostics with their examples, and with advice as far as the steps last."""
    return snapshot.memoized(_advised)


def _advised(snapshot: Snapshot) -> list[Diagnostic]:
    plain, found = all_diagnostics(snapshot), explained_diagnostics(snapshot).copy()
    adviser = _Adviser(snapshot)
    for place in _in_turns(plain):
        shown = found[place]
        advice = adviser.advice(plain[place], bool(shown.example and shown.example.ambiguous))
        is_open = shown.code in _CONFLICTS and shown.rules and not advice.is_fix
        lines = [shown.message, advice.text, _ALLOW.format(code=shown.code) if is_open else ""]
        found[place] = replace(shown, message="\n".join(filter(None, lines)))
    return found


def _in_turns(findings: list[Diagnostic]) -> list[int]:
    """The places of the faults. The codes take turns, so that no code uses up all the steps."""
    by_code: dict[Code, list[int]] = {}
    for place, finding in enumerate(findings):
        if finding.severity.is_fault and finding.code not in _HIDING:
            by_code.setdefault(finding.code, []).append(place)
    return [place for turn in zip_longest(*by_code.values()) for place in turn if place is not None]


class _Adviser:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._tried = snapshot, dict[tuple[str, Code], _Symptoms]()
        self._left, self._kept_for_others = _STEPS_IN_ALL, 0
        self._notify = checkpoint.get()

    @cached_property
    def _price(self) -> int:
        productions, text = self._snapshot.analysis.written.bodies, self._snapshot.text
        return _STEPS_A_PRODUCTION * len(productions) + _STEPS_A_CHARACTER * len(text)

    def advice(self, finding: Diagnostic, is_ambiguity: bool) -> _Advice:
        """The first fix that helps; else why the first that is disabled is so; else nothing."""
        if 2 * self._price > min(self._left, _STEPS_A_FINDING):
            return _Advice()
        # The rewrites are slow to import, and a file without faults needs none.
        from grammar_ls.ide.actions.offers import fixes_of

        self._kept_for_others = max(0, self._left - _STEPS_A_FINDING)
        # Every search that a fix runs is charged, through the checkpoints of its own budget.
        token = checkpoint.set(lambda _, steps: self._spend(steps))
        reasons = []
        try:
            for action in fixes_of(self._snapshot, finding):
                self._spend(self._price)
                if action.is_unsafe:
                    # It says nothing about the grammar, and was read back in every spelling.
                    self._spend(_SPELLINGS * self._price)
                elif action.disabled:
                    reasons.append(action.disabled)
                elif action.preferred and self._helps(action, finding, is_ambiguity):
                    return _Advice(f"Quick fix: {action.title}.", is_fix=True)
        except TooSlowError, BudgetSpentError:
            return _Advice()
        finally:
            checkpoint.reset(token)
        self._left -= self._price
        return _Advice(f"There is no quick fix for this. {reasons[0]}" if reasons else "")

    def _helps(self, action: Action, finding: Diagnostic, is_ambiguity: bool) -> bool:
        try:
            text = applied(self._snapshot.text, action.edits())
        except WithheldError:
            self._spend(_SPELLINGS * self._price)
            return False
        if (text, finding.code) not in self._tried:
            self._spend(self._price)
            self._tried[text, finding.code] = _symptoms(
                self._snapshot.with_text(text), finding.code
            )
        before, after = _symptoms(self._snapshot, finding.code), self._tried[text, finding.code]
        gone = Counter((finding.code, s.headline) for s in finding.symptoms) & (before - after)
        new = after - before
        # Factoring only moves an ambiguity, though it may mend other conflicts of the same rule.
        if (is_ambiguity and gone.total() <= new.total()) or any(c in _HIDING for c, _ in new):
            return False
        return bool(gone) and after.total() < before.total()

    def _spend(self, steps: int) -> None:
        if self._notify:
            self._notify(_TASK, steps)
        self._left -= steps
        if self._left < self._kept_for_others:
            raise TooSlowError(_TASK)


def _symptoms(snapshot: Snapshot, code: Code) -> _Symptoms:
    """The faults with the code, and those that could hide some of them."""
    found = (all_diagnostics if code in SLOW_CODES else quick_diagnostics)(snapshot)
    faults = (f for f in found if f.severity.is_fault and f.code in (code, *_HIDING))
    return Counter((finding.code, s.headline) for finding in faults for s in finding.symptoms)
