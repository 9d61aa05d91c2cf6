"""Cuts a sentence as Lark's two parsers do, which ask for tokens while they parse."""

from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId, TokenSet
from grammar_ls.ide.sentences.vocabulary import UNKNOWN, Word, unknown_word
from grammar_ls.parsing.parsers.earley import Chart, Earley
from grammar_ls.parsing.parsers.lr import run_lr
from grammar_ls.regular.scanning.pattern_tokens import PatternScanner

_ANY_TERMINAL: TokenSet = -1


def cut_for_earley(
    scanner: PatternScanner, parser: Earley, text: str, budget: Budget
) -> list[Word]:
    """Tokens that the rules derive, or else those that get furthest."""
    budget.spend(len(text))
    if scanner.skips(text, budget) and parser.parse([], budget).accepted:
        return []
    lattice = scanner.every_match(text, budget)
    chart = Chart(parser, [list(edges) for edges in lattice], budget)
    path = chart.path()
    ends = [*(leaf.at for leaf in path), chart.reached][1:]
    words = [
        Word(leaf.symbol, lattice[leaf.at][leaf.symbol, end])
        for leaf, end in zip(path, ends, strict=True)
    ]
    return words + _misfit(scanner, text, chart.reached, budget)


def cut_for_table(scanner: PatternScanner, table: LrTable, text: str, budget: Budget) -> list[Word]:
    """The tokens up to the one at which the table's parser stops."""
    words: list[Word] = []

    def more(expected: TokenSet) -> list[SymbolId]:
        at = words[-1].span[1] if words else 0
        terminal, span = scanner.first_match(text, at, expected, budget)
        if terminal != END:
            words.append(Word(terminal, span))
            return [terminal]
        if span[0] < len(text):
            words.append(_unexpected(scanner, text, span[0], expected, budget))
            return [UNKNOWN]
        return []

    run_lr(table, [], budget, more=more)
    return words


def _misfit(scanner: PatternScanner, text: str, at: int, budget: Budget) -> list[Word]:
    """What stands where the parser is stuck, unless that is the end."""
    at = scanner.first_match(text, at, 0, budget).span[0]
    return [_unexpected(scanner, text, at, 0, budget)] if at < len(text) else []


def _unexpected(
    scanner: PatternScanner, text: str, at: int, expected: TokenSet, budget: Budget
) -> Word:
    """A token that cannot come here makes a better error than "no token matches"."""
    terminal, span = scanner.first_match(text, at, _ANY_TERMINAL & ~expected, budget)
    return unknown_word(text, at) if terminal == END else Word(terminal, span)
