"""Parentheses that would group nothing, beside quoted terminals: `"if" ( test )`, `( sum )`."""

from collections.abc import Iterator

from grammar_ls.syntax.bnf import proposals
from grammar_ls.syntax.bnf.doubts import Doubt
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText

_NAMES = (LexemeKind.WORD, LexemeKind.ANGLE)
_OPERATORS = (LexemeKind.POSTFIX, LexemeKind.PREFIX, LexemeKind.MINUS)


def unmark_idle_groups(rules: list[RawRule], source: GrammarText) -> list[Doubt]:
    """Makes terminals of them, in a file that has no other way to write a parenthesis."""
    conventions = source.conventions
    if conventions.notation or conventions.tool or "(" not in conventions.unquoted_marks:
        return []
    pairs = [pair for rule in rules for pair in _idle_pairs(rule.tokens, source)]
    if not pairs:
        return []
    are_groups = "(" in conventions.bracket_operators or "(" in conventions.vouched_terminals
    for opener, closer in () if are_groups else pairs:
        opener.kind = closer.kind = LexemeKind.MARK
    taken = ["[", "{", *"(" * are_groups]
    return proposals.about_brackets(taken, {"(": pairs[0][0]}, conventions.braces_only_group)


def _idle_pairs(tokens: list[Lexeme], source: GrammarText) -> Iterator[tuple[Lexeme, Lexeme]]:
    """Those of a call, and those round one name that follow a word or are an alternative."""
    opened: list[int] = []
    with_bars: set[int] = set()
    for at, token in enumerate(tokens):
        if token.kind is LexemeKind.OPEN:
            opened.append(at)
        elif token.kind in (LexemeKind.BAR, LexemeKind.MINUS):
            with_bars.update(opened[-1:])
        elif token.kind is LexemeKind.CLOSE and opened:
            first = opened.pop()
            opener, before = tokens[first], tokens[max(first - 1, 0) : first]
            has_an_operator = any(t.kind in _OPERATORS[1:] for t in before) or any(
                t.kind in _OPERATORS for t in tokens[at + 1 : at + 2]
            )
            if opener.text + token.text != "()" or first in with_bars or has_an_operator:
                continue
            is_call = any(t.kind in _NAMES and t.end == opener.start for t in before)
            holds_a_name = at == first + 2 and tokens[first + 1].as_key in source.names
            is_an_operand = len(tokens) > 3 and all(
                t.kind is LexemeKind.BAR for t in (*before, *tokens[at + 1 : at + 2])
            )
            follows_a_word = any(t.kind in _NAMES or t.text[1:-1].isalpha() for t in before)
            if is_call or (holds_a_name and (is_an_operand or follows_a_word)):
                yield opener, token
