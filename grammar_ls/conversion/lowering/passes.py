"""The order of lowering: a pass may bring in only what a later pass removes."""

from dataclasses import replace

from grammar_ls.conversion.converted_grammar import ConvertedGrammar
from grammar_ls.conversion.lowering.character_sets import lower_sets
from grammar_ls.conversion.lowering.emptiness import remove_empty_rounds
from grammar_ls.conversion.lowering.lexical_rules import (
    demote_refused_tokens,
    separate_lexical_rules,
)
from grammar_ls.conversion.lowering.names import make_names_legal
from grammar_ls.conversion.lowering.operators import lower_operators, simplify
from grammar_ls.conversion.lowering.terminals import lower_prose_and_patterns, lower_strings
from grammar_ls.syntax.expressions import Literal, Name
from grammar_ls.syntax.notations import Notation

_REFUSE_EMPTY_ROUNDS = (Notation.GBNF, Notation.ANTLR)


def lower(grammar: ConvertedGrammar) -> None:
    simplify(grammar)
    separate_lexical_rules(grammar)
    lower_prose_and_patterns(grammar)
    simplify(grammar)
    demote_refused_tokens(grammar)
    if grammar.notation in _REFUSE_EMPTY_ROUNDS:
        remove_empty_rounds(grammar)
    lower_strings(grammar)
    simplify(grammar)
    lower_sets(grammar)
    simplify(grammar)
    lower_operators(grammar)
    _drop_unused_precedence(grammar)
    make_names_legal(grammar)


def _drop_unused_precedence(grammar: ConvertedGrammar) -> None:
    used = {node for _, node in grammar.nodes() if isinstance(node, Name | Literal)}
    levels = (
        replace(one, symbols=tuple(s for s in one.symbols if s in used))
        for one in grammar.precedence
    )
    grammar.precedence = [level for level in levels if level.symbols]
