"""Quick fixes for a word that a tool does not know."""

from collections.abc import Iterable
from difflib import get_close_matches

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Correction

_LIKENESS = 0.7
_LONGEST_WORD = 80


def respellings(word: str, span: Span, known: Iterable[str]) -> tuple[Correction, ...]:
    """Changes the word to the known one that is most like it, if any is, whatever their case."""
    by_letters = {other.lower(): other for other in sorted(known)}
    close = get_close_matches(word.lower()[:_LONGEST_WORD], by_letters, 1, _LIKENESS)
    meant = (by_letters[letters] for letters in close)
    return tuple(Correction(f"Change `{word}` to `{other}`", span, other) for other in meant)
