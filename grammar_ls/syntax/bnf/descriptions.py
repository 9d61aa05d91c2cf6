"""Terminals described in words: `? any letter ?`, or just `any character except "x"`."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter

from grammar_ls.syntax.bnf.comments import FOR_THE_TOOL, SAYS_EMPTY
from grammar_ls.syntax.bnf.drafts import Draft, Kind, Token
from grammar_ls.syntax.bnf.marks import STRING, WORD
from grammar_ls.syntax.bnf.source import Source
from grammar_ls.syntax.expressions import Prose, Span

TELLS_OF_PROSE = re.compile(
    r"(?i)(?<![\w<\"'-])(?:any|the|except|excluding|characters|sequence of|see|which|that"
    r"|containing|followed|defined|one or more|zero or more)(?![\w>\"'-])"
)
_SURELY_PROSE = re.compile(
    r"(?i)any [a-z ]+$|(?:any|all|an?|see|one|zero)\b.*(?:char|letter|digit|sequence)"
)
_SENTENCE = re.compile(r"[^\W\d]++ ++[^\W\d]++[ ,](?:\"[^\"\n]*+\"|'.'|[^|\n]){1,400}")
_SPECIAL_SEQUENCE = re.compile(r"\?((?:\"\?\"|'\?'|[^?]){1,2000}+)\?")
_GAP_AFTER_ARROW = re.compile(r"[ \t]*+(?:\r?\n[ \t]++)?")
_BEFORE_AN_OPERAND = frozenset({"|", ",", "(", "[", "{", "-", "(/", "(:"})


class Descriptions:
    """Each method takes the tokens so far, and the place at which a description may start."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.habits = source.habits
        self.name_words = {word for key in self.habits.bare_names for word in key.split()}

    def special_sequence(self, tokens: list[Token], start: int, end: int) -> Token | None:
        habits = self.habits
        match = _SPECIAL_SEQUENCE.match(self.source.code, start, end)
        if not match:
            return None
        is_counted = len(tokens) > 1 and tokens[-1].text == "*" and tokens[-2].text.isdigit()
        awaits_operand = not tokens or tokens[-1].text in _BEFORE_AN_OPERAND or is_counted
        if not (awaits_operand and habits.is_quoted):
            words = WORD.findall(match[1])
            is_described = 2 * sum(word not in habits.names for word in words) > len(words)
            is_postfix = bool(tokens) and tokens[-1].end == start
            if not is_described or is_postfix or re.search(r"[|:\n]", match[1]):
                return None
            is_padded = match[1][0] == match[1][-1] == " " and len(words) > 1
            is_likely = habits.is_quoted and (is_padded or not habits.writes_postfixes)
            if not awaits_operand and not is_likely:
                return None
        return self.source.prose(match.span(), "?")

    def sentence(self, tokens: list[Token], start: int, end: int) -> Token | None:
        if tokens and tokens[-1].kind is not Kind.BAR:
            return None
        match = _SENTENCE.match(self.source.code, start, end)
        if not match or not TELLS_OF_PROSE.search(match[0]):
            return None
        plain = STRING[False].sub("", match[0])
        words = WORD.findall(plain)
        strange = sum(word not in self.name_words and not word.isupper() for word in words)
        if strange < 3 or 2 * strange <= len(words) or plain.count("(") != plain.count(")"):
            return None
        # Grammars of English and of query languages have such words for bare terminals.
        is_prose = self.habits.is_quoted or _SURELY_PROSE.match(match[0])
        return self.source.prose(match.span()) if is_prose else None


def take_comments_for_bodies(
    drafts: list[Draft], comments: list[Span], source: Source
) -> list[Span]:
    """`tab = /* the tab character */ .` describes a terminal. Returns the other comments."""
    heads = Counter(draft.key for draft in drafts)
    taken = set()
    for draft in drafts:
        if draft.tokens or heads[draft.key] > 1:
            continue
        at = bisect_left(comments, (draft.body_start, 0))
        for start, end in comments[at : at + 1]:
            if draft.terminator:
                is_inside = end <= draft.terminator[0]
            else:
                is_inside = bool(_GAP_AFTER_ARROW.fullmatch(source.text, draft.body_start, start))
            spelling = source.spelling((start, end)) if is_inside else ""
            words = " ".join(spelling[2:-2].split())
            is_remark = SAYS_EMPTY.search(words) or FOR_THE_TOOL.match(spelling)
            if spelling[:2] + spelling[-2:] in ("/**/", "(**)") and words and not is_remark:
                draft.tokens = [source.token(Prose(words, spelling, (start, end)))]
                draft.body_end = end
                taken.add((start, end))
    return [span for span in comments if span not in taken]
