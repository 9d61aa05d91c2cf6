"""Stage 1 blanked actions and comments. Those that are part of a rule go back into it."""

import re
from bisect import bisect_right
from collections import Counter

from grammar_ls.syntax.bnf.raw_rules import LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage1_outline.comments import FOR_THE_TOOL, SAYS_EMPTY
from grammar_ls.syntax.bnf.stage2_scanning.descriptions import MAY_DESCRIBE
from grammar_ls.syntax.expressions import AnnotationKind, Prose, Span

_GAP = re.compile(r"[ \t]*+(?:\r?\n[ \t]++)?")


def put_back_actions(rules: list[RawRule], actions: list[Span], source: GrammarText) -> list[Span]:
    """Puts each action among the tokens of its rule. Returns the actions that are in no rule."""
    starts = [rule.body_start for rule in rules]
    outside = []
    for start, end in actions:
        at = bisect_right(starts, start) - 1
        rule = rules[at]
        last = rule.terminator[0] if rule.terminator else rule.body_end
        if at < 0 or (start > last and (rule.terminator or source.text[last:start].strip())):
            outside.append((start, end))
            continue
        place = bisect_right(rule.tokens, start, key=lambda token: token.start)
        if place and rule.tokens[place - 1].end > start:
            continue  # It is a part of a description.
        rule.tokens.insert(place, source.annotation(AnnotationKind.ACTION, (start, end)))
        rule.body_end = max(rule.body_end, end)
    return outside


def take_comments_for_bodies(
    rules: list[RawRule], comments: list[Span], source: GrammarText
) -> list[Span]:
    """`tab = /* the tab character */ .` describes a terminal. Returns the other comments."""
    starts = [rule.body_start for rule in rules]
    heads = Counter(rule.key for rule in rules)
    others = []
    for start, end in comments:
        at = bisect_right(starts, start) - 1
        spelling = source.spelling((start, end))
        is_block = spelling[:2] + spelling[-2:] in ("/**/", "(**)")
        words = " ".join((spelling[2:-2] if is_block else spelling.lstrip("#/-;%")).split())
        is_plain = not (is_block or MAY_DESCRIBE.search(words))
        is_remark = is_plain or SAYS_EMPTY.search(words) or FOR_THE_TOOL.match(spelling)
        if at >= 0 and words and not is_remark:
            rule = rules[at]
            place = bisect_right(rule.tokens, start, key=lambda token: token.start)
            is_whole_body = not rule.tokens and heads[rule.key] == 1
            may_describe = is_whole_body or words.lower().startswith("any")
            if may_describe and _fills_a_gap(rule, place, (start, end), source.text):
                rule.tokens.insert(place, source.token(Prose(words, spelling, (start, end))))
                rule.body_end = max(rule.body_end, end)
                continue
        others.append((start, end))
    return others


def _fills_a_gap(rule: RawRule, place: int, comment: Span, text: str) -> bool:
    """The comment is all that there is in an alternative."""
    before, after = rule.tokens[max(0, place - 1) : place], rule.tokens[place : place + 1]
    if any(token.kind not in (LexemeKind.BAR, LexemeKind.OPEN) for token in before):
        return False
    if after:
        is_first = not before and "\n" in text[comment[1] : after[0].start]
        return after[0].kind in (LexemeKind.BAR, LexemeKind.CLOSE) and not is_first
    if rule.terminator:
        return comment[1] <= rule.terminator[0]
    return bool(_GAP.fullmatch(text, rule.body_end, comment[0]))
