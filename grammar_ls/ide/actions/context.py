"""What the assists that rewrite a rule share: the way from a transform to an action."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial, wraps

from grammar_ls.base.budget import TooSlowError
from grammar_ls.ide.actions.action import Action, Assist, WithheldError, once
from grammar_ls.ide.actions.effects import Effect, is_quick_to_measure, measured, titled
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.locate import rule_at, touches
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.safety import Transform, attempt
from grammar_ls.rewrite.engine.verification import UnsafeEditError, Verified, verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Rule


@dataclass(frozen=True)
class Proposal:
    """A rewrite, worked out as far as is quick."""

    edits: Callable[[], list[TextEdit]]
    declined: str = ""
    """Why the rewrite cannot be done."""
    is_unsafe: bool = False
    changes_nothing: bool = False
    result: Verified | None = None
    """In a small grammar the edits are checked at once, so that what is on offer holds."""
    effect: Effect | None = None
    remarks: tuple[str, ...] = ()
    """What the title must say about semantic actions."""


@dataclass(frozen=True)
class ActionContext:
    """A selection that begins in a rule."""

    snapshot: Snapshot
    span: Span
    rule: Rule
    diagnostics: list[Diagnostic]
    """Those that the selection touches."""

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def quoted_name(self) -> str:
        return quoted(self.rule.name)

    @property
    def working(self) -> WorkingGrammar:
        """A fresh working grammar, for asking whether a transform applies."""
        return self.snapshot.memoized(_unchanged_grammar).begin_transform()

    @property
    def is_parser_rule(self) -> bool:
        """Whether the rule is neither a token nor a template."""
        return not self.rule.lexical and self.name in self.working.original.parser_rules

    def is_on_name(self, *other_spans: Span) -> bool:
        """Whether the selection begins on the rule's name, or in one of the other spans."""
        return any(touches(span, self.span[0]) for span in (self.rule.name_span, *other_spans))

    def diagnostics_of(self, *codes: Code) -> tuple[Diagnostic, ...]:
        return tuple(diagnostic for diagnostic in self.diagnostics if diagnostic.code in codes)

    def propose(self, key: Hashable, transform: Transform, counts_lr: bool = False) -> Proposal:
        """Works the transform out, once for each snapshot. `key` tells it from all others.

        In a hurry, what is slow waits until the action is chosen.
        """
        proposals = self.snapshot.memoized(_proposals)
        if key not in proposals:
            try:
                proposals[key] = _proposal(self.snapshot, transform, counts_lr)
            except TooSlowError:
                return self.postpone(("hurried", key), transform)
        return proposals[key]

    def postpone(self, key: Hashable, transform: Transform) -> Proposal:
        """Proposes a costly transform, of which nothing is worked out until it is chosen."""
        working = partial(attempt, self.working, transform)
        later = Proposal(once(partial(_edits, self.snapshot, working)))
        return self.snapshot.memoized(_proposals).setdefault(key, later)

    def offer(
        self,
        title: str,
        transform: Transform,
        fixes: tuple[Diagnostic, ...] = (),
        note: str = "",
        counts_lr: bool = False,
    ) -> Iterator[Action]:
        """The action for a transform that its title identifies, as the preferred fix of `fixes`."""
        return offered(self.propose(title, transform, counts_lr=counts_lr), title, fixes, note)


def offered(
    proposal: Proposal,
    title: str,
    fixes: tuple[Diagnostic, ...] = (),
    note: str = "",
    is_preferred: bool = True,
) -> Iterator[Action]:
    """The proposal's action, unless it changes nothing. `note` says how trees change shape."""
    if proposal.declined:
        yield Action(
            title, proposal.edits, fixes, disabled=proposal.declined, is_unsafe=proposal.is_unsafe
        )
    elif not proposal.changes_nothing:
        title = titled(title, proposal.effect, "; ".join(filter(None, (note, *proposal.remarks))))
        if proposal.effect and proposal.effect.is_worse:
            fixes = ()
        known = tuple(proposal.result.edits) if proposal.result else ()
        yield Action(title, proposal.edits, fixes, is_preferred and bool(fixes), known_edits=known)


def in_a_rule(assist: Callable[[ActionContext], Iterable[Action]]) -> Assist:
    """Makes an assist that is asked only in a rule of a context-free grammar."""

    @wraps(assist)
    def at(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterable[Action]:
        selected = snapshot.tree.source(span)
        start = span[0] + len(selected) - len(selected.lstrip()) if selected.strip() else span[0]
        rule = rule_at(snapshot.tree, start)
        if rule is None or not snapshot.analysis.is_context_free:
            return ()
        return assist(ActionContext(snapshot, span, rule, diagnostics))

    return at


def in_a_parser_rule(assist: Callable[[ActionContext], Iterable[Action]]) -> Assist:
    """As `in_a_rule`, but not in a token or a template."""
    return in_a_rule(
        wraps(assist)(lambda context: assist(context) if context.is_parser_rule else ())
    )


def _unchanged_grammar(snapshot: Snapshot) -> WorkingGrammar:
    return WorkingGrammar(snapshot.analysis)


def _proposals(snapshot: Snapshot) -> dict[Hashable, Proposal]:
    return {}


def _proposal(snapshot: Snapshot, transform: Transform, counts_lr: bool) -> Proposal:
    try:
        working = attempt(snapshot.memoized(_unchanged_grammar), transform)
        if not (working.changes or working.removed or working.merged):
            return Proposal(list, changes_nothing=True)
        remarks = tuple(working.delay_remarks)
        if not is_quick_to_measure(snapshot):
            return Proposal(once(partial(_edits, snapshot, lambda: working)), remarks=remarks)
        result = _verified(snapshot, working)
    except DeclinedError as reason:
        return Proposal(list, declined=str(reason), is_unsafe=isinstance(reason, UnsafeEditError))
    effect = measured(snapshot, result.analysis, counts_lr)
    return Proposal(
        result.edits.copy,
        changes_nothing=not result.edits,
        result=result,
        effect=effect,
        remarks=remarks,
    )


def _verified(snapshot: Snapshot, working: WorkingGrammar) -> Verified:
    return verified(finished(working), snapshot.options.reading, snapshot.options.start)


def _edits(snapshot: Snapshot, working: Callable[[], WorkingGrammar]) -> list[TextEdit]:
    try:
        return _verified(snapshot, working()).edits
    except DeclinedError as reason:
        raise WithheldError(str(reason)) from None
