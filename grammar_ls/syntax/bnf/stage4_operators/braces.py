"""Braces that only group, as in `{ a | b }...` and `{ a }+`. Other braces are loops.

Square brackets under a loop only group too: `[ a b ]*`.
"""

from dataclasses import dataclass
from itertools import pairwise

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule


@dataclass
class Brace:
    """A `{` that is an operator."""

    opener: Lexeme
    has_bar: bool = False
    is_closed: bool = False
    postfix: Lexeme | None = None
    """The operator after its `}`."""


def find_braces(rules: list[RawRule]) -> list[Brace]:
    braces: list[Brace] = []
    for rule in rules:
        unclosed: list[Brace] = []
        for token, following in zip(rule.tokens, [*rule.tokens[1:], None], strict=False):
            if token.kind is LexemeKind.BAR and unclosed:
                unclosed[-1].has_bar = True
            elif token.text == "{" and token.kind is LexemeKind.OPEN:
                braces.append(Brace(token))
                unclosed.append(braces[-1])
            elif token.text == "}" and token.kind is LexemeKind.CLOSE and unclosed:
                brace = unclosed.pop()
                brace.is_closed = True
                if following and following.kind is LexemeKind.POSTFIX:
                    brace.postfix = following
    return braces


def detect_grouping_braces(braces: list[Brace], rules: list[RawRule]) -> bool:
    """The file repeats with `...` or postfixes, so none of its braces is a loop."""
    if not braces:
        return False
    names = {rule.key for rule in rules}
    ellipses = sum(
        token.kind in (LexemeKind.ANGLE, LexemeKind.CLOSE) or token.text in names
        for rule in rules
        for token, following in pairwise(rule.tokens)
        if following.kind is LexemeKind.POSTFIX and ELLIPSIS.fullmatch(following.text)
    )
    repeated = sum(brace.postfix.text not in "-+" for brace in braces if brace.postfix)
    plain = [brace for brace in braces if brace.is_closed and not brace.postfix]
    # One stray `...` must not turn a file's loops into groups that would group nothing.
    pointless = sum(not brace.has_bar for brace in plain)
    return ellipses > pointless or repeated > max(1, len(plain))


def mark_grouping_braces(braces: list[Brace], conventions: Conventions) -> None:
    for brace in braces:
        if brace.postfix or conventions.braces_only_group:
            brace.opener.counts = None


def mark_grouping_squares(rules: list[RawRule]) -> None:
    for rule in rules:
        openers: list[Lexeme] = []
        for token, following in pairwise(rule.tokens):
            if token.text == "[" and token.kind is LexemeKind.OPEN:
                openers.append(token)
            elif token.text == "]" and token.kind is LexemeKind.CLOSE and openers:
                opener = openers.pop()
                if following.kind is LexemeKind.POSTFIX and following.text in ("*", "+"):
                    opener.counts = None
