"""What the assists that rewrite a rule share: from a step of a rewrite to an action."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, wraps

from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.actions.effects import Effect, is_quick_to_measure, measured, titled
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.rewrite.draft import DeclinedError, Draft
from grammar_ls.rewrite.outcome import Outcome, finished
from grammar_ls.rewrite.safety import Step, attempt
from grammar_ls.rewrite.verified import verified
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Rule


@dataclass(frozen=True)
class Proposal:
    """A rewrite, worked out as far as is quick."""

    edits: Callable[[], list[TextEdit]]
    declined: str = ""
    changes_nothing: bool = False
    outcome: Outcome | None = None
    effect: Effect | None = None


@dataclass(frozen=True)
class Site:
    """A selection that begins in a rule."""

    snapshot: Snapshot
    span: Span
    rule: Rule
    diagnostics: list[Diagnostic]

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def shown(self) -> str:
        return quoted(self.rule.name)

    @property
    def draft(self) -> Draft:
        """Unchanged, and only to be looked at."""
        return self.snapshot.remembered(_blank_draft).begin_step()

    @property
    def is_parser_rule(self) -> bool:
        return not self.rule.lexical and self.name in self.draft.original.parser_rules

    def found(self, *codes: Code) -> tuple[Diagnostic, ...]:
        return tuple(diagnostic for diagnostic in self.diagnostics if diagnostic.code in codes)

    def propose(
        self, key: Hashable, step: Step, is_costly: bool = False, counts_lr: bool = False
    ) -> Proposal:
        """`key` tells this step from all others. A costly one waits, in a large grammar."""
        proposals = self.snapshot.remembered(_proposals)
        if key not in proposals:
            proposals[key] = _proposal(self.snapshot, step, is_costly, counts_lr)
        return proposals[key]

    def offer(
        self,
        title: str,
        step: Step,
        fixes: tuple[Diagnostic, ...] = (),
        note: str = "",
        counts_lr: bool = False,
    ) -> Iterator[Action]:
        """For a step that its title identifies. It is the preferred fix of `fixes`."""
        return offered(self.propose(title, step, counts_lr=counts_lr), title, fixes, note)


def offered(
    proposal: Proposal,
    title: str,
    fixes: tuple[Diagnostic, ...] = (),
    note: str = "",
    is_preferred: bool = True,
) -> Iterator[Action]:
    """`note` says how the shape of trees changes."""
    if proposal.declined:
        yield Action(title, proposal.edits, fixes, disabled=proposal.declined)
    elif not proposal.changes_nothing:
        title = titled(title, proposal.effect, note)
        yield Action(title, proposal.edits, fixes, preferred=is_preferred and bool(fixes))


def in_a_rule(
    assist: Callable[[Site], Iterable[Action]],
) -> Callable[[Snapshot, Span, list[Diagnostic]], Iterable[Action]]:
    @wraps(assist)
    def at(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterable[Action]:
        selected = snapshot.tree.source(span)
        start = span[0] + len(selected) - len(selected.lstrip()) if selected.strip() else span[0]
        rule = rule_at(snapshot.tree, start)
        if rule is None or not snapshot.analysis.is_context_free:
            return ()
        return assist(Site(snapshot, span, rule, diagnostics))

    return at


def _blank_draft(snapshot: Snapshot) -> Draft:
    return Draft(snapshot.analysis)


def _proposals(snapshot: Snapshot) -> dict[Hashable, Proposal]:
    return {}


def _proposal(snapshot: Snapshot, step: Step, is_costly: bool, counts_lr: bool) -> Proposal:
    @cache
    def draft() -> Draft:
        return attempt(snapshot.remembered(_blank_draft), step)

    @cache
    def edits() -> list[TextEdit]:
        try:
            return verified(
                finished(draft()), snapshot.options.reading, snapshot.options.start
            ).edits
        except DeclinedError as reason:
            raise WithheldError(str(reason)) from None

    is_quick = is_quick_to_measure(snapshot, is_costly)
    if is_costly and not is_quick:
        return Proposal(edits)
    try:
        changes_nothing = not (draft().changes or draft().removed or draft().merged)
    except DeclinedError as reason:
        return Proposal(edits, declined=str(reason))
    if changes_nothing or not is_quick:
        return Proposal(edits, changes_nothing=changes_nothing)
    outcome = finished(draft())
    effect = measured(snapshot, outcome.analysis, counts_lr)
    return Proposal(edits, "", outcome.is_empty, outcome, effect)
