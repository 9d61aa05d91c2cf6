"""A token that can never win, because others take every string that it matches."""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import TokenSet
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.regular.scanning.lexicon import Lexicon, Origin, TokenKind, asks_the_parser
from grammar_ls.regular.scanning.shadowing import Shadow, shadow_of
from grammar_ls.syntax.expressions import NOWHERE

_STEPS = 5_000_000


def shadowed_tokens(snapshot: Snapshot) -> Iterator[Diagnostic]:
    analysis, tree = snapshot.analysis, snapshot.tree
    table = analysis.forms.table
    # A lexer grammar has tokens and no parser.
    if not (table.lexical if tree.traits.has_lexer_grammars else analysis.forms.tokens):
        return
    budget = Budget(_STEPS, "the search for shadowed tokens")
    lexicon = Lexicon(table, analysis.bottom_up.terminals if analysis.forms.tokens else [], budget)
    # `-> type(X)` gives X to the parser, whether or not its own rule can win.
    given = {name.name for name in tree.mentions if tree.traits.has_lexer_grammars}
    own = tree.definitions.keys() - given
    for number, kind in enumerate(lexicon.kinds):
        is_own = kind.rule is not None and kind.name in own
        if is_own and (shadow := shadow_of(lexicon, number, budget)):
            contexts = snapshot.memoized(_expected_sets) if asks_the_parser(tree) else []
            is_told_apart = any(
                kind.is_among(expected) and not shadow_of(lexicon, number, budget, expected)
                for expected in contexts
            )
            yield _diagnostic(shadow, snapshot, is_told_apart)


def _expected_sets(snapshot: Snapshot) -> list[TokenSet]:
    """What may come next, in each state in which an LALR(1) parser asks for a token."""
    table, grammar = snapshot.analysis.lr.table(Method.LALR1), snapshot.analysis.bottom_up
    moves = (table.lr0.transitions(state) for state in range(table.lr0.state_count))
    states = {0, *(to for own in moves for on, to in own.items() if grammar.is_terminal(on))}
    table.prepare(states)
    actions = map(table.actions, states)
    return sorted({reduce(or_, own.reductions.values(), own.shifts) for own in actions})


def _diagnostic(shadow: Shadow, snapshot: Snapshot, is_told_apart: bool) -> Diagnostic:
    token, winners = shadow.token, shadow.winners
    assert token.rule
    winner, example = next(iter(winners.items()))
    rivals = listed([kind.name for kind in winners], "or")
    is_harmless = token.is_skipped and all(other.is_skipped for other in winners)
    if is_told_apart:
        headline = f"The scanner gives {token.name} only where {rivals} cannot come."
        note = "So it needs a scanner that asks the parser what may come next."
    else:
        headline = f"The scanner never gives {token.name}: all its texts become {rivals}."
        note = (
            "This is not a problem, because all these tokens are skipped."
            if is_harmless
            else _reason(token, winner)
        )
    lines = [headline, f"For example, {_shown(example)} becomes {winner.name}.", note]
    related = tuple(
        Related(kind.rule.name_span, f"{_shown(text)} becomes {kind.name}.")
        for kind, text in winners.items()
        if kind.rule and kind.name in snapshot.tree.definitions and kind.rule.span != NOWHERE
    )
    return Diagnostic(
        Code.SHADOWED_TOKEN,
        Severity.INFORMATION if is_told_apart or is_harmless else Severity.WARNING,
        "\n".join(lines),
        token.rule.name_span,
        (token.name,),
        related,
    )


def _reason(token: TokenKind, winner: TokenKind) -> str:
    if winner.rule is None and winner.origin is not Origin.PATTERN:
        return (
            f"{winner.name} wins because the scanner prefers a literal in a parser rule to a "
            "token's rule."
        )
    if winner.rule and token.rule and winner.rule.priority > token.rule.priority:
        return f"{winner.name} wins because it has a higher priority than {token.name}."
    if winner.origin < token.origin:
        return (
            f"{winner.name} wins because the scanner prefers a literal to a pattern of the same "
            "priority."
        )
    return f"{winner.name} wins because it stands above {token.name} in the file."


def _shown(text: str) -> str:
    escaped = (c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return quoted("".join(escaped))
