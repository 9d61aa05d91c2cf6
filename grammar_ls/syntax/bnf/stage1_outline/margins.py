"""What stands in a column beside the rules, and is no part of them: numbers, counts and marks."""

import re
from collections import Counter
from itertools import pairwise

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, ARROW, LABEL
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.expressions import Span

_ROW_NUMBER = re.compile(rf"(?m)^[ \t]*+({LABEL})(?:(?<=\D)|(?=\t|  ))[ \t]*+\|")
_MARGIN = re.compile(r"(?m)^[ \t]*+([0-9]{1,4}|\$)[ \t]")
"""Wirth's reports number every line of the syntax, or mark it with `$`."""
_WRAP = re.compile(r"\\(?:(?<=[>\"'] \\)(?= *+\n[ \t]++\S)|(?<=\| \\)(?= *+\n[ \t]++[<\"']))")
_TRAILING_NUMBER = re.compile(r"(?<=\s)(?:\(\d{1,3}\)|\[\d{1,3}\]|[①-⒛])(?=[ \t]*+$)", re.MULTILINE)
_PREFIX = re.compile(
    rf"""(?m)^[ \t]*+((?:[^\W\d]++ ?(?=\d))?(?:[^\w\s<"'$@%&|]|[\d \t])++)"""
    rf"(?:{ANGLE_NAME}|[^\W\d][\w'-]*?)[ \t]*+(?:{ARROW})"
)
_ARROW_LINE = re.compile(rf"(?m)^.*?(?:{ARROW})")
_USUAL_LABEL = re.compile(rf"(?:{LABEL}|[A-Za-z]{{1,4}}\d++|[(\[{{])?")
_COUNT = re.compile(r"[ \t]*+(\d{1,2})(?!\S)(.*)")
_SET = re.compile(r"(?m)(?<=[ \t])\{ ?(?:[^\s,]{1,40}+ ?, ?)*[^\s,]{1,40}? ?\}(?= *+$)")
_WEIGHT = re.compile(r"(?m)(?:(?<=\s)|[;,] ?)[01]\.\d++(?=[ \t]*+$)")
_LONGEST = 50_000
"""Characters. No course's grammar is longer, and longer files are spared the search."""


def find_prefixes(code: str) -> list[Span]:
    """A label of any shape, such as `Rule 1` or `1 -`, that most rules have before the name."""
    prefixes = list(_PREFIX.finditer(code)) if len(code) < _LONGEST else []
    odd = [match for match in prefixes if not _USUAL_LABEL.fullmatch(match[1].strip())]
    shapes = Counter(re.sub(r"[\d\s]+", "", match[1]) for match in odd)
    most = max(shapes.values(), default=0)
    is_a_column = most > 1 and 4 * most >= 3 * len(_ARROW_LINE.findall(code))
    return [trimmed(code, *match.span(1)) for match in odd] if is_a_column else []


def find_margin_marks(code: str, rules: list[RawRule]) -> list[Span]:
    """The numbers of productions that are no part of a head, and the marks of wrapped lines."""
    wraps = [match.span() for match in _WRAP.finditer(code)]
    numbers = [*_leading_numbers(code, rules), *_trailing_numbers(code, rules)]
    if len(code) < _LONGEST:
        numbers += _weights(code, rules)
    return [*numbers, *_counts(code, rules), *_lookahead_sets(code, rules), *wraps]


def _weights(code: str, rules: list[RawRule]) -> list[Span]:
    """A probability at the end of every production."""
    weights = [match.span() for match in _WEIGHT.finditer(code)] if len(rules) > 2 else []
    is_a_column = len(weights) == len(rules) and all(
        code[rule.body_start : start].strip()
        for rule, (start, _) in zip(rules, weights, strict=True)
    )
    return weights if is_a_column else []


def _counts(code: str, rules: list[RawRule]) -> list[Span]:
    """A number after each name that says how many symbols follow it."""
    counts = [match for rule in rules if (match := _COUNT.match(code, rule.body_start))]
    right = sum(int(count[1]) == len(count[2].split()) for count in counts)
    is_a_column = len(counts) == len(rules) > 2 and 4 * right > 3 * len(rules)
    return [count.span(1) for count in counts] if is_a_column else []


def _lookahead_sets(code: str, rules: list[RawRule]) -> list[Span]:
    """A set of terminals after nearly every production, as courses note its SELECT set."""
    names = {rule.key for rule in rules}
    sets = [s for s in _SET.finditer(code) if names.isdisjoint(re.findall(r"\w+'*", s[0]))]
    is_a_column = 5 * len(sets) > 4 * len(rules) > 4 * len(names)
    return [match.span() for match in sets] if is_a_column else []


def _trailing_numbers(code: str, rules: list[RawRule]) -> list[Span]:
    """Most rules end with one, and no two are the same, as the sizes of arrays would be."""
    numbers = list(_TRAILING_NUMBER.finditer(code))
    are_distinct = len({number[0] for number in numbers}) == len(numbers)
    is_numbered = 2 * len(numbers) > len(rules) and len(numbers) > 1
    is_plain = all(number[0][0] != "[" for number in numbers)
    return (
        [number.span() for number in numbers] if is_numbered and (are_distinct or is_plain) else []
    )


def _leading_numbers(code: str, rules: list[RawRule]) -> list[Span]:
    """Where rules are numbered, their further alternatives often are too."""
    numbered = sum(rule.start < rule.name_span[0] for rule in rules)
    if 2 * numbered <= len(rules):
        return []
    starts = {rule.start for rule in rules}
    margins = [
        below.span(1)
        for above, below in pairwise(_MARGIN.finditer(code))
        if below.start(1) not in starts
        and (below[1] == "$" or (above[1] != "$" and int(below[1]) == int(above[1]) + 1))
        and code.count("\n", above.end(), below.start()) == 1
    ]
    return [*(match.span(1) for match in _ROW_NUMBER.finditer(code)), *margins]
