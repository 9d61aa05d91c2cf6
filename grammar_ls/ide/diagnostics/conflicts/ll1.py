"""Places where one token does not tell a top-down parser what to do."""

from collections.abc import Iterator
from itertools import takewhile

from grammar_ls.analysis.continuations import Continuation
from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.shared_prefixes import arc_conflicts
from grammar_ls.grammar.model import Grammar, HelperKind
from grammar_ls.ide.caveats import doubt
from grammar_ls.ide.diagnostics import places
from grammar_ls.ide.diagnostics.conflicts.choices import (
    WRITTEN_TWICE,
    are_duplicates,
    choice_lines,
    top_down_choice,
)
from grammar_ls.ide.diagnostics.conflicts.nestings import (
    continuation_of,
    nesting_problem,
    origin_lines,
)
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, tokens_text
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.notations import Tool

_MOST_RELATED = 20

_BEGIN_ALIKE = (
    "{count} alternatives can begin with {tokens}, so the parser cannot choose (FIRST/FIRST)"
)
_BOTH_EMPTY = {
    None: "more than one alternative can be empty, so the parser cannot choose",
    HelperKind.OPTION: "the optional part can itself be empty, so there are two ways to skip it",
    HelperKind.LOOP: "the repeated part can be empty, so the parser cannot tell when to stop",
}
_BEGINS_AND_FOLLOWS = {
    None: "{rule} can be empty, and {tokens} can begin it or come after it (FIRST/FOLLOW)",
    HelperKind.GROUP: (
        "a group can be empty, and {tokens} can begin it or come after it (FIRST/FOLLOW)"
    ),
    HelperKind.OPTION: "{tokens} can begin the optional part or come after it (FIRST/FOLLOW)",
    HelperKind.LOOP: "{tokens} can continue the repetition or come after it (FIRST/FOLLOW)",
}


def ll1_conflicts(snapshot: Snapshot) -> Iterator[Diagnostic]:
    if Method.LL1 not in snapshot.targets.methods:
        return
    if (tool := snapshot.targets.tool) and tool.merges_common_prefixes:
        yield from _conflicts_after_merging(snapshot, tool)
        return
    grammar = snapshot.analysis.top_down
    reported = set()
    for conflict in snapshot.analysis.ll1_conflicts:
        # `x{0,9}` is nine decisions with one spelling.
        written = (
            tuple(id(grammar.sources[p].node) for p in conflict.productions),
            conflict.tokens,
        )
        sound = all(places.is_own_and_sound(grammar, p) for p in conflict.productions)
        if sound and written not in reported:
            reported.add(written)
            yield _finding(snapshot, grammar, conflict)


def _finding(snapshot: Snapshot, grammar: Grammar, conflict: Ll1Conflict) -> Diagnostic:
    first = conflict.productions[0]
    rule = places.rule_of(grammar, first).name
    choices = {p: top_down_choice(snapshot, p) for p in conflict.productions[:_MOST_RELATED]}
    related = [Related(places.production_span(grammar, p), text) for p, text in choices.items()]
    problem, notes = "", []
    if found := continuation_of(snapshot, conflict):
        problem = nesting_problem(grammar, [found])
        related += _follow_steps(grammar, found)
        if not problem and len(conflict.by_follow) == 1:
            notes = origin_lines(grammar, found)
    lines = [
        f"LL(1) conflict in {quoted(rule)}: {problem or _problem(grammar, conflict, rule)}.",
        *choice_lines(list(choices.values())),
        *notes,
        *_broken_condition(snapshot, grammar, conflict),
        *doubt(snapshot.analysis, rule),
    ]
    return Diagnostic(
        Code.LL1_CONFLICT,
        Severity.WARNING,
        "\n".join(lines),
        places.production_span(grammar, first),
        (rule,),
        tuple(related),
        subject=conflict,
    )


def _problem(grammar: Grammar, conflict: Ll1Conflict, rule: str) -> str:
    helper = grammar.helpers.get(conflict.nonterminal)
    kind = helper.kind if helper else None
    if are_duplicates(grammar, conflict.productions):
        sentence = WRITTEN_TWICE
    elif not conflict.by_follow:
        sentence = _BEGIN_ALIKE
    elif len(conflict.by_follow) > 1:
        sentence = _BOTH_EMPTY.get(kind, _BOTH_EMPTY[None])
    else:
        sentence = _BEGINS_AND_FOLLOWS.get(kind, _BEGINS_AND_FOLLOWS[HelperKind.GROUP])
    tokens = tokens_text(grammar, conflict.tokens)
    return sentence.format(rule=quoted(rule), tokens=tokens, count=len(conflict.by_first))


def _broken_condition(snapshot: Snapshot, grammar: Grammar, conflict: Ll1Conflict) -> list[str]:
    """What LL(1) asks of a rule. This is no advice, so it needs no trial."""
    if are_duplicates(grammar, conflict.productions):
        return []
    if len(conflict.by_follow) > 1:
        return ["For LL(1), there must be only one way to match the empty text here."]
    if conflict.by_follow:
        return ["For LL(1), a part that can be left out must begin differently from what follows."]
    columns = zip(*(grammar.bodies[p] for p in conflict.productions), strict=False)
    prefix = tuple(same[0] for same in takewhile(lambda column: len(set(column)) == 1, columns))
    if snapshot.analysis.ll1_sets.first_of(prefix) & conflict.tokens:
        shown = quoted(" ".join(grammar.words(prefix)))
        return [f"These alternatives begin with {shown}. For LL(1), write it once, then choose."]
    return ["For LL(1), the alternatives must begin with different tokens."]


def _follow_steps(grammar: Grammar, found: Continuation) -> list[Related]:
    """The places through which the token comes to follow the nonterminal."""
    token = tokens_text(grammar, 1 << found.token)
    related: dict[Span, Related] = {}
    for step in (step for step in found.chain if step.production):
        used = quoted(grammar.name(grammar.bodies[step.production][step.position]))
        owner = quoted(places.rule_of(grammar, step.production).name)
        if step == found.origin:
            text = f"{token} can come after {used} here"
        else:
            text = f"{owner} can end with {used}"
        span = places.symbol_span(grammar, *step)
        related[span] = Related(span, text)
    return list(related.values())[-_MOST_RELATED:]


def _conflicts_after_merging(snapshot: Snapshot, tool: Tool) -> Iterator[Diagnostic]:
    """The conflicts that remain when the tool has merged the common prefixes of each rule."""
    grammar, analysis = snapshot.analysis.top_down, snapshot.analysis
    recursive = {name for recursion in analysis.left_recursions for name in recursion.rules}
    for conflict in arc_conflicts(analysis.ll1_sets):
        one, other = conflict.steps
        rule = places.rule_of(grammar, one.production)
        if rule.broken or rule.name in recursive:
            continue
        names = [quoted(grammar.name(grammar.bodies[p][at])) for p, at in conflict.steps]
        tokens = tokens_text(grammar, conflict.tokens)
        lines = [
            f"LL(1) conflict in {quoted(rule.name)}: {names[0]} and {names[1]} can both come "
            f"next, and both can begin with {tokens} (FIRST/FIRST).",
            *choice_lines([top_down_choice(snapshot, *step) for step in conflict.steps]),
            f"{tool.name} lets alternatives begin alike only with the very same symbols.",
        ]
        yield Diagnostic(
            Code.LL1_CONFLICT,
            Severity.WARNING,
            "\n".join(lines),
            places.symbol_span(grammar, *one),
            (rule.name,),
            (Related(places.symbol_span(grammar, *other), f"{names[1]} can come next"),),
            subject=conflict,
        )
