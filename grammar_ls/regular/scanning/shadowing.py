"""Tokens that the scanner can never give, because others win on every string that they match."""

from dataclasses import dataclass

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import TokenSet
from grammar_ls.regular.scanning.lexicon import Lexicon, TokenKind
from grammar_ls.regular.scanning.matcher import MatchState


@dataclass(frozen=True)
class Shadow:
    """A kind of token that never wins, and the kinds that beat it."""

    token: TokenKind
    winners: dict[TokenKind, str]
    """Each with a shortest string that it takes from the token."""


def shadow_of(
    lexicon: Lexicon, number: int, budget: Budget, expected: TokenSet = -1
) -> Shadow | None:
    """What hides the kind with that number, where some terminals are expected. None if it can win.

    Only what an automaton describes exactly takes part.
    """
    kinds, matcher = lexicon.kinds, lexicon.matcher
    token = kinds[number]
    if not lexicon.is_exact(token):
        return None
    rivals = lexicon.exact_kinds[token.mode]
    if expected >= 0:
        rivals = tuple(rival for rival in rivals if kinds[rival].is_among(expected))
    start = matcher.start(rivals, budget)
    found: list[tuple[MatchState, str]] = [(start, "")]
    seen: set[MatchState] = set()
    winners: dict[TokenKind, str] = {}
    for match_state, text in found:
        examples = map(charsets.example, matcher.choices(match_state, budget, number))
        for character in sorted(examples, key=lambda c: (not c.isalnum(), not c.isprintable())):
            after = matcher.step(match_state, ord(character), budget)
            if after in seen:
                continue
            seen.add(after)
            found.append((after, text + character))
            if after.matched[:1] == (number,):
                return None
            if number in after.matched:
                winners.setdefault(kinds[after.matched[0]], text + character)
    return Shadow(token, winners) if winners else None
