"""Prose, regular expressions and strings, in the forms that the output notation has."""

import re
from itertools import groupby

from grammar_ls.base import charsets
from grammar_ls.conversion.converted_grammar import ConvertedGrammar, only_item, sequence_of
from grammar_ls.conversion.lowering.names import name_for_text
from grammar_ls.conversion.lowering.patterns import expression_of
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Choice,
    Expression,
    Literal,
    Node,
    Pattern,
    Prose,
    walk,
)
from grammar_ls.syntax.notations import TokenRules
from grammar_ls.syntax.tree import SyntaxTree

_WORDS_IN_A_NAME = 4
_BARE = re.compile(r"[^\W_]\w*|[-+*/^=<>!&,:;.~@()\[\]{}]|[<>=!]=|&&")


def has_control_characters(tree: SyntaxTree) -> bool:
    def has_one(node: Node) -> bool:
        if isinstance(node, Literal):
            return not node.text.isprintable()
        if isinstance(node, CharacterSet):
            return bool(charsets.difference(node.ranges, ((0x20, 0x7E),)))
        return isinstance(node, Pattern)

    rules = (*tree.rules, *tree.imported)
    return any(has_one(node) for rule in rules for node in walk(rule.shape))


def unquote(grammar: ConvertedGrammar) -> None:
    """Books write terminals bare, where nothing else could be meant."""
    names = {*grammar.rules, *grammar.tokens(), *grammar.writer.reserved_names}

    def bare(node: Expression) -> Expression:
        if isinstance(node, Literal) and _BARE.fullmatch(node.text) and node.text not in names:
            return Literal(node.text, node.text)
        return node

    grammar.map_expressions(bare)


def lower_prose_and_patterns(grammar: ConvertedGrammar) -> None:
    def lowered(node: Expression) -> Expression:
        match node:
            case Prose():
                plain = Prose(" ".join(node.text.split()))
                if plain.text[:1].isalnum() and grammar.writer.can_write(plain):
                    return plain
                if only_item(grammar.rule.body) is node:
                    # "See the text" describes something else under each head.
                    description = f"{grammar.current}: {node.spelling}"
                    return grammar.stand_in(f"{grammar.current}_text".upper(), description)
                words = re.findall(r"[^\W_]+", node.text)[:_WORDS_IN_A_NAME]
                base = "_".join(words or [grammar.current, "text"]).upper()
                return grammar.stand_in(base, node.spelling or f"the rest of {grammar.current}")
            case Pattern() if not grammar.writer.can_write(Pattern(node.regex)):
                base = f"{grammar.current}_pattern".upper()
                if (body := expression_of(node)) is None:
                    return grammar.stand_in(base, node.spelling)
                return _as_one_terminal(grammar, node, sequence_of([body]), base, node.spelling)
        return node

    grammar.map_expressions(lowered)


def lower_strings(grammar: ConvertedGrammar) -> None:
    output = grammar.output

    def lowered(node: Expression) -> Expression:
        if not isinstance(node, Literal):
            return node
        is_parsed = not grammar.rule.lexical
        must_split = is_parsed and grammar.strings_are_characters and output.has_scanner
        if len(node.text) > 1 and must_split:
            return sequence_of(_character(grammar, letter, node) for letter in node.text)
        if len(node.text) > 1 and is_parsed:
            _warn_of_change_of_level(grammar, node)
        if grammar.writer.can_write(node):
            return node
        if len(node.text) == 1:
            return _character(grammar, node.text, node)
        description = f'"{node.text}"' if node.text.isprintable() else ascii(node.text)
        description += " in any case" * node.ignores_case
        pieces = _pieces(grammar, node)
        return _as_one_terminal(grammar, node, pieces, name_for_text(node.text), description)

    grammar.map_expressions(lowered)


def _warn_of_change_of_level(grammar: ConvertedGrammar, node: Literal) -> None:
    title = grammar.output.title
    if grammar.strings_are_characters and not grammar.output.strings_are_characters:
        grammar.warn(
            f"In {title} a string such as {{}} is one terminal and not a row of characters. "
            "The texts that match are the same.",
            node.text,
        )
    elif grammar.output.strings_are_characters and not grammar.strings_are_characters:
        grammar.warn(
            f"In {title} a string such as {{}} is a row of characters and not one token. "
            "No white space is allowed between symbols unless a rule says so.",
            node.text,
        )


def _character(grammar: ConvertedGrammar, letter: str, node: Literal) -> Expression:
    literal = Literal(letter, ignores_case=node.ignores_case and letter.lower() != letter.upper())
    if grammar.writer.can_write(literal):
        return literal
    cases = charsets.either_case if node.ignores_case else charsets.of_characters
    return CharacterSet(cases(letter))


def _pieces(grammar: ConvertedGrammar, node: Literal) -> Choice:
    """The string as runs that the output notation can write, and single characters."""
    pieces: list[Expression] = []
    characters = (_character(grammar, letter, node) for letter in node.text)
    for is_text, group in groupby(characters, key=lambda piece: isinstance(piece, Literal)):
        run = list(group)
        texts = [piece for piece in run if isinstance(piece, Literal)]
        joined = Literal(
            "".join(t.text for t in texts), ignores_case=any(t.ignores_case for t in texts)
        )
        pieces += [joined] if is_text and grammar.writer.can_write(joined) else run
    return sequence_of(pieces)


def _as_one_terminal(
    grammar: ConvertedGrammar, node: Expression, body: Choice, base: str, description: str
) -> Expression:
    """A terminal that has to be spelled out in several symbols stays one token to the parser."""
    if grammar.spells_characters or grammar.output.strings_are_characters:
        return body
    if grammar.output.token_rules is TokenRules.ELSEWHERE:
        return grammar.stand_in(base, description)
    return grammar.helper(node, base, body, is_token=True)
