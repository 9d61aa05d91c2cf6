"""The numbers that a file gives its productions, before them or after them.

(1) S → a S        1. S → a S        S → a S   (1)        S → a S   // 1
(2) S → b          2.   | b            | b     (2)        S → b     // 2
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Rule, SyntaxTree

_NUMBER = re.compile(r"\W*+[pr]?([0-9]{1,4})\W*+", re.IGNORECASE)
_BEFORE_ALTERNATIVE = re.compile(r"[^\w\r\n]*+")


def number_before(tree: SyntaxTree, rule: Rule) -> int | None:
    """The number in front of a rule's name."""
    return _number(tree, (rule.span[0], rule.name_span[0]))


def production_numbers(tree: SyntaxTree) -> list[list[int | None]]:
    """By alternative in the order of the file: the numbers before them, and those after them."""
    before: list[int | None] = []
    after: list[int | None] = []
    for rule in tree.rules:
        for place, alternative in enumerate(rule.body.alternatives):
            start, end = alternative.span
            own = None if place else number_before(tree, rule)
            at = start if place else rule.span[0]
            before.append(_in_comment_before(tree, at) if own is None else own)
            after.append(_in_comment_after(tree, end))
    return [before, after]


def _in_comment_before(tree: SyntaxTree, at: int) -> int | None:
    place = bisect_right(tree.comments, (at, at))
    if place and _BEFORE_ALTERNATIVE.fullmatch(tree.text, tree.comments[place - 1][1], at):
        return _number(tree, tree.comments[place - 1])
    return None


def _in_comment_after(tree: SyntaxTree, at: int) -> int | None:
    place = bisect_left(tree.comments, (at, at))
    if place < len(tree.comments) and not tree.text[at : tree.comments[place][0]].strip(" \t;.,"):
        return _number(tree, tree.comments[place])
    return None


def _number(tree: SyntaxTree, span: Span) -> int | None:
    # This turns ① and （１） into digits.
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", tree.source(span)))
    return int(match[1]) if match else None
