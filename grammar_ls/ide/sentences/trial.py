"""Tries one sentence on a grammar, in symbol numbers.

Earley's parser always runs. It settles how the text is cut into terminals, and keeps a table with
conflicts from giving a wrong verdict. Only Lark's LALR(1) parser decides both for itself.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, Grammar, ProductionId, SymbolId, TokenSet
from grammar_ls.ide.sentences.tokenization import SentenceTokenizer, Tokenization
from grammar_ls.ide.sentences.vocabulary import Word
from grammar_ls.ide.wording import quoted
from grammar_ls.parsing.parsers.earley import Chart
from grammar_ls.parsing.parsers.ll1 import run_ll1
from grammar_ls.parsing.parsers.lr import run_lr
from grammar_ls.parsing.parsers.runs import Move, ParserRun
from grammar_ls.parsing.trees import Tree, leaves, preorder

_LR_DEFAULT = "At each conflict the parser took the shift, or else the earliest production."
_LL_DEFAULT = "At each conflict the parser took the first production."


@dataclass
class Trial:
    """What the parsers found for one sentence."""

    text: str
    grammar: Grammar
    words: list[Word]
    is_form: bool
    """Whether some of the words are nonterminals."""
    trees: list[Tree]
    """Empty if the sentence is rejected, and two if it is ambiguous."""
    stop: int
    """For a rejection, the index of the word that cannot come there."""
    expected: TokenSet
    notes: list[str] = field(default_factory=list)
    run: ParserRun | None = None
    table: LrTable | None = None
    may_be_ambiguous: bool = False

    @property
    def symbols(self) -> list[SymbolId]:
        return [word.symbol for word in self.words]


def try_sentence(
    analysis: Analysis,
    tokenizer: SentenceTokenizer,
    text: str,
    method: Method | None,
    budget: Budget,
) -> Trial:
    is_tools_own = method is Method.LALR1 and tokenizer.grammar.tree.traits.tokens_are_patterns
    table = analysis.lr.table(Method.LALR1) if is_tools_own else None
    marks = {} if text.isascii() else tokenizer.plain_marks
    plain = text.translate(str.maketrans(marks))
    (words, note), chart = _best_tokenization(tokenizer, plain, budget, table)
    trial = Trial(
        text, tokenizer.grammar, words, tokenizer.is_form(words), chart.trees, chart.reached,
        chart.expected, [note] if note else [],
    )  # fmt: skip
    if typed := " ".join(mark for mark in dict.fromkeys(text) if mark in marks):
        meant = typed.translate(str.maketrans(marks))
        trial.notes.append(f"{quoted(typed)} was read as {quoted(meant)}.")
    _add_end_tokens(trial, tokenizer.end_symbols)
    if method and trial.is_form:
        trial.notes.append(
            "This input has a nonterminal, and a table reads only terminals. So Earley's parser "
            "was used."
        )
    elif table:
        _run_as_lark(tokenizer, trial, table, budget)
    elif method:
        _run_table(analysis, tokenizer, trial, method, budget)
    elif len(trial.trees) > 1 and trial.grammar.terminal_ranks:
        trial.notes.append("Earley's parser ignores precedence; the LR methods apply it.")
    _close_goal(trial)
    return trial


def _run_as_lark(
    tokenizer: SentenceTokenizer, trial: Trial, table: LrTable, budget: Budget
) -> None:
    """Runs the LALR(1) parser alone: where it fails, Lark's does, whatever the rules derive."""
    trial.table = table
    run = trial.run = run_lr(table, trial.symbols, budget)
    if run.conflicts:
        trial.notes.append(
            f"The LALR(1) table has a conflict at step {run.conflicts[0] + 1}. At each conflict"
            " the parser took the shift, as Lark does, or else the rule with the highest priority."
        )
    if run.accepted:
        own = _productions(run.roots[0])
        others = [tree for tree in trial.trees if _productions(tree) != own]
        trial.trees = [run.roots[0], *others[:1]]
    else:
        trial.trees, trial.stop = [], run.steps[-1].position
        trial.expected = run.expected & tokenizer.parse(trial.words[: trial.stop], budget).expected


def _run_table(
    analysis: Analysis, tokenizer: SentenceTokenizer, trial: Trial, method: Method, budget: Budget
) -> None:
    """Runs the table's parser, and reconciles what it does with what Earley's found."""
    table = trial.table = None if method is Method.LL1 else analysis.lr.table(method)

    def drive(guide: Tree | None = None) -> ParserRun:
        if table:
            return run_lr(table, trial.symbols, budget, guide)
        return run_ll1(analysis.ll1_sets, trial.symbols, budget, guide)

    run = trial.run = drive()
    derived, conflicts = trial.trees, run.conflicts
    guided = [own for own in map(drive, derived if conflicts else ()) if own.accepted]
    if conflicts:
        where = f"The {method.label} table has a conflict at step {conflicts[0] + 1}."
        if run.accepted or not guided:
            trial.notes.append(f"{where} {_LR_DEFAULT if table else _LL_DEFAULT}")
        else:
            run = trial.run = guided[0]
            trial.notes.append(
                f"{where} A parser that always takes the default choice fails on this "
                "sentence. The steps shown here choose by looking at the whole sentence, "
                "which a real parser of this kind cannot do."
            )
    if run.accepted:
        own = _productions(run.roots[0])
        others = [other.roots[0] for other in guided if _productions(other.roots[0]) != own]
        trial.trees = [run.roots[0], *others[:1]]
        trial.may_be_ambiguous = bool(conflicts) and len(guided) < len(derived)
        return
    last = run.steps[-1]
    if derived:
        # A table's lookaheads may include tokens that only another context allows.
        read = tokenizer.parse(trial.words[: last.position], budget)
        trial.trees, trial.stop = [], last.position
        trial.expected = run.expected & read.expected
        trial.notes.append(
            "The rules derive this sentence, but the declared precedence stops the parser."
        )
    elif last.action.move is Move.LOOP or last.position != trial.stop:
        trial.notes.append(
            "The steps stop at another place. The position of the error comes from Earley's parser."
        )


class _Attempt(NamedTuple):
    tokenization: Tokenization
    chart: Chart


def _best_tokenization(
    tokenizer: SentenceTokenizer, text: str, budget: Budget, table: LrTable | None
) -> _Attempt:
    """The first tokenization that is accepted, or else the one that gets furthest."""
    tried: list[_Attempt] = []
    for tokenization in tokenizer.tokenizations(text, budget, table):
        tried.append(_Attempt(tokenization, tokenizer.parse(tokenization.words, budget)))
        if tried[-1].chart.accepted:
            return tried[-1]

    def progress(attempt: _Attempt) -> int:
        rest = attempt.tokenization.words[attempt.chart.reached :]
        return rest[0].span[0] if rest else len(text)

    return max(tried, key=progress)


def _add_end_tokens(trial: Trial, end_symbols: TokenSet) -> None:
    """Adds the tokens, such as `EOF`, that were matched without being typed."""
    end = (len(trial.text), len(trial.text))
    if trial.trees:
        implied = [leaf.symbol for leaf in leaves(trial.trees[0])[len(trial.words) :]]
        trial.words += [Word(symbol, end) for symbol in implied]
        for tree in trial.trees:
            for at, leaf in enumerate(leaves(tree)):
                leaf.at = at
    elif trial.expected & end_symbols:
        trial.expected = trial.expected & ~end_symbols | 1 << END


def _close_goal(trial: Trial) -> None:
    """Adds the end marker of `P → L $` to the trees, since the parser accepted in its place."""
    if trial.trees and (goal := trial.grammar.goal) and goal.is_closed:
        for root in trial.trees:
            root.children.append(Tree(END, at=len(trial.words), step=root.step))
        trial.words.append(Word(END, (len(trial.text), len(trial.text))))


def _productions(root: Tree) -> list[ProductionId]:
    return [node.production for node in preorder(root)]
