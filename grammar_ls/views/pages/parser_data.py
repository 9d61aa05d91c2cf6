"""The grammar and its tables as JSON, for the parsers in the report's script."""

from collections.abc import Iterable

from grammar_ls.analysis import useless
from grammar_ls.analysis.ll1 import table_row
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.sentences.tokenization import SentenceTokenizer
from grammar_ls.ide.sentences.vocabulary import Vocabulary, is_character_level
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.expressions import Prose
from grammar_ls.views.render.parse_tables import lr_actions
from grammar_ls.views.render.symbols import symbol_names

_MOST_CELLS = 40_000
"""Filled cells in one table."""

_Row = dict[int, list[str]] | dict[int, list[int]]


def parser_data(snapshot: Snapshot) -> dict[str, object]:
    """The data for `runOffline`. Where a table is too large to include, Earley's parser runs."""
    analysis = snapshot.analysis
    tables = {}
    for method in Method:
        try:
            tables[method.value] = _table(snapshot, method)
        except BudgetSpentError:
            continue
    is_same = analysis.bottom_up is analysis.top_down or tables.keys() <= {Method.LL1}
    return {
        "topDown": _grammar(snapshot, analysis.top_down),
        "bottomUp": None if is_same else _grammar(snapshot, analysis.bottom_up),
        "tables": tables,
        "labels": {method.value: method.label for method in Method},
    }


def _table(snapshot: Snapshot, method: Method) -> dict[int, _Row]:
    rows: Iterable[tuple[int, _Row]]
    budget = Budget(_MOST_CELLS, "the report")
    if method is Method.LL1:
        sets = snapshot.analysis.ll1_sets
        rows = ((symbol, table_row(sets, symbol)) for symbol in sets.grammar.nonterminals)
    else:
        budget.spend(snapshot.analysis.lr.lr0.state_count * 8)
        table = snapshot.analysis.lr.table(method)
        rows = enumerate(lr_actions(table, state) for state in table.in_book_order)
    found = {}
    for heading, row in rows:
        budget.spend(len(row))
        found[heading] = row
    return found


def _grammar(snapshot: Snapshot, grammar: Grammar) -> dict[str, object]:
    sets = Sets(grammar)
    useful = useless.without_useless(sets, useless.productive(grammar))
    tokenizer, vocabulary = SentenceTokenizer(grammar, sets, useful), Vocabulary(grammar)
    has_prose = any(isinstance(terminal.node, Prose) for terminal in grammar.terminals)
    return {
        "names": symbol_names(snapshot, grammar).names,
        "terminalCount": grammar.terminal_count,
        "firstPiece": grammar.symbol_count - len(grammar.helpers),
        "heads": grammar.heads,
        "bodies": grammar.bodies,
        "useful": list(useful.productions),
        "endSymbols": list(members(tokenizer.end_symbols)),
        "endMarks": vocabulary.end_marks,
        "writesEnd": bool(grammar.end_marker),
        "goal": grammar.goal and {"isClosed": grammar.goal.is_closed},
        "words": [e for own in vocabulary.names.by_initial.values() for e in own],
        "texts": [e for own in vocabulary.texts.by_initial.values() for e in own],
        "plainMarks": {a: b for a, b in tokenizer.plain_marks.items() if ord(a) <= 0xFFFF},
        "classes": vocabulary.classes,
        "readings": _readings(grammar, tokenizer, vocabulary),
        "hasScanner": tokenizer.has_scanner and not is_character_level(grammar),
        "isExact": snapshot.analysis.is_whole and not grammar.approximations and not has_prose,
        "hasPrecedence": bool(grammar.terminal_ranks),
    }


def _readings(grammar: Grammar, tokenizer: SentenceTokenizer, vocabulary: Vocabulary) -> list[str]:
    """The ways of `SentenceTokenizer.tokenizations`, but for the scanner."""
    if is_character_level(grammar):
        return ["characters", "spellings"]
    if tokenizer.has_scanner:
        return ["words"]
    if grammar.tree.traits.describes_text:
        first = ["words"] * (not vocabulary.spells_out_space)
        return [*first, *["characters"] * vocabulary.matches_space, "words", "spaced", "split"]
    return ["split"]
