"""Groups, options, repetitions and counts, in the forms that the output notation has."""

from dataclasses import replace
from math import prod

from grammar_ls.conversion.converted_grammar import (
    NOTHING,
    ConvertedGrammar,
    only_item,
    sequence_of,
)
from grammar_ls.conversion.lowering.plain_rules import make_plain
from grammar_ls.grammar.templates import node_count
from grammar_ls.syntax.dialects.lark.writer import LarkWriter
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Choice,
    Expression,
    Name,
    Node,
    Pattern,
    Repeat,
    Sequence,
    children,
    mapped,
    mapped_inside,
    walk,
)
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.writer import Writer

_MOST_VARIANTS_IN_LARK = 64
_MOST_COPIES_IN_GBNF = 2_000
_MOST_COPIES_IN_ANTLR = 500
"""Thousands in a row overflow its stack."""
_LARGEST_COPY = 24


def simplify(grammar: ConvertedGrammar) -> None:
    """Removes the brackets that do nothing, and whatever only matches the empty string."""
    for rule in grammar.rules.values():
        rule.body = _simplified(rule.body)


def _simplified(body: Choice) -> Choice:
    return _flattened(mapped_inside(body, _simplified_node))


def _simplified_node(node: Expression) -> Expression:
    match node:
        case Choice():
            flat = _flattened(node)
            return only_item(flat) or flat
        case Repeat() if node.most == 0 or node.item == NOTHING:
            return NOTHING
        case Repeat(Repeat(item, 1, None, greedy=True), 0, 1, greedy=True):
            return Repeat(item, 0, None)
        case Repeat(least=1, most=1):
            return node.item
    return node


def _flattened(choice: Choice) -> Choice:
    alternatives: list[Sequence] = []
    for alternative in choice.alternatives:
        items: list[Expression] = []
        for item in alternative.items:
            if isinstance(item, Choice) and len(item.alternatives) == 1:
                items += item.alternatives[0].items
            else:
                items.append(item)
        if len(items) == 1 and isinstance(items[0], Choice):
            alternatives += [Sequence(one.items, alternative.span) for one in items[0].alternatives]
        else:
            alternatives.append(Sequence(tuple(items), alternative.span))
    if not any(alternative.items for alternative in alternatives):
        del alternatives[1:]
    return Choice(tuple(alternatives))


def lower_operators(grammar: ConvertedGrammar) -> None:
    _lower_lazy_repeats(grammar)
    _unroll_counts(grammar)
    simplify(grammar)
    if grammar.writer.style.group is None:
        make_plain(grammar)
    if grammar.notation is Notation.LARK:
        _bound_variants(grammar)
    if grammar.notation is Notation.GBNF:
        _bound_counts(grammar)
    if grammar.notation is Notation.PGEN:
        _remove_empty_rules(grammar)
    for rule in grammar.rules.values():
        is_lark_token = grammar.notation is Notation.LARK and rule.lexical
        if is_lark_token or grammar.notation in (Notation.PGEN, Notation.W3C):
            body = _as_option(mapped_inside(rule.body, _as_option))
            rule.body = body if isinstance(body, Choice) else sequence_of([body])


def _lower_lazy_repeats(grammar: ConvertedGrammar) -> None:
    def lowered(node: Expression) -> Expression:
        if not isinstance(node, Repeat) or node.greedy:
            return node
        operator = grammar.writer.operator(node)
        if grammar.notation is Notation.ANTLR and operator:
            return node
        greedy = replace(node, greedy=True)
        if grammar.notation is Notation.LARK and operator and isinstance(node.item, CharacterSet):
            regex = LarkWriter.regex(node.item)
            return Pattern(f"{regex}{operator[1]}?")
        if grammar.rule.lexical:
            grammar.warn("The shortest-match repetitions in {} are now plain, and may match more.")
        return greedy

    grammar.map_expressions(lowered)


def _unroll_counts(grammar: ConvertedGrammar) -> None:
    writer = (
        grammar.writer if grammar.writer.style.group else Writer(TRAITS[Notation.ANTLR].usual_style)
    )

    def unrolled(node: Expression) -> Expression:
        if not isinstance(node, Repeat) or writer.operator(node) or writer.has_count(node):
            return node
        counted = replace(node, least=node.least - 1, most=node.least - 1)
        if node.most is None and node.least > _LARGEST_COPY and writer.has_count(counted):
            return sequence_of([counted, replace(node, least=1)])
        copies = node.most or node.least + 1
        grammar.budget.spend(copies)
        if grammar.notation is Notation.ANTLR and copies > _MOST_COPIES_IN_ANTLR:
            grammar.warn("ANTLR may refuse the many copies that a count in {} becomes.")
        item = node.item
        if copies > 1 and copies * node_count(item) > max(copies, _LARGEST_COPY):
            # Copies of copies would multiply.
            item = grammar.helper(item, f"{grammar.current}_item", sequence_of([node.item]))
        return sequence_of(writer.unrolled(replace(node, item=item)))

    grammar.map_expressions(unrolled)


def _as_option(node: Expression) -> Expression:
    """For a place where the output notation has no empty alternative."""
    if not isinstance(node, Choice):
        return node
    others = Choice(tuple(one for one in node.alternatives if one.items))
    if len(others.alternatives) in (0, len(node.alternatives)):
        return node
    return Repeat(only_item(others) or others, 0, 1)


def _remove_empty_rules(grammar: ConvertedGrammar) -> None:
    """pgen has no way to write a rule that only matches the empty string."""
    gone: set[str] = set()

    def removed(node: Expression) -> Expression:
        return NOTHING if isinstance(node, Name) and node.name in gone else node

    while empty := [
        n for n, r in grammar.rules.items() if r.body == NOTHING and n != grammar.start
    ]:
        grammar.budget.spend(10 * len(grammar.rules))
        for name in empty:
            gone.add(name)
            del grammar.rules[name]
            grammar.warn("pgen has no empty rules, so {} and the uses of each are left out.", name)
        grammar.map_expressions(removed)
        simplify(grammar)
    if grammar.rules[grammar.start].body == NOTHING:
        grammar.warn("pgen will refuse {}, which only matches the empty string.", grammar.start)


def _bound_counts(grammar: ConvertedGrammar) -> None:
    """llama.cpp bounds a count, times the rules that it makes for the repeated item."""

    def bounded(node: Expression) -> Expression:
        if not isinstance(node, Repeat):
            return node
        item, least, most, step = node.item, node.least, node.most, _MOST_COPIES_IN_GBNF
        made = _rules_made(item) + isinstance(item, Repeat)
        if made and made * (most or least or 1) > step:
            item = grammar.helper(item, f"{grammar.current}_item", _flattened(sequence_of([item])))
        parts = []
        while (most or least) > step:
            parts.append(Repeat(item, min(least, step), step))
            least, most = max(0, least - step), most and most - step
        return sequence_of([*parts, Repeat(item, least, most)])

    def flat(node: Expression) -> Expression:
        return _simplified_node(bounded(node))

    grammar.map_expressions(flat)
    simplify(grammar)


def _rules_made(node: Node) -> int:
    """By llama.cpp: one for each group, loop and optional copy."""
    own = int(isinstance(node, Choice))
    if isinstance(node, Repeat):
        own = isinstance(node.item, Repeat) + (node.most - node.least if node.most else 1)
    return own + sum(map(_rules_made, children(node)))


def _bound_variants(grammar: ConvertedGrammar) -> None:
    """Lark spells out every combination of an alternative's options, which can take for ever."""

    def is_count(node: Node) -> bool:
        return isinstance(node, Repeat) and grammar.writer.has_count(node)

    def as_rule(node: Expression) -> Name:
        return grammar.helper(node, f"{grammar.current}_part", _flattened(sequence_of([node])))

    def bounded(node: Expression) -> Expression:
        if isinstance(node, Repeat) and is_count(node):
            is_plain = _variants(node.item) == 1 and not any(map(is_count, walk(node.item)))
            return node if is_plain else replace(node, item=as_rule(node.item))
        if not isinstance(node, Choice):
            return node
        alternatives = []
        for alternative in node.alternatives:
            items, product = [], 1
            for item in alternative.items:
                fits = product == 1 or product * _variants(item) <= _MOST_VARIANTS_IN_LARK
                items.append(item if fits or _variants(item) == 1 else as_rule(item))
                product *= _variants(items[-1])
            alternatives.append(Sequence(tuple(items), alternative.span))
        return Choice(tuple(alternatives))

    for rule in grammar.each_rule():
        if not rule.lexical:
            body = mapped(rule.body, bounded)
            rule.body = body if isinstance(body, Choice) else sequence_of([body])


def _variants(node: Expression) -> int:
    match node:
        case Choice():
            return sum(prod(map(_variants, one.items)) for one in node.alternatives)
        case Repeat(most=None):
            return 1 + (node.least == 0)
        case Repeat(most=int(most)):
            return _variants(node.item) + most - node.least
    return 1
