"""A shortest sentence that a rule derives."""

from itertools import islice

from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.generation.shortest import ShortestDerivations, tiny_sentence


def shortest_sentence(snapshot: Snapshot, rule: str, most: int = 40) -> list[str] | None:
    """A shortest sentence as words, cut off with `…` after `most`. None if the rule has none."""
    grammar = snapshot.analysis.written
    if (symbol := grammar.rule_symbols.get(rule)) is None:
        return None
    if (tiny := tiny_sentence(snapshot.analysis.sets, symbol)) is not None:
        return grammar.words(tiny)
    if symbol not in (shortest := snapshot.memoized(_shortest)).length:
        return None
    words = grammar.words(islice(shortest.sentence([symbol]), most + 1))
    return [*words[:most], "…"] if len(words) > most else words


def _shortest(snapshot: Snapshot) -> ShortestDerivations:
    return ShortestDerivations(snapshot.analysis.written)
