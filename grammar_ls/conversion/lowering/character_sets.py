"""Character classes, for an output notation that has none, or none in its parser rules.

Where a class becomes tokens, classes that overlap share them: no character is in two tokens.
"""

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.conversion.converted_grammar import ConvertedGrammar, ConvertedRule, one_of
from grammar_ls.conversion.lowering.names import name_for_set
from grammar_ls.grammar.templates import node_count
from grammar_ls.syntax.expressions import CharacterSet, Expression, Literal
from grammar_ls.syntax.notations import Notation

_LARGEST_LISTED_BLOCK = 128
_MOST_IN_PLACE = 4
_MOST_RANGES = {Notation.ABNF: 1, Notation.WIRTH: 1, Notation.W3C: 16}
"""In one class. The Unicode letters would make a line of thousands of characters."""


def lower_sets(grammar: ConvertedGrammar) -> None:
    if most_ranges := _MOST_RANGES.get(grammar.notation):
        grammar.map_expressions(lambda node: _in_parts(node, most_ranges))
    found = ((rule, node) for rule, node in grammar.nodes() if isinstance(node, CharacterSet))
    sets = [node.ranges for rule, node in found if _is_lacking(grammar, rule, node)]
    if not sets:
        return
    is_antlr = grammar.notation is Notation.ANTLR
    candidates = () if is_antlr else map(chr, range(128))
    listable = charsets.of_characters(c for c in candidates if grammar.writer.can_write(Literal(c)))
    letters = [
        charsets.of_characters(node.text)
        for rule, node in grammar.nodes()
        if isinstance(node, Literal) and len(node.text) == 1 and not (is_antlr and rule.lexical)
    ]
    distinct = list(dict.fromkeys([*sets, *letters]))
    blocks, blocks_of = charsets.partition([charsets.difference(one, listable) for one in distinct])
    parts = dict(zip(distinct, blocks_of, strict=True))

    def members(block: Ranges) -> list[Expression]:
        most = 1 if is_antlr else _LARGEST_LISTED_BLOCK
        if charsets.size(block) <= most and all(map(grammar.writer.can_write, _listed(block))):
            return _listed(block)
        name = name_for_set(block, grammar.current).upper()
        if is_antlr:
            return [grammar.helper(block, name, one_of([CharacterSet(block)]), is_token=True)]
        return [grammar.stand_in(name, charsets.as_class(block))]

    def lowered(node: Expression) -> Expression:
        if not isinstance(node, CharacterSet) or not _is_lacking(grammar, grammar.rule, node):
            return node
        items = _listed(charsets.intersection(node.ranges, listable))
        items += [item for block in parts[node.ranges] for item in members(blocks[block])]
        grammar.budget.spend(len(items))
        if not items:
            return grammar.stand_in("NO_CHARACTER", "[]")
        if len(items) <= _MOST_IN_PLACE or grammar.current in whole_rules:
            return one_of(items)
        return grammar.helper(node, name_for_set(node.ranges, grammar.current), one_of(items))

    whole_rules = {name for name, rule in grammar.rules.items() if _lists_characters(rule)}
    grammar.map_expressions(lowered)


def _in_parts(node: Expression, most: int) -> Expression:
    if not isinstance(node, CharacterSet) or len(node.ranges) <= most:
        return node
    starts = range(0, len(node.ranges), most)
    return one_of(CharacterSet(node.ranges[start : start + most]) for start in starts)


def _is_lacking(grammar: ConvertedGrammar, rule: ConvertedRule, node: CharacterSet) -> bool:
    has_sets = grammar.output.has_sets or (grammar.notation is Notation.ANTLR and rule.lexical)
    return not (has_sets and grammar.writer.can_write(node))


def _lists_characters(rule: ConvertedRule) -> bool:
    """Whether each alternative is one symbol, so a class can be spread out among them."""
    return all(node_count(one) <= 2 for one in rule.body.alternatives)


def _listed(ranges: Ranges) -> list[Expression]:
    return [Literal(chr(code)) for low, high in ranges for code in range(low, high + 1)]
