"""A token that can never win, because others take every string that it matches."""

from __future__ import annotations

from collections.abc import Iterator

from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.regular.lexicon import Lexicon, Origin, TokenKind, asks_the_parser
from grammar_ls.regular.shadowing import Shadow, shadow_of
from grammar_ls.syntax.expressions import NOWHERE
from grammar_ls.syntax.tree import Notation

_STEPS = 5_000_000


def shadowed_tokens(snapshot: Snapshot) -> Iterator[Diagnostic]:
    analysis, tree = snapshot.analysis, snapshot.tree
    table = analysis.forms.table
    # ANTLR's lexer grammars have tokens and no parser.
    if not (table.lexical if tree.notation is Notation.ANTLR else analysis.forms.tokens):
        return
    budget = Budget(_STEPS, "the search for shadowed tokens")
    lexicon = Lexicon(table, analysis.top_down.terminals if analysis.forms.tokens else [], budget)
    for number, kind in enumerate(lexicon.kinds):
        is_own = kind.rule is not None and kind.name in tree.definitions
        if is_own and (shadow := shadow_of(lexicon, number, budget)):
            is_harmless = kind.is_skipped and all(other.is_skipped for other in shadow.winners)
            is_told_apart = asks_the_parser(tree) and not _compete(analysis.ll1_sets, shadow)
            yield _diagnostic(shadow, snapshot, is_harmless, is_told_apart)


def _compete(sets: Sets, shadow: Shadow) -> bool:
    """Whether the token and one that beats it may follow the same token, or both come first."""
    kinds = (shadow.token, *shadow.winners)
    own, *others = (-1 if k.is_skipped or k.terminal is None else 1 << k.terminal for k in kinds)
    followers = map(sets.follow_of_terminal, range(1, sets.grammar.terminal_count))
    places = (sets.first[sets.grammar.start], *followers)
    return any(place & own and any(place & other for other in others) for place in places)


def _diagnostic(
    shadow: Shadow, snapshot: Snapshot, is_harmless: bool, is_told_apart: bool
) -> Diagnostic:
    token, winners = shadow.token, shadow.winners
    assert token.rule
    winner, example = next(iter(winners.items()))
    if len(winners) == 1:
        cause = (
            f"{quoted(winner.name)} takes every string that it matches, such as {_shown(example)}"
        )
    else:
        names = quoted_list([kind.name for kind in winners])
        cause = f"{names} take every string that it matches: {_shown(example)} goes to the first"
    if is_told_apart:
        advice = "Only a scanner that asks the parser what may come next can tell them apart."
    else:
        advice = "All of them are skipped, so it can go." if is_harmless else _advice(token, winner)
    related = tuple(
        Related(kind.rule.name_span, f"{quoted(kind.name)} takes {_shown(text)}.")
        for kind, text in winners.items()
        if kind.rule and kind.name in snapshot.tree.definitions and kind.rule.span != NOWHERE
    )
    return Diagnostic(
        Code.SHADOWED_TOKEN,
        Severity.INFORMATION if is_told_apart or is_harmless else Severity.WARNING,
        f"{quoted(token.name)} can never win: {cause}. {advice}",
        token.rule.name_span,
        (token.name,),
        related,
    )


def _advice(token: TokenKind, winner: TokenKind) -> str:
    own, other = quoted(token.name), quoted(winner.name)
    if winner.rule is None and winner.origin is not Origin.PATTERN:
        return f"A literal beats a rule, so use {own} in place of {other}, or remove {own}."
    if winner.rule and token.rule and winner.rule.priority > token.rule.priority:
        return f"Give {own} a higher priority than {other}."
    if winner.origin < token.origin:
        return f"A literal beats a pattern, so give {own} a higher priority, or remove it."
    return f"The earlier rule wins a tie, so move {own} above {other}, or remove it."


def _shown(text: str) -> str:
    escaped = (c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return quoted("".join(escaped))
