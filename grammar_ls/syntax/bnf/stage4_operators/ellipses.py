"""Lists that name their first and last item: `item ... item` and `item , ... , item`.

In the synopsis of a command, `item [ , item ... ]` is such a list too.
"""

from dataclasses import replace

from grammar_ls.syntax.bnf.patterns import ELLIPSIS, WORD
from grammar_ls.syntax.bnf.raw_rules import ZERO_OR_MORE, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage4_operators.ebnf import begins_operand

_NAMES = (LexemeKind.WORD, LexemeKind.ANGLE)
_SEPARATORS = (LexemeKind.MARK, LexemeKind.STRING, LexemeKind.COMMA, *_NAMES)
_LONGEST_ITEM = 20


def close_ellipses(rules: list[RawRule], source: GrammarText) -> None:
    for rule in rules:
        if not ELLIPSIS.search(source.code, rule.body_start, rule.body_end):
            continue
        tokens: list[Lexeme] = []
        rest = rule.tokens[::-1]
        while rest:
            token = rest.pop()
            is_dots = ELLIPSIS.fullmatch(token.text) and token.kind is not LexemeKind.FAULT
            is_vouched = token.text in source.conventions.vouched_terminals
            if not (is_dots and tokens and rest):
                tokens.append(token)
            elif not is_vouched and (loop := _separated(tokens, rest)):
                tokens += loop
            elif token.kind is LexemeKind.POSTFIX and (opener := _synopsis(tokens, rest[-1])):
                opener.counts = ZERO_OR_MORE
                tokens.append(replace(token, kind=LexemeKind.COMMA))
            elif token.kind is LexemeKind.POSTFIX and _are_the_same(tokens[-1], rest[-1]):
                end = rest.pop().end
                tokens.append(replace(token, text=source.code[token.start : end], end=end))
            else:
                tokens.append(token)
        rule.tokens = tokens


def _are_the_same(first: Lexeme, last: Lexeme) -> bool:
    return first.text == last.text and begins_operand(last) and last.kind is not LexemeKind.OPEN


def _synopsis(before: list[Lexeme], closer: Lexeme) -> Lexeme | None:
    """The `[` of `[ , item ... ]`, where the separator is repeated with the item."""
    if closer.text != "]" or closer.kind is not LexemeKind.CLOSE:
        return None
    depth = 0
    for at in reversed(range(len(before))[-_LONGEST_ITEM:]):
        depth += (before[at].kind is LexemeKind.CLOSE) - (before[at].kind is LexemeKind.OPEN)
        if depth < 0 and at + 2 < len(before):
            first = before[at + 1]
            is_a_mark = first.kind in _SEPARATORS[:2] and not WORD.search(first.text)
            return before[at] if is_a_mark and before[at].text == "[" else None
        if depth < 0 or (not depth and before[at].kind is LexemeKind.BAR):
            break
    return None


def _separated(before: list[Lexeme], rest: list[Lexeme]) -> list[Lexeme]:
    """Takes `, ... , item` off the ends of the lists, and gives the tokens of `{ , item }`."""
    if len(before) < 2 or before[-1].kind not in _SEPARATORS or before[-2].kind not in _NAMES:
        return []
    if before[-1].text == before[-2].text:
        return []
    size = 1 + (rest[-1].text == before[-1].text)
    if len(rest) < size or not _are_the_same(before[-2], rest[-size]):
        return []
    separator, item = before.pop(), rest[-size]
    del rest[-size:]
    if separator.kind is LexemeKind.COMMA:
        separator.kind = LexemeKind.MARK
    opener = Lexeme(LexemeKind.OPEN, "{", separator.start, separator.start, counts=ZERO_OR_MORE)
    return [opener, separator, item, Lexeme(LexemeKind.CLOSE, "}", item.end, item.end)]
