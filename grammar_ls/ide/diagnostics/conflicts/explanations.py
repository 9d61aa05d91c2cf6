"""Adds to each LL(1) and LR conflict an example, and what is known of its nature."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.analysis import useless
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.lr.conflicts import LrConflict
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.shared_prefixes import ArcConflict
from grammar_ls.ide.diagnostics.conflicts.example_wording import ExampleWording
from grammar_ls.ide.diagnostics.conflicts.nestings import continuation_of
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic, Example
from grammar_ls.ide.sentences.narration import Narrator
from grammar_ls.ide.sentences.results import ShownNode
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.counterexamples.example import ConflictExample, Nature
from grammar_ls.parsing.counterexamples.ll1 import TopDownConflict, ll1_examples
from grammar_ls.parsing.counterexamples.lr import lr_examples

_KNOWN = {
    Nature.UNKNOWN: (
        "The search found no ambiguity here, but it could not prove that there is none."
    ),
    Nature.NEVER_AMBIGUOUS: (
        "This conflict is not an ambiguity: later input decides it, but the rules force the "
        "choice too early."
    ),
    Nature.TWO_TOKENS: (
        "This conflict is not an ambiguity: two tokens of lookahead would decide it, but the "
        "rules force the choice too early."
    ),
    Nature.SLR1_DECIDES: "An SLR(1) parser has no such conflict, as it looks at the next token.",
    Nature.LALR1_DECIDES: "An LALR(1) parser has no such conflict: its lookaheads are more exact.",
    Nature.LR1_DECIDES: "An LR(1) parser has no such conflict: it comes from merging states.",
    Nature.UNREACHABLE: "No sentence of the grammar leads to this choice, so there is no example.",
}
_NO_EXAMPLE = "No example was found within the work limit."
_ONLY_LR1 = "The grammar is LR(1) but not LALR(1): the conflict comes from merging states."
_UNAMBIGUOUS = "The grammar is not ambiguous: it is LALR(1), so a bottom-up parser can use it."
_ANOTHER = "The next example is for another of these conflicts."

_ONE_READING = "To remove the ambiguity, change the rules so that this input has only one reading."
_ONE_TOKEN = "To remove the conflict, change the rules so that the next token is enough to choose."
_NEED_MORE_INPUT = (Nature.UNKNOWN, Nature.NEVER_AMBIGUOUS, Nature.TWO_TOKENS)
_MOST_SEARCHED = 10
"""Of the conflicts that one finding stands for."""


class Explanation(NamedTuple):
    example: ConflictExample
    known: str
    """What can be said if it is not shown to be an ambiguity."""


def explained(snapshot: Snapshot, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """The same diagnostics, with an example added to each conflict."""
    found = snapshot.memoized(_explanations)
    searched = {id(d): _searched(snapshot, d) for d in diagnostics if _is_conflict(d)}
    # The conflicts that are shown come first, as the search may run out of steps.
    subjects = [own[0] for own in searched.values()]
    subjects += [subject for own in searched.values() for subject in own[1:]]
    found.update(_explain(snapshot.analysis, [s for s in subjects if s not in found]))
    wordings = {top_down: ExampleWording(snapshot, top_down) for top_down in (True, False)}
    return [
        _with_example(d, [found[subject] for subject in own], wordings[_is_top_down(d)])
        if (own := searched.get(id(d)))
        else d
        for d in diagnostics
    ]


def _searched(snapshot: Snapshot, diagnostic: Diagnostic) -> list[object]:
    """The conflict to show, then more of the finding's: one of those may be an ambiguity."""
    subjects = [s.subject for s in diagnostic.symptoms[:_MOST_SEARCHED] if _is_conflict(s)]
    first = diagnostic.subject
    if isinstance(first, Ll1Conflict | LrConflict):
        found = continuation_of(snapshot, first)
        # Other tokens may have other causes than the one that the first line names.
        if found and found.inner:
            subjects.insert(0, first.only_on(found.token))
    return list(dict.fromkeys(subjects))


def example_trees(snapshot: Snapshot, diagnostic: Diagnostic) -> tuple[tuple[ShownNode, ...], ...]:
    """The two trees behind a claim of ambiguity, from the rule in which they differ."""
    if not _is_conflict(diagnostic):
        return ()
    explained(snapshot, [diagnostic])
    example = snapshot.memoized(_explanations)[_searched(snapshot, diagnostic)[0]].example
    wording = ExampleWording(snapshot, _is_top_down(diagnostic))
    if not example.trees:
        return ()
    grammar = wording.grammar
    narrator = Narrator(grammar, list(map(wording.name, range(grammar.symbol_count))), None)
    return tuple(
        narrator.nodes([root], remarks, 0, False) for root, remarks in wording.trees(example)
    )


def _explanations(_: Snapshot) -> dict[object, Explanation]:
    """The cache of explanations by conflict, which `explained` fills on demand."""
    return {}


def _is_conflict(diagnostic: Diagnostic) -> bool:
    return _is_top_down(diagnostic) or isinstance(diagnostic.subject, LrConflict)


def _is_top_down(diagnostic: Diagnostic) -> bool:
    return isinstance(diagnostic.subject, Ll1Conflict | ArcConflict)


def _explain(analysis: Analysis, subjects: list[object]) -> Iterator[tuple[object, Explanation]]:
    if top_down := tuple(s for s in subjects if isinstance(s, Ll1Conflict | ArcConflict)):
        is_lalr1 = not analysis.top_down.terminal_ranks and bool(analysis.is_in_class(Method.LALR1))
        examples = _top_down_examples(analysis, top_down, search=not is_lalr1)
        for conflict, example in zip(top_down, examples, strict=True):
            known = _KNOWN.get(example.nature, "")
            if example.nature is Nature.UNKNOWN and is_lalr1:
                known = _UNAMBIGUOUS
            yield conflict, Explanation(example, known)
    if bottom_up := tuple(s for s in subjects if isinstance(s, LrConflict)):
        family = analysis.lr
        examples = family.memoized(bottom_up, lambda: lr_examples(family, bottom_up))
        only_merging = all(example.nature is Nature.LR1_DECIDES for example in examples)
        is_lr1 = only_merging and analysis.is_in_class(Method.LR1)
        for clash, example in zip(bottom_up, examples, strict=True):
            known = _ONLY_LR1 if is_lr1 else _KNOWN.get(example.nature, "")
            yield clash, Explanation(example, known)


def _top_down_examples(
    analysis: Analysis, conflicts: tuple[TopDownConflict, ...], search: bool
) -> list[ConflictExample]:
    grammar = analysis.top_down

    def find() -> list[ConflictExample]:
        useful = useless.without_useless(analysis.ll1_sets, useless.productive(grammar))
        return ll1_examples(useful, conflicts, search)

    key = (conflicts, search, tuple(grammar.heads), tuple(grammar.bodies))
    return analysis.lr.memoized(key, find)


def _with_example(
    diagnostic: Diagnostic, explanations: list[Explanation], wording: ExampleWording
) -> Diagnostic:
    own, *others = explanations
    found, lines, is_ambiguous = own.example, diagnostic.message.split("\n"), False
    if found.nature is not Nature.AMBIGUOUS:
        lines = wording.with_witnesses(lines, found)
        if proof := next((o.example for o in others if o.example.nature is Nature.AMBIGUOUS), None):
            found = proof
            lines.append(_ANOTHER)
        elif not found.witnesses and found.nature is Nature.UNKNOWN:
            lines.append(_NO_EXAMPLE)
        elif len(diagnostic.merges) <= _MOST_SEARCHED and all(o.known == own.known for o in others):
            lines.append(own.known)
    if found.nature is Nature.AMBIGUOUS:
        shown, is_ambiguous = wording.ambiguity(found)
        lines += shown
    # The message of an LL(1) conflict has its condition already.
    if diagnostic.severity.is_fault and not _is_top_down(diagnostic):
        if is_ambiguous:
            lines.append(_ONE_READING)
        elif found.nature in _NEED_MORE_INPUT:
            lines.append(_ONE_TOKEN)
    example = None
    if found.witnesses and (sentence := found.witnesses[0].sentence):
        example = Example(tuple(wording.grammar.words(sentence.symbols)), sentence.at, is_ambiguous)
    return replace(diagnostic, message="\n".join(lines), example=example)
