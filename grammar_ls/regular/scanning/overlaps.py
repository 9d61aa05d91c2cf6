"""Kinds of token that match the same text, so that a scanner has to prefer one."""

from itertools import combinations

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.regular.scanning.lexicon import Lexicon, TokenKind


def shared_texts(
    lexicon: Lexicon, kinds: tuple[int, ...], budget: Budget
) -> dict[tuple[TokenKind, TokenKind], str]:
    """For each two of the numbered kinds that overlap, a shortest text that both match."""
    matcher = lexicon.matcher
    shared: dict[tuple[TokenKind, TokenKind], str] = {}
    found = [(matcher.start(kinds, budget), "")]
    seen = set()
    for match_state, text in found:
        alive = sorted({thread.term for thread in match_state.threads})
        # The last one alone has no rival left.
        choices = (c for kind in alive[:-1] for c in matcher.choices(match_state, budget, kind))
        examples = set(map(charsets.example, choices))
        for character in sorted(examples, key=lambda c: (not c.isalnum(), not c.isprintable(), c)):
            after = matcher.step(match_state, ord(character), budget)
            if after not in seen:
                seen.add(after)
                found.append((after, text + character))
                for one, other in combinations(after.matched, 2):
                    shared.setdefault((lexicon.kinds[one], lexicon.kinds[other]), text + character)
    return shared
