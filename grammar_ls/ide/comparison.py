"""Compares any two of a grammar, an expression and an automaton, and puts the result in words."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.conversion.expression_grammar import expression_grammar
from grammar_ls.ide.expression_notes import expression_notes
from grammar_ls.ide.grammar_file import GrammarFile
from grammar_ls.ide.wording import counted
from grammar_ls.parsing.equivalence.comparison import Comparison, Equivalence, compare
from grammar_ls.regular.expressions.patterns import PatternError
from grammar_ls.regular.expressions.terms import NotRegularError
from grammar_ls.regular.language import language_of_regex


class Compared(NamedTuple):
    """One side of a comparison."""

    name: str
    """The file's name, or the expression itself."""
    analysis: Analysis
    is_regex: bool = False

    @classmethod
    def of_file(cls, file: GrammarFile) -> Compared:
        file.require_whole()
        return cls(file.name, file.snapshot.analysis)

    @classmethod
    def of_regex(cls, regex: str) -> Compared:
        try:
            term = language_of_regex(regex).term
        except PatternError as error:
            raise GrammarError(f"`{regex}` is not a regular expression: {error}") from None
        except NotRegularError as error:
            raise GrammarError(f"`{regex}` has no automaton: {error}") from None
        return cls(regex, Analysis(expression_grammar(term)), is_regex=True)

    @property
    def title(self) -> str:
        return f"`{self.name}`" if self.is_regex else self.name


def compare_languages(first: Compared, second: Compared) -> Comparison:
    """The comparison, with all its notes. Raises `BudgetSpentError` if nothing was searched."""
    found = compare(first.analysis, second.analysis)
    return replace(found, notes=tuple(dict.fromkeys(_notes(found, (first, second)))))


def summary(found: Comparison, first: Compared, second: Compared) -> str:
    """What follows the verdict and its colon."""
    if found.verdict is Equivalence.EQUAL:
        if found.by_automata:
            return "both are regular, and their automata accept the same sentences."
        return "the rules differ only in their names, their order and their spelling."
    if found.verdict is Equivalence.NO_DIFFERENCE_FOUND:
        size = counted(found.length, "character" if found.as_text else "terminal")
        return f"every sentence of up to {size} was compared. Longer sentences may still differ."
    has, lacks = (second.title, first.title) if found.owner else (first.title, second.title)
    if not found.sentence:
        return f"{has} has the empty sentence, and {lacks} does not."
    text = json.dumps(found.text, ensure_ascii=False)
    shown = text if found.as_text else " ".join(found.sentence)
    is_shortest = not found.doubts and found.length + 1 == len(found.sentence)
    shortest = "\nNo shorter sentence shows a difference." if is_shortest else ""
    return f"{has} has this sentence, and {lacks} does not.\n\n    {shown}\n{shortest}".rstrip("\n")


def _notes(found: Comparison, sides: tuple[Compared, Compared]) -> Iterator[str]:
    yield from found.notes
    if found.length + 1 < len(found.sentence):
        yield f"There may be a shorter one: the full search ended at length {found.length}."
    if found.doubts:
        yield f"Sentences were skipped if they depend on {listed(found.doubts, 'or', 4)}."
    for name, analysis, is_regex in sides:
        if is_regex:
            yield from expression_notes(name)
        elif analysis.start in analysis.forms.table.lexical:
            yield f"Of {name}, only the token `{analysis.start}` was compared."
        elif analysis.forms.start.passed_over:
            yield f"The start symbol of {name} was taken to be `{analysis.start}`."
