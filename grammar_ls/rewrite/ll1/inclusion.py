"""Proofs that one sequence of symbols has no sentence that another lacks.

They let the search drop what only makes a grammar ambiguous. With `T → a T | ε`, the pair `T T`
is just `T`, and the alternative `a a T` adds nothing beside `a T`. Not finding a proof is safe.
"""

from collections.abc import Callable

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, distinct, names_used
from grammar_ls.rewrite.engine.safety import binding_annotation
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.rewrite.ll1.lookahead import Lookahead
from grammar_ls.syntax.expressions import Choice, Expression, Name, Repeat

_MOST_RULES = 30
_LONGEST_FORM = 9

_Column = dict[str, int]
"""For each rule, the bit set of lengths that it can match at one position of a form."""


class Inclusion:
    """Simplifies alternatives by the rules as they were when it was made, which stay true."""

    def __init__(self, working: WorkingGrammar, rule: str, lookahead: Lookahead) -> None:
        self.working = working
        self.lookahead = lookahead
        self.rules: dict[str, list[Rhs]] = {}
        names = reachable([rule], self._uses)
        if len(names) <= _MOST_RULES:
            self.rules = {name: working.expansion(name) for name in names}
        self._tables: dict[Rhs, list[_Column]] = {}
        self._pairs: dict[tuple[Expression, Expression], Expression | None] = {}
        self._lemmas: dict[str, list[Rhs]] = {}

    def _uses(self, name: str) -> list[str]:
        working = self.working
        used = (n for n in names_used(working.alternatives(name)) if working.rule_named_by(Name(n)))
        free = (
            n for n in used if n in working.helpers or not working.original.obstacle_to_copying(n)
        )
        return [n for n in free if not binding_annotation(working.alternatives(n))]

    def simplified(self, alternatives: list[Rhs]) -> list[Rhs]:
        """The alternatives without redundant items, and without those that another includes."""
        kept = distinct(map(self._shortened, alternatives))
        for rhs in sorted(kept, key=len, reverse=True):
            if any(other is not rhs and self._derives(other, rhs) for other in kept):
                kept.remove(rhs)
        return kept

    def _shortened(self, rhs: Rhs) -> Rhs:
        kept: list[Expression] = []
        for item in rhs:
            while kept and (both := self._as_one(kept[-1], item)):
                kept.pop()
                item = both
            kept.append(item)
        return tuple(kept)

    def _as_one(self, first: Expression, second: Expression) -> Expression | None:
        """The one of two neighbours that has all the sentences of the pair, if either does."""
        if (first, second) not in self._pairs:
            found = None
            if self.working.can_skip(second) and self._absorbs_after(first, second):
                found = first
            elif self.working.can_skip(first) and self._absorbs_before(second, first):
                found = second
            self._pairs[first, second] = found
            if isinstance(found, Name):
                self._lemmas.setdefault(found.name, []).append((first, second))
                self._tables.clear()
        return self._pairs[first, second]

    def _absorbs_after(self, whole: Expression, extra: Expression) -> bool:
        """`whole extra` ⊆ `whole`, by induction on either."""
        return self._holds_for(
            whole, lambda case: case[-1:] == (whole,) or self._derives((whole,), (*case, extra))
        ) or self._holds_for(
            extra, lambda case: self._derives((whole,), (whole, *_without_ends(case, extra)))
        )

    def _absorbs_before(self, whole: Expression, extra: Expression) -> bool:
        """`extra whole` ⊆ `whole`, by induction on `extra`."""
        return self._holds_for(
            extra, lambda case: self._derives((whole,), (*_without_ends(case, extra), whole))
        )

    def _holds_for(self, item: Expression, holds: Callable[[Rhs], bool]) -> bool:
        """Whether it holds for each alternative of the item."""
        if isinstance(item, Repeat) and item.least == 0 and item.most in (1, None):
            again = (item,) * (item.most is None)
            cases = [(), *(rhs + again for rhs in alternatives_of(item.item))]
        elif isinstance(item, Choice):
            cases = alternatives_of(item)
        else:
            cases = self.rules.get(self.working.rule_named_by(item) or "", [])
        return bool(cases) and all(map(holds, cases))

    def _derives(self, rhs: Rhs, form: Rhs) -> bool:
        """Whether the alternative is found to derive the sentential form."""
        working = self.working
        working.budget.spend(len(form))
        if self.lookahead.first(working, form) & ~self.lookahead.first(working, rhs):
            return False
        if len(form) > _LONGEST_FORM or not _may_end_alike(working, rhs, form):
            return False
        return bool(self._through(rhs, 0, form, self._columns(form)) >> len(form))

    def _columns(self, form: Rhs) -> list[_Column]:
        """The parse table of the form, a column for each position. Equal suffixes share theirs."""
        if form not in self._tables:
            column = dict.fromkeys(self.rules, 0)
            columns = self._tables[form] = [column, *(self._columns(form[1:]) if form else ())]
            bodies = {name: own + self._lemmas.get(name, []) for name, own in self.rules.items()}
            before = None
            while column != before:
                before = dict(column)
                for name in reversed(bodies):
                    self.working.budget.spend(len(bodies[name]))
                    for rhs in bodies[name]:
                        column[name] |= self._through(rhs, 0, form, columns)
        return self._tables[form]

    def _through(self, rhs: Rhs, start: int, form: Rhs, columns: list[_Column]) -> int:
        """The bit set of positions in the form up to which the alternative can match."""
        places = 1 << start
        for item in rhs:
            starts, places = places, 0
            while starts:
                last = starts.bit_length() - 1
                starts ^= 1 << last
                places |= self._ends(item, last, form, columns)
            if not places:
                break
        return places

    def _ends(self, item: Expression, start: int, form: Rhs, columns: list[_Column]) -> int:
        """The bit set of positions in the form up to which one item can match."""
        ends = 2 << start if start < len(form) and form[start] == item else 0
        if type(item) is Name:
            return ends | columns[start].get(item.name, 0) << start
        if isinstance(item, Choice):
            for rhs in alternatives_of(item):
                ends |= self._through(rhs, start, form, columns)
        elif isinstance(item, Repeat) and item.least <= 1 and item.most != 0:
            ends |= self._ends(item.item, start, form, columns) | (not item.least) << start
            for later in range(start + 1, len(form)) if item.most is None else ():
                if ends >> later & 1:
                    ends |= self._ends(item.item, later, form, columns)
                    ends |= (form[later] == item) << (later + 1)
        return ends


def _may_end_alike(working: WorkingGrammar, rhs: Rhs, form: Rhs) -> bool:
    last = rhs[-1] if rhs else None
    is_open = isinstance(last, Choice | Repeat) or (last and working.rule_named_by(last))
    return bool(is_open) or rhs[-1:] == form[-1:]


def _without_ends(rhs: Rhs, item: Expression) -> Rhs:
    """The alternative without the item at either end, where the induction hypothesis covers it."""
    others = [place for place, other in enumerate(rhs) if other != item]
    return rhs[others[0] : others[-1] + 1] if others else ()
