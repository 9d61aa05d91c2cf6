"""Builds terms in a short form. Every identity here keeps the language."""

from collections import defaultdict
from collections.abc import Iterable

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.limits import MAX_NESTING
from grammar_ls.regular.expressions.linearity import alternatives_of, parts_of
from grammar_ls.regular.expressions.terms import (
    EPSILON,
    NOTHING,
    Concat,
    Letters,
    Loop,
    Term,
    Union,
    children,
    in_sequence,
    is_word,
    one_of,
    subterms,
)


class Simplifier:
    """Makes short terms. Raises `BudgetSpentError` when one grows too long or deep to read."""

    def __init__(self, budget: Budget, longest: int, makes_classes: bool) -> None:
        self.budget = budget
        self._longest = longest
        self._makes_classes = makes_classes

    def length(self, term: Term) -> int:
        """About as many characters as the term takes to write, with a class as one."""
        length, level = 0, [term]
        for _ in range(MAX_NESTING):
            self.budget.spend(len(level))
            length += sum(map(_own_length, level))
            if length > self._longest:
                break
            if not (level := [child for parent in level for child in children(parent)]):
                return length
        raise BudgetSpentError(self.budget.task)

    def concat(self, *terms: Term) -> Term:
        parts = [part for term in terms for part in parts_of(term)]
        if NOTHING in parts:
            return NOTHING
        at = 0
        while at < len(parts):
            at = at + 1 if (earlier := _absorb_neighbours(parts, at)) is None else earlier
        return self._checked(in_sequence(parts))

    def union(self, terms: Iterable[Term]) -> Term:
        options: list[Term] = []
        for term in terms:
            for option in alternatives_of(term):
                if _is_plain_loop(option) and isinstance(option, Loop) and option.most == 1:
                    options += [EPSILON, *alternatives_of(option.item)]
                else:
                    options.append(option)
        self.budget.spend(len(options))
        loops = (o for o in options if isinstance(o, Loop) and _is_plain_loop(o))
        covered = {EPSILON, *(one for loop in loops for one in alternatives_of(loop.item))}
        rest = [option for option in dict.fromkeys(options) if option not in covered]
        rest = self._with_classes(self._factored(self._factored(rest, 0), -1))
        whole = one_of(sorted(rest, key=_order))
        return self.loop(whole, 0, 1) if EPSILON in options else self._checked(whole)

    def loop(self, item: Term, least: int, most: int | None, greedy: bool = True) -> Term:
        if item == NOTHING:
            return NOTHING if least else EPSILON
        if item == EPSILON or most == 0:
            return EPSILON
        if least == most == 1:
            return item
        loop = Loop(item, least, most, greedy)
        if not _is_plain_loop(loop):
            return self._checked(loop)
        if isinstance(item, Loop) and _is_plain_loop(item):
            return self.loop(item.item, least * item.least, most and item.most)
        # Inside a loop, (a*|b)* and (a*b*)* say no more than (a|b)*.
        below = children(item) if isinstance(item, Union | Concat) and most is None else ()
        inner = [part for part in below if isinstance(part, Loop) and _is_plain_loop(part)]
        skippable = [part for part in inner if not part.least]
        if inner and (isinstance(item, Union) or len(skippable) == len(below)):
            freed = (p.item if isinstance(p, Loop) and p in inner else p for p in below)
            return self.loop(self.union(freed), 0 if skippable else least, None)
        return self._checked(loop)

    def _checked(self, term: Term) -> Term:
        self.length(term)
        return term

    def _factored(self, options: list[Term], end: int) -> list[Term]:
        """The options, with what several share at one end taken out, where that is shorter."""
        direction = -1 if end else 1
        by_edge: dict[Term, list[Term]] = defaultdict(list)
        for option in options:
            by_edge[parts_of(option)[end]].append(option)
        factored: list[Term] = []
        for group in by_edge.values():
            if len(group) > 1:
                apart = sum(map(self.length, group)) + len(group) - 1
                rows = [parts_of(option)[::direction] for option in group]
                columns = enumerate(zip(*rows, strict=False))
                shared = next((n for n, c in columns if len(set(c)) > 1), min(map(len, rows)))
                if any(row[shared : shared + 1] == [row[shared - 1]] for row in rows if shared > 2):
                    # A cut through `xxxx` would hide how many there are.
                    factored += group
                    continue
                rests = self.union(in_sequence(row[shared:][::direction]) for row in rows)
                together = self.concat(*[*rows[0][:shared], rests][::direction])
                if self.length(together) < apart + (len(group) == len(options) and shared > 1):
                    group = [together]
            factored += group
        return factored

    def _with_classes(self, options: list[Term]) -> list[Term]:
        sets = [o for o in options if isinstance(o, Letters) and not is_word(o)]
        if not self._makes_classes or len(sets) < 2:
            return options
        merged = Letters(charsets.normalized(span for one in sets for span in one.ranges))
        return [merged, *(o for o in options if not isinstance(o, Letters) or is_word(o))]


def _own_length(term: Term) -> int:
    match term:
        case Concat():
            return 2 * sum(isinstance(part, Union) for part in term.parts)
        case Union():
            return max(0, len(term.options) - 1)
        case Loop():
            return 1 if isinstance(term.item, Letters) else 3
    return 1


def _is_plain_loop(term: Term) -> bool:
    """Whether it is a greedy `?`, `*` or `+`."""
    return isinstance(term, Loop) and term.greedy and term.least <= 1 and term.most in (1, None)


def _order(term: Term) -> list[charsets.Ranges]:
    return [part.ranges for part in subterms(term) if isinstance(part, Letters)]


def _absorb_neighbours(parts: list[Term], at: int) -> int | None:
    """Turns `x x*`, `x* x` and `x (y x)* y` into one loop, and gives its new place."""
    loop = parts[at]
    if not isinstance(loop, Loop) or loop.most is not None or not loop.greedy:
        return None
    for place in (at - 1, at + 1):
        other = parts[place] if 0 <= place < len(parts) else None
        if isinstance(other, Loop) and other.greedy and other.item == loop.item:
            first = min(at, place)
            parts[first : first + 2] = [Loop(loop.item, loop.least + other.least, None)]
            return first
    body = parts_of(loop.item)
    for cut in range(len(body) + 1):
        start, end = at - (len(body) - cut), at + 1 + cut
        if start >= 0 and parts[start:at] == body[cut:] and parts[at + 1 : end] == body[:cut]:
            parts[start:end] = [Loop(in_sequence(body[cut:] + body[:cut]), loop.least + 1, None)]
            return start
    return None
