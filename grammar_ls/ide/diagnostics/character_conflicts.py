"""Conflicts that exist only between the characters of tokens: one finding for each code.

Where a file has a token layer, the checks of `PARSER_CODES` run twice. What they find by tokens is
reported as usual. What they find only by characters is gathered here.
"""

from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.graphs import reachable
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.diagnostics.limits import spent_budget
from grammar_ls.ide.diagnostics.lookalike_tokens import Lookalikes, lookalikes
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.token_layer.layer import TokenLayer

_BETWEEN_CHARACTERS = {
    Code.LEFT_RECURSION: "Left recursion in the characters of {tokens}.",
    Code.LL1_CONFLICT: "LL(1) conflict: the parser reads {tokens} one character at a time.",
    Code.LR_CONFLICT: "{method} conflict: the parser reads {tokens} one character at a time.",
}
_ONE_TOKEN = "Declare this rule as a token, so that a scanner reads it in one piece."
_MANY_TOKENS = "Declare these rules as tokens, so that a scanner reads each of them in one piece."

PARSER_CODES = frozenset(_BETWEEN_CHARACTERS)


def is_told_in_tokens(finding: Diagnostic) -> bool:
    """Whether the finding comes from `Snapshot.by_tokens`."""
    return finding.code in PARSER_CODES and not isinstance(finding.subject, TokenLayer | Lookalikes)


def character_conflicts(
    snapshot: Snapshot, by_characters: list[Diagnostic], by_tokens: list[Diagnostic]
) -> Iterator[Diagnostic]:
    """The findings for those symptoms by characters that no symptom by tokens accounts for."""
    lexical = {*snapshot.token_layer.tokens, *snapshot.token_layer.parts}
    told = {
        (symptom.code, span)
        for symptom in by_tokens
        if lexical.isdisjoint(symptom.rules)
        for span in (symptom.span, *(related.span for related in symptom.related))
    }
    symptoms = [symptom for symptom in by_characters if symptom.severity.is_fault and symptom.rules]
    has_conflicts = any(symptom.code is not Code.LEFT_RECURSION for symptom in symptoms)
    try:
        pairs = snapshot.by_tokens.memoized(lookalikes) if has_conflicts else []
    except BudgetSpentError as spent:
        pairs = []
        yield spent_budget(snapshot, spent, "Two tokens may match the same text.")
    groups: dict[tuple[Code, Lookalikes | None], list[Diagnostic]] = {}
    for symptom in symptoms:
        pair = next((pair for pair in pairs if pair.may_cause(symptom)), None)
        if pair or (symptom.code, symptom.span) not in told or lexical.intersection(symptom.rules):
            groups.setdefault((symptom.code, pair), []).append(symptom)
    for (_, pair), group in groups.items():
        if pair:
            yield _finding(group, _about_lookalikes(group[0], pair), pair)
        else:
            group.sort(key=lambda symptom: symptom.rules[0] not in lexical)
            yield _finding(group, _about_characters(snapshot, group), snapshot.token_layer)


def _finding(symptoms: list[Diagnostic], message: str, subject: object) -> Diagnostic:
    """The symptoms' own words are left out, since their advice is about characters."""
    finding = merged(symptoms, message)
    related = dict.fromkeys(
        Related(symptom.span, f"The same problem shows in {quoted(symptom.rules[0])}.")
        for symptom in symptoms
        if symptom.span != finding.span
    )
    return replace(finding, related=tuple(related)[: len(finding.related)], subject=subject)


def _about_characters(snapshot: Snapshot, symptoms: list[Diagnostic]) -> str:
    tokens = _tokens_at_fault(snapshot, {rule for symptom in symptoms for rule in symptom.rules})
    fault = _BETWEEN_CHARACTERS[symptoms[0].code].format(
        tokens=quoted_list(tokens, most=4), method=_method(symptoms[0])
    )
    name = f"<{tokens[0]}>" if " " in tokens[0] else tokens[0]
    how = f"To declare {quoted(tokens[0])}, write `grammar-ls: tokens={name}` in a comment."
    return f"{fault} {_ONE_TOKEN if len(tokens) == 1 else _MANY_TOKENS}\n{how}"


def _tokens_at_fault(snapshot: Snapshot, rules: set[str]) -> list[str]:
    """The tokens that are among the rules, are made of them, or are used in them."""
    table, layer = snapshot.analysis.forms.table, snapshot.token_layer
    places = table.places
    parts = {places[name] for name in (*layer.tokens, *layer.parts) if name in rules}
    used = {
        place for rule in rules if places[rule] not in parts for place in table.uses[places[rule]]
    }
    found = [
        token
        for token in layer.tokens
        if places[token] in used
        or parts.intersection(reachable([places[token]], table.uses.__getitem__))
    ]
    found.sort(key=lambda token: token not in rules)
    return found or [part for part in layer.parts if part in rules] or list(layer.tokens)


def _about_lookalikes(symptom: Diagnostic, pair: Lookalikes) -> str:
    one, other = map(quoted, pair.names)
    place = f"{_method(symptom)} conflict in {quoted(symptom.rules[0])}"
    if pair.text:
        shown = pair.text if pair.text.isprintable() else ascii(pair.text)[1:-1]
        fault = f"{place}: the text {quoted(shown)} can be read as {one} or as {other}."
    else:
        fault = f"{place}: {one} and {other} match the same texts."
    return (
        f"{fault} A scanner cannot tell which token is meant. Use one of them for both, or "
        "change them so that no text matches both."
    )


def _method(symptom: Diagnostic) -> str:
    return symptom.subject.method.label if isinstance(symptom.subject, LrConflict) else "LL(1)"
