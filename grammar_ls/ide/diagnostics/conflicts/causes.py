"""Merges the conflicts that have one cause.

Each conflict names its possible causes. The cause that most conflicts name is taken first, and so
on with the rest. Conflicts of different codes or severities are never merged.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from enum import IntEnum, auto
from heapq import heapify, heappop, heappush

from grammar_ls.analysis.continuations import Nesting
from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import LR_METHODS
from grammar_ls.analysis.reasons import why_nullable
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.diagnostics.conflicts.choices import are_duplicates
from grammar_ls.ide.diagnostics.conflicts.nestings import (
    continuation_of,
    nesting_problem,
    origin_lines,
)
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.diagnostics.places import rule_of
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted_list


class _Kind(IntEnum):
    """The kinds of cause. Of two that as many conflicts name, the earlier tells more."""

    DUPLICATES = auto()
    NESTING = auto()
    """Operators over one rule, or one construct with a dangling part."""
    EMPTY = auto()
    """A rule that can be empty."""
    ALTERNATIVE = auto()
    """An alternative that competes with several others, or in several places."""
    ORIGIN = auto()
    """A place that puts tokens after a rule which could go on with them."""
    RIVALS = auto()
    """Rules that match the same text."""


_Cause = tuple[_Kind, Hashable]

_SUMMARIES = {
    _Kind.DUPLICATES: "Duplicate alternatives cause {count} conflicts, in {rules}.",
    _Kind.NESTING: "This causes {count} conflicts, in {rules}.",
    _Kind.EMPTY: "`{name}` can be empty, and that causes {count} conflicts, in {rules}.",
    _Kind.ALTERNATIVE: "The same alternative of `{name}` is in {count} conflicts.",
    _Kind.ORIGIN: "That place causes {count} conflicts, in {rules}.",
    _Kind.RIVALS: "There are {count} conflicts like this one, in {rules}.",
}


def merged_conflicts(snapshot: Snapshot, symptoms: list[Diagnostic]) -> Iterator[Diagnostic]:
    conflicts = [s for s in symptoms if isinstance(s.subject, Ll1Conflict | LrConflict)]
    blaming: dict[tuple[_Cause, Hashable], list[int]] = defaultdict(list)
    for number, symptom in enumerate(conflicts if len(conflicts) > 1 else ()):
        for cause in dict.fromkeys(_causes(snapshot, symptom.subject)):
            blaming[cause, (symptom.code, symptom.severity)].append(number)
    keys, taken = list(blaming), set[int]()
    queue = [(-len(blaming[key]), key[0][0], place) for place, key in enumerate(keys)]
    heapify(queue)
    while queue:
        size, kind, place = heappop(queue)
        left = [number for number in blaming[keys[place]] if number not in taken]
        if len(left) < -size:
            heappush(queue, (-len(left), kind, place))
        elif len(left) > 1:
            taken.update(left)
            yield _finding(snapshot, keys[place][0], [conflicts[number] for number in left])


def _causes(snapshot: Snapshot, conflict: object) -> Iterator[_Cause]:
    assert isinstance(conflict, Ll1Conflict | LrConflict)
    analysis, grammar = snapshot.analysis, _grammar(snapshot, conflict)
    if isinstance(conflict, LrConflict):
        rivals = ending = conflict.reductions
        sets, only_rivals = analysis.lr.sets, not conflict.shifted_items
    else:
        rivals, ending = conflict.productions, conflict.by_follow
        sets, only_rivals = analysis.ll1_sets, True
    if only_rivals and are_duplicates(grammar, rivals):
        yield _Kind.DUPLICATES, None
        return
    if found := continuation_of(snapshot, conflict):
        production, position = found.inner or found.origin
        alternative = id(grammar.written_alternative(production))
        if found.nesting is Nesting.NONE:
            if production != 0:
                yield _Kind.ORIGIN, alternative
        else:
            is_dangling = found.nesting is Nesting.DANGLING
            inner = grammar.bodies[production][position]
            yield _Kind.NESTING, (inner, is_dangling and alternative)
            if is_dangling:
                return
    for production in ending:
        if sets.all_nullable(body := grammar.bodies[production]):
            steps = [production, *(p for symbol in body for p in why_nullable(sets, symbol))]
            for empty in (p for p in steps if not grammar.bodies[p]):
                if grammar.heads[empty] not in grammar.helpers:
                    yield _Kind.EMPTY, rule_of(grammar, empty).name
    for production in rivals:
        rule, node, _ = grammar.sources[production]
        yield _Kind.ALTERNATIVE, (rule.name, id(node))
    if isinstance(conflict, LrConflict) and only_rivals:
        yield _Kind.RIVALS, frozenset(rule_of(grammar, p).name for p in rivals)


def _grammar(snapshot: Snapshot, conflict: object) -> Grammar:
    analysis = snapshot.analysis
    return analysis.bottom_up if isinstance(conflict, LrConflict) else analysis.top_down


def _finding(snapshot: Snapshot, cause: _Cause, symptoms: list[Diagnostic]) -> Diagnostic:
    kind, what = cause
    name = what[0] if isinstance(what, tuple) else what
    symptoms.sort(key=lambda symptom: _rank(snapshot, symptom, name))
    lead, grammar = symptoms[0], _grammar(snapshot, symptoms[0].subject)
    lines = lead.message.split("\n")
    if kind in (_Kind.NESTING, _Kind.ORIGIN):
        conflicts = (s.subject for s in symptoms if isinstance(s.subject, Ll1Conflict | LrConflict))
        found = [one for conflict in conflicts if (one := continuation_of(snapshot, conflict))]
        if problem := nesting_problem(grammar, found):
            lines[0] = f"{lead.headline.partition(': ')[0]}: {problem}."
        if kind is _Kind.ORIGIN:
            origin = origin_lines(grammar, found[0])
            lines += [] if origin[0] in lines else origin
    rules = quoted_list([name for s in symptoms for name in s.rules[:1]], most=4)
    lines.append(_SUMMARIES[kind].format(name=name, count=f"{len(symptoms):,}", rules=rules))
    return merged(symptoms, "\n".join(lines))


def _rank(snapshot: Snapshot, symptom: Diagnostic, name: object) -> tuple[int, bool, bool]:
    """The best symptom to show is of the strongest method, and is nearest to the cause."""
    conflict = symptom.subject
    assert isinstance(conflict, Ll1Conflict | LrConflict)
    strength = LR_METHODS.index(conflict.method) if isinstance(conflict, LrConflict) else 0
    found = continuation_of(snapshot, conflict)
    is_operator = found is not None and found.nesting is Nesting.OPERATORS
    return -strength, name not in symptom.rules[:1], not is_operator
