"""Runs a sentence, given as text, against a grammar: for `parse`, `accept:` and the stepper."""

from collections.abc import Callable, Sequence
from functools import partial

from grammar_ls.analysis import useless
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.sentences.narration import Narrator
from grammar_ls.ide.sentences.results import NarratedPhrase, ParseVerdict, SentenceRun
from grammar_ls.ide.sentences.tokenization import SentenceTokenizer
from grammar_ls.ide.sentences.tree_display import RemarkedTree, told_apart
from grammar_ls.ide.sentences.trial import Trial, try_sentence
from grammar_ls.ide.sentences.verdicts import unknown_verdict, verdict_of
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.derivations import limits_of, phrases
from grammar_ls.parsing.parsers.runs import shift_reduce_run
from grammar_ls.parsing.trees import Tree, spliced

SENTENCE_BUDGET = 6_000_000

Naming = Callable[[Grammar], Sequence[str]]


class SentenceRunner:
    """Runs the sentences of one snapshot, and keeps what they share. Method None is Earley's."""

    def __init__(self, snapshot: Snapshot, naming: Naming | None = None) -> None:
        """`naming` gives the names by symbol number, so that steps can match a table's."""
        self._snapshot, self._analysis = snapshot, snapshot.analysis
        self._naming = naming or partial(_plain_names, snapshot)
        self._tokenizers: dict[Grammar, SentenceTokenizer] = {}
        self._names: dict[Grammar, Sequence[str]] = {}

    @property
    def usual_method(self) -> Method | None:
        """Earley's, unless the target picks Lark's other parser, which accepts other texts."""
        has_own_parser = self._snapshot.tree.traits.tokens_are_patterns
        is_lalr = has_own_parser and Method.LALR1 in self._snapshot.targets.methods
        return Method.LALR1 if is_lalr else None

    def grammar(self, method: Method | None) -> Grammar:
        """The form of the grammar that the method parses with. The steps use its numbers."""
        top_down = method in (None, Method.LL1)
        return self._analysis.top_down if top_down else self._analysis.bottom_up

    def judge(
        self, text: str, method: Method | None = None, budget: Budget | None = None
    ) -> ParseVerdict:
        """The verdict alone."""
        try:
            return verdict_of(self._snapshot, self._try(text, method, budget))
        except BudgetSpentError as spent:
            return unknown_verdict(spent)

    def run(self, text: str, method: Method | None = None) -> SentenceRun:
        """The verdict, with the parser's steps, the trees and the derivations."""
        try:
            return self._narrated(self._try(text, method, None), method)
        except BudgetSpentError as spent:
            return SentenceRun(unknown_verdict(spent))

    def _try(self, text: str, method: Method | None, budget: Budget | None) -> Trial:
        budget = budget or _new_budget()
        tokenizer = self._tokenizer(self.grammar(method))
        trial = try_sentence(self._analysis, tokenizer, text, method, budget)
        if trial.is_form and trial.grammar.goal:
            # A form may name the goal, which only the other grammar derives.
            tokenizer = self._tokenizer(self.grammar(None))
            return try_sentence(self._analysis, tokenizer, text, method, budget)
        return trial

    def _tokenizer(self, grammar: Grammar) -> SentenceTokenizer:
        if grammar not in self._tokenizers:
            sets = self._analysis.ll1_sets if grammar is self.grammar(None) else Sets(grammar)
            useful = useless.without_useless(sets, useless.productive(grammar))
            self._tokenizers[grammar] = SentenceTokenizer(grammar, sets, useful)
        return self._tokenizers[grammar]

    def _narrated(self, trial: Trial, method: Method | None) -> SentenceRun:
        grammar, verdict = trial.grammar, verdict_of(self._snapshot, trial)
        if grammar not in self._names:
            self._names[grammar] = self._naming(grammar)
        narrator = Narrator(grammar, self._names[grammar], trial.table)
        run, count = trial.run, len(trial.words)
        top_down = method is Method.LL1 and run is not None
        if not trial.trees:
            if not run:
                return SentenceRun(verdict)
            built = narrator.nodes(spliced(run.roots, grammar.helpers), {}, count, top_down)
            return SentenceRun(verdict, tuple(narrator.steps(run, trial.symbols, True)), (built,))
        root, shown = (
            spliced(trial.trees[:1], grammar.helpers)[0],
            self._shown(grammar, trial.trees),
        )
        lefts = self._shown(grammar, self._derived(trial, rightmost=False))
        rights = self._shown(grammar, self._derived(trial, rightmost=True)[:1])
        leftmost = [narrator.derivation(tree, rightmost=False) for tree in lefts] or [()]
        steps = narrator.steps(run or shift_reduce_run(shown[0].root), trial.symbols, bool(run))
        return SentenceRun(
            verdict,
            tuple(steps),
            tuple(narrator.nodes([top], remarks, count, top_down) for top, remarks in shown),
            leftmost[0],
            narrator.derivation(rights[0], rightmost=True) if rights else (),
            tuple(
                NarratedPhrase(grammar.name(symbol), start, end, is_simple)
                for symbol, start, end, is_simple in phrases(root)
            ),
            *leftmost[1:],
        )

    def _shown(self, grammar: Grammar, trees: list[Tree]) -> list[RemarkedTree]:
        if len(trees) > 1:
            return told_apart(self._snapshot, grammar, *trees)
        return [RemarkedTree(root, {}) for root in spliced(trees, grammar.helpers)]

    def _derived(self, trial: Trial, rightmost: bool) -> list[Tree]:
        """The trees with such a derivation. Those of a form need not be the ones that are shown."""
        if not trial.is_form:
            return trial.trees
        limits = limits_of(trial.grammar, trial.symbols, rightmost)
        return self._tokenizer(trial.grammar).parse(trial.words, _new_budget(), limits).trees


def _new_budget() -> Budget:
    return Budget(SENTENCE_BUDGET, "parsing the sentence")


def _plain_names(snapshot: Snapshot, grammar: Grammar) -> list[str]:
    return [snapshot.end_marker(grammar), *grammar.words(range(1, grammar.symbol_count))]
