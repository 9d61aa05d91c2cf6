"""Where a rule's alternatives begin and end."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_ls.syntax.bnf.audit.evidence import (
    OPERATOR,
    Alternative,
    Evidence,
    Suspect,
    head_of,
    touches,
)
from grammar_ls.syntax.bnf.quirks.rex import TOKENS_SECTION
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.expressions import Name

_COMMENT = re.compile(r"[ \t;]*+(?:/[*/]|\(\*|#|--)")
_PARTNERS = {"(": ")", "[": "]", "{": "}"}
_AWAITING = (LexemeKind.OPEN, LexemeKind.COMMA, LexemeKind.MINUS)
_KEYWORDS = frozenset({"if", "while", "for", "do", "return", "print", "read", "write", "break"})
_TERMINALS = (LexemeKind.WORD, LexemeKind.MARK, LexemeKind.STRING)
_LONG_LIST = 4
_NEARBY = 9

_SPLIT = "This bracket closes in another alternative, but was read as a terminal: {}."
_LINE = "A line goes on with the alternative above it, at {}. For a new alternative, add a `|`."
_KEYWORD = "This was read as the rule's own name, so the rule never ends: {}. Quote a keyword."
_EMPTY = (
    "Nothing stands on one side of a {}, so the rule can be empty. Write `ε`, or remove the bar."
)
_BAR = "A rule has several empty alternatives. If {} is a terminal there, put it in quotes."
_NO_BODY = "Nothing follows the arrow of {}, so it was read as the empty string."


def doubtful_choices(
    file: Evidence, rule: RawRule, alternatives: list[Alternative]
) -> Iterator[Suspect]:
    conventions, code = file.conventions, file.source.code
    if not all(alternatives):
        yield from _blanks(file, rule, alternatives)
    if "/" in conventions.other_bars and "bar" not in conventions.directive_keys:
        slashes = (t for t in rule.tokens if t.text == "/" and t.kind is LexemeKind.BAR)
        for slash in slashes:
            is_rare = file.roles["|", LexemeKind.BAR] > 2 * file.roles["/", LexemeKind.BAR]
            # REx has both bars.
            if is_rare and not re.search(TOKENS_SECTION, file.source.text):
                yield Suspect(slash, OPERATOR)
    if (keyword := _own_keyword(rule, alternatives)) and file.heads[rule.key] == 1:
        yield Suspect(keyword, _KEYWORD)
    if len(alternatives) > 1 and not conventions.punctuation_is_ebnf:
        yield from _split_brackets(alternatives)
    if code.find("\n", rule.body_start, rule.body_end) < 0 or conventions.loose_lines_are_body:
        return
    is_a_list = sum(len(one) == 1 for one in alternatives) >= _LONG_LIST
    for alternative in alternatives:
        if _is_a_column_of_terminals(file, alternative) or (
            is_a_list
            and len(alternative) == 2
            and "\n" in code[alternative[0].end : alternative[1].start]
        ):
            yield Suspect(alternative[1], _LINE)
        elif not rule.terminator and (start := _lost_start(file, rule, alternative)):
            yield Suspect(start, _LINE)


def _is_a_column_of_terminals(file: Evidence, alternative: Alternative) -> bool:
    """Lines that are so short were not broken for want of room."""
    return len(alternative) > 1 and all(
        "\n" in file.source.code[left.end : right.start]
        and all(t.kind in _TERMINALS and t.text not in file.names for t in (left, right))
        for left, right in pairwise(alternative)
    )


def _blanks(file: Evidence, rule: RawRule, alternatives: list[Alternative]) -> Iterator[Suspect]:
    """Nothing at all means "empty" only where that is the file's habit, or a rule needs it."""
    conventions = file.conventions
    bars = [token for token in rule.tokens if token.kind is LexemeKind.BAR]
    if alternatives.count([]) > 1:
        yield Suspect(bars[0], _BAR)
        return
    at = alternatives.index([])
    place = bars[min(at, len(bars) - 1)] if bars else head_of(rule)
    if (
        conventions.notation
        or conventions.tool
        or "leading-bar" in conventions.directive_keys
        or _COMMENT.match(file.source.text, place.end if bars else rule.body_start)
    ):
        return
    has_a_sign = LexemeKind.EMPTY in file.kinds
    is_rare = file.blank_alternatives < 3
    if not bars:
        is_ended = rule.terminator and "\n" not in file.source.code[rule.start : rule.terminator[0]]
        is_a_stub = file.heads[rule.key] == 1 and is_rare and (has_a_sign or file.has_options)
        yield from [Suspect(place, _NO_BODY)] * (is_a_stub and not rule.error and not is_ended)
    elif 0 < at < len(bars):
        yield from [Suspect(place, _EMPTY)] * (is_rare or has_a_sign)
    elif len(alternatives) > _LONG_LIST or all(t.as_key != rule.key for t in rule.tokens):
        is_needless = has_a_sign or (file.has_options and not rule.terminator)
        is_odd = is_rare and len(alternatives) > _LONG_LIST
        yield from [Suspect(place, _EMPTY)] * (is_needless or is_odd)


def _lost_start(file: Evidence, rule: RawRule, alternative: Alternative) -> Lexeme | None:
    """A line that begins as its alternative does or follows `ε`, or any if there are no choices."""
    for left, right in pairwise(alternative):
        if left.kind in _AWAITING or "\n" not in file.source.code[left.end : right.start]:
            continue
        is_alike = right.text == alternative[0].text and right.kind is not LexemeKind.OPEN
        has_empty = LexemeKind.EMPTY in (left.kind, right.kind)
        if is_alike or has_empty or right.as_key == rule.key or not file.has_choices:
            return right
    return None


def _own_keyword(rule: RawRule, alternatives: list[Alternative]) -> Lexeme | None:
    """In `return ::= return <value>` and `Main -> void Main()`, the rule could never end."""
    if rule.brackets or len(rule.key) < 2:
        return None
    uses = []
    for alternative in alternatives:
        places = [at for at, token in enumerate(alternative) if _is_the_rule(token, rule)]
        if not places:
            return None
        at = places[0]
        is_called = touches(alternative, at + 1) and alternative[at + 1].text in ("(", ".")
        has_angles = any(token.kind is LexemeKind.ANGLE for token in alternative)
        if is_called or (not at and (has_angles or rule.key in _KEYWORDS)):
            uses.append(alternative[at])
    return uses[0] if uses else None


def _is_the_rule(token: Lexeme, rule: RawRule) -> bool:
    return token.text == rule.key or (type(token.node) is Name and token.as_key == rule.key)


def _split_brackets(alternatives: list[Alternative]) -> Iterator[Suspect]:
    marks = [[t.text for t in a if t.kind is LexemeKind.MARK] for a in alternatives]
    for at, alternative in enumerate(alternatives):
        for opener, closer in _PARTNERS.items() if marks[at] else ():
            if marks[at].count(opener) > marks[at].count(closer) and any(
                len(alternatives[n]) > 1 and marks[n].count(opener) < marks[n].count(closer)
                for n in range(at + 1, min(at + 1 + _NEARBY, len(marks)))
            ):
                openers = [token for token in alternative[1:] if token.text == opener]
                yield from (Suspect(token, _SPLIT) for token in openers[:1])
