"""Rules' names that come round again: in sets worked out by hand, or in a second grammar."""

import re
from itertools import groupby, pairwise

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.expressions import Span

_TITLE_OF_SETS = re.compile(
    r"(?mi)^[^\w\n<]*+(?:\w++ ){0,2}(?:first|follow|select|predict|primeir[oa]|primero|siguiente"
    r"|premier|suivant)s?(?:[ -]sets?|集合?)?(?: (?:and|y|e|et|&) \w++(?: sets?)?)?[^\w\n=>→]*+$"
)
_MOST_TRIES = 20


def worked_sets(heads: list[RawRule], plain: str, code: str) -> tuple[list[RawRule], list[Span]]:
    """The heads of rules, and the lines under a title such as `FIRST` that only look like them."""
    for title in _TITLE_OF_SETS.finditer(plain, heads[0].body_start) if heads else ():
        above = [head for head in heads if head.start < title.start()]
        names, below = {head.key for head in above}, heads[len(above) :]
        size = next((at for at, head in enumerate(below) if head.key not in names), len(below))
        size = len(below) if 5 * sum(h.key in names for h in below) > 4 * len(below) else size
        if len(names) > 1 and 2 * len({head.key for head in below[:size]}) > len(names):
            return above + below[size:], [trimmed(code, h.start, h.body_end) for h in below[:size]]
    return heads, []


def second_grammar(rules: list[RawRule], plain: str) -> RawRule | None:
    """The first rule's name again, after a title or a gap, and then most of the other names."""
    tries = 0
    for at, (above, rule) in enumerate(pairwise(rules), 1):
        gap = plain[above.body_end : rule.start] if rule.key == rules[0].key else ""
        has_a_title = bool(gap.partition("\n")[2].strip())
        if gap.count("\n") > 1 and (rule.key != above.key or has_a_title):
            names = [key for key, _ in groupby(rule.key for rule in rules[:at])]
            again = {rule.key for rule in rules[at:]}.intersection(names)
            is_restated = len(again) > 1 and 2 * len(again) > len(set(names))
            if is_restated and (has_a_title or len(names) == len(set(names))):
                return rule
            tries += 1
            if tries == _MOST_TRIES:
                break
    return None
