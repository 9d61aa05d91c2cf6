"""One finding for each undefined name, with the rules that a slip in it leaves unused."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.base.graphs import reachable
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.diagnostics.undefined_symbols import looks_like_token
from grammar_ls.ide.diagnostics.unproductive_rules import by_missing_base_case
from grammar_ls.ide.diagnostics.unreachable_rules import by_entry
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.expressions import Name


class PlainTokens(NamedTuple):
    """The subject of the one finding for all undefined names that are plainly tokens."""

    names: tuple[str, ...]


def name_causes(snapshot: Snapshot, symptoms: list[Diagnostic]) -> Iterator[Diagnostic]:
    """Groups undefined names, unreachable rules and unproductive rules."""
    uses: dict[str, list[Diagnostic]] = {}
    tokens: dict[str, list[Diagnostic]] = {}
    for symptom in symptoms:
        if symptom.code is Code.UNDEFINED_SYMBOL and isinstance(use := symptom.subject, Name):
            is_token = symptom.severity.is_fault and looks_like_token(snapshot, use)
            (tokens if is_token else uses).setdefault(use.name, []).append(symptom)
    unreachable = {s.rules[0]: s for s in symptoms if s.code is Code.UNREACHABLE_RULE}
    for name, group in uses.items():
        orphans = [unreachable.pop(rule) for rule in _orphans(snapshot, name, group, unreachable)]
        yield _one_name(name, group, orphans)
    if tokens:
        yield _plain_tokens(tokens)
    yield from by_entry(snapshot, unreachable)
    yield from by_missing_base_case(snapshot, symptoms)


def _orphans(
    snapshot: Snapshot, name: str, uses: list[Diagnostic], unreachable: dict[str, Diagnostic]
) -> list[str]:
    """The rules that come into use when the slip is mended, the one that was meant first."""
    forms = snapshot.analysis.forms
    meant = forms.slips.meant.get(name)
    if meant not in unreachable:
        return []
    names, in_use = list(forms.table.by_name), snapshot.memoized(_in_use_without_slips)
    if in_use.isdisjoint(forms.table.places[use.rules[0]] for use in uses):
        return []
    reached = reachable([forms.table.places[meant]], forms.table.uses.__getitem__)
    return [names[place] for place in reached if names[place] in unreachable]


def _in_use_without_slips(snapshot: Snapshot) -> set[int]:
    forms = snapshot.analysis.forms
    roots = [place for name, place in forms.table.places.items() if name == forms.start.name]
    return set(reachable(roots, forms.slips.mended_uses.__getitem__))


def _one_name(name: str, uses: list[Diagnostic], orphans: list[Diagnostic]) -> Diagnostic:
    related = [Related(use.span, f"{quoted(name)} is used here too.") for use in uses[1:]]
    if not orphans:
        return _with_related(merged(uses), related)
    meant = quoted(orphans[0].rules[0])
    message = (
        f"{quoted(name)} has no rule, and the rule {meant} is not used."
        " They probably mean the same, so give both the same name."
    )
    related.insert(0, Related(orphans[0].span, f"The rule {meant} is defined here."))
    return _with_related(merged(uses + orphans, message), related)


def _plain_tokens(tokens: dict[str, list[Diagnostic]]) -> Diagnostic:
    shown = quoted_list(list(tokens), most=8)
    if len(tokens) == 1:
        message = f"{shown} has no rule, and looks like a token. Declare it as one, or add a rule."
    else:
        message = (
            f"{shown} have no rules, and look like tokens. Declare them as tokens, or add rules."
        )
    finding = merged([use for uses in tokens.values() for use in uses], message)
    # The first use of each name comes first, since the list may be cut.
    places = sorted((n, use.span, name) for name in tokens for n, use in enumerate(tokens[name]))
    related = [Related(span, f"{quoted(name)} is used here.") for _, span, name in places[1:]]
    return replace(_with_related(finding, related), subject=PlainTokens(tuple(tokens)))


def _with_related(finding: Diagnostic, related: list[Related]) -> Diagnostic:
    """The finding with shorter words for its other places, and no more of them than before."""
    return replace(finding, related=tuple(related[: len(finding.related)]))
