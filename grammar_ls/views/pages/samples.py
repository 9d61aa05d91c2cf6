"""A few sentences for the stepper to offer."""

from contextlib import suppress

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.ide.sentences.vocabulary import is_character_level, sentence_text
from grammar_ls.ide.sentences.written_examples import written_examples
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.generation.sentences import shortest_sentences
from grammar_ls.parsing.generation.shortest import ShortestDerivations

_MOST_SAMPLES = 4
_CANDIDATES = 40
_SAMPLES_BUDGET = 60_000
_TELLING_LENGTH = 7
_LONGEST_SAMPLE = 120


def sample_sentences(snapshot: Snapshot) -> list[str]:
    """The file's own `accept:` comments, or else short sentences with many different terminals."""
    if written := [
        example.sentence for example in written_examples(snapshot.tree) if example.wanted
    ]:
        return list(dict.fromkeys(written))[:_MOST_SAMPLES]
    grammar, budget = snapshot.analysis.top_down, Budget(_SAMPLES_BUDGET, "sample sentences")
    found: list[tuple[int, ...]] = []
    with suppress(BudgetSpentError):
        for sentence in shortest_sentences(ShortestDerivations(grammar), _CANDIDATES, budget):
            if len(sentence) <= _TELLING_LENGTH or len(found) < _MOST_SAMPLES:
                found.append(sentence)
    by_terminals = {frozenset(sentence): sentence for sentence in reversed(found)}
    chosen = sorted(by_terminals.values(), key=lambda s: (-len(set(s)), len(s), s))
    as_characters = is_character_level(grammar)
    texts = (sentence_text(grammar, s, as_characters) for s in dict.fromkeys([*chosen, *found]))
    typable = [text for text in texts if text.isprintable() and len(text) <= _LONGEST_SAMPLE]
    return typable[:_MOST_SAMPLES]
