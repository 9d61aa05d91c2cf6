"""Rules' names that come round again: in sets worked out by hand, or in a second grammar."""

import re
from itertools import groupby, pairwise

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.expressions import Span

_TITLE_OF_SETS = re.compile(
    r"(?mi)^[^\w\n<]*+(?:\w++ )?(?:first|follow|select|predict|primeir[oa]|primero|siguiente"
    r"|premier|suivant)s?(?:[ -]sets?|集合?)?(?: (?:and|y|e|et|&) \w++(?: sets?)?)?[^\w\n=>→]*+$"
)


def worked_sets(heads: list[RawRule], plain: str, code: str) -> tuple[list[RawRule], list[Span]]:
    """The heads of rules, and the lines under a title such as `FIRST` that only look like them."""
    for title in _TITLE_OF_SETS.finditer(plain, heads[0].body_start) if heads else ():
        above = [head for head in heads if head.start < title.start()]
        names, below = {head.key for head in above}, heads[len(above) :]
        size = next((at for at, head in enumerate(below) if head.key not in names), len(below))
        if len(names) > 1 and 2 * len({head.key for head in below[:size]}) > len(names):
            return above + below[size:], [trimmed(code, h.start, h.body_end) for h in below[:size]]
    return heads, []


def second_grammar(rules: list[RawRule], plain: str) -> RawRule | None:
    """The first rule's name again, after a title or a gap, and then most of the other names."""
    for at, (above, rule) in enumerate(pairwise(rules), 1):
        if (
            rule.key == rules[0].key != above.key
            and plain.count("\n", above.body_end, rule.start) > 1
        ):
            names = [key for key, _ in groupby(rule.key for rule in rules[:at])]
            again = {rule.key for rule in rules[at:]}.intersection(names)
            is_restated = len(again) > 1 and 3 * len(again) > 2 * len(names)
            return rule if is_restated and len(names) == len(set(names)) else None
    return None
