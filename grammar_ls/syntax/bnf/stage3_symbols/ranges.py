"""Ranges of characters: `"a".."z"`, `0-9`, `a | b | ... | z`."""

import re
from itertools import pairwise

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import CharacterSet, Literal

_LEAST_LISTED = 4
_LETTERS = ((0x41, 0x5A), (0x61, 0x7A))
_SIGN_OF_A_RANGE = re.compile(r"\.\.|…|\. \.|[\w\"'] ?[-~–] ?[\w\"'#]|[\"'] (?:to|through) ")


def mark_ranges(rules: list[RawRule], source: GrammarText) -> None:
    for rule in rules:
        _mark_listed_choices(rule, source)
        if not _SIGN_OF_A_RANGE.search(source.code, rule.body_start, rule.body_end):
            continue
        tokens, found, at = rule.tokens, list[Lexeme](), 0
        while at < len(tokens):
            last, ranges = _range_at(tokens, at, source)
            if ranges:
                span = tokens[at].start, tokens[last].end
                spelling = " ".join(source.spelling(span).split())
                found.append(source.token(CharacterSet(ranges, spelling, span)))
            else:
                found.append(tokens[at])
            at = last + 1
        rule.tokens = found
        if not source.conventions.has_commas and _lists_ranges(found):
            for comma in found[1::2]:
                comma.kind = LexemeKind.BAR


def _lists_ranges(tokens: list[Lexeme]) -> bool:
    """`a-z, A-Z`."""
    has_commas = len(tokens) % 2 == 1 and all(token.text == "," for token in tokens[1::2])
    return has_commas and all(isinstance(token.node, CharacterSet) for token in tokens[::2])


def _mark_listed_choices(rule: RawRule, source: GrammarText) -> None:
    """Nobody means a sequence by a body such as `0, 1, 2, ..., 9` or `a b c d e f`."""
    tokens = rule.tokens
    if len(tokens) < _LEAST_LISTED or source.conventions.vouched_terminals:
        return
    has_commas = len(tokens) % 2 == 1 and all(token.text == "," for token in tokens[1::2])
    items = tokens[::2] if has_commas else tokens
    if len(items) < _LEAST_LISTED or not _character(items[0], source):
        return
    characters = [_character(item, source) or ELLIPSIS.sub("…", item.text) for item in items]
    if any(len(character) != 1 for character in characters) or "|" in characters:
        return
    steps = sum("…" in (a, b) or ord(b) == ord(a) + 1 for a, b in pairwise(characters))
    is_whole = characters[0] in "01aA" and (len(items) > 7 or characters[-1] in "9zZ")
    if is_whole and 5 * steps >= 4 * (len(items) - 1):
        bars = tokens[1::2] if has_commas else [Lexeme("", "", t.end, t.end) for t in items[:-1]]
        for bar in bars:
            bar.kind = LexemeKind.BAR
        rule.tokens = [
            *(token for pair in zip(items, bars, strict=False) for token in pair),
            items[-1],
        ]


def _range_at(tokens: list[Lexeme], at: int, source: GrammarText) -> tuple[int, Ranges]:
    """The index of the last token of a range that starts at `at`, and its characters."""
    low = _character(tokens[at], source)
    # In `any - "a" - "z"`, both are taken away.
    if low is None or (at > 1 and tokens[at - 1].text == "-" and tokens[at - 2].text != "|"):
        return at, ()
    middle = at + 1 + _is_bar(tokens, at + 1)
    last = middle + 1 + _is_bar(tokens, middle + 1)
    if last >= len(tokens):
        return at, ()
    high, mark = _character(tokens[last], source), tokens[middle].text
    if tokens[middle].kind is LexemeKind.STRING and last == at + 4 and high:
        is_gap = ELLIPSIS.fullmatch(mark[1:-1]) and low < high and _are_alike(low, high)
        return (last, charsets.normalized([(ord(low), ord(high))])) if is_gap else (at, ())
    is_quoted = source.conventions.is_quoted
    is_word = is_quoted and mark in ("to", "through") and mark not in source.names
    if tokens[middle].kind is not LexemeKind.MARK and not is_word:
        return at, ()
    is_dash = (is_word or mark in ("-", "~", "–")) and last == at + 2
    if high is None or not (is_dash or ELLIPSIS.fullmatch(mark)):
        return at, ()
    if tokens[at].kind is tokens[last].kind is LexemeKind.STRING:
        takes_any = not is_dash or (is_quoted and not is_word)
        is_range = low < high and (takes_any or _are_alike(low, high))
    else:
        # `a - b` and `1 .. 9` may be three terminals.
        is_whole = _is_edge(tokens, at - 1) and _is_edge(tokens, last + 1)
        is_usual = low + high in ("az", "AZ", "09", "19", "af", "AF", "07")
        is_range = low < high and _are_alike(low, high) and (is_usual or (is_whole and not is_dash))
        is_range = is_range and (is_whole or is_quoted or tokens[at].end == tokens[middle].start)
    if low + high in ("aZ", "Az") and not is_dash:
        return last, _LETTERS
    return (last, charsets.normalized([(ord(low), ord(high))])) if is_range else (at, ())


def _character(token: Lexeme, source: GrammarText) -> str | None:
    if token.kind is LexemeKind.STRING and isinstance(token.node, Literal):
        return token.node.text if len(token.node.text) == 1 else None
    if token.kind is LexemeKind.WORD and token.text not in source.bare_names:
        return token.text if len(token.text) == 1 else None
    return None


def _are_alike(low: str, high: str) -> bool:
    return any(test(low) and test(high) for test in (str.isdigit, str.islower, str.isupper))


def _is_bar(tokens: list[Lexeme], at: int) -> bool:
    return at < len(tokens) and tokens[at].kind is LexemeKind.BAR


def _is_edge(tokens: list[Lexeme], at: int) -> bool:
    return (
        not 0 <= at < len(tokens)
        or _is_bar(tokens, at)
        or tokens[at].text in ("|", "(", ")", "[", "]", "{", "}")
    )
