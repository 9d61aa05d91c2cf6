"""Brings left recursion into the open: an *exposed* alternative begins with it, or has none.

For example, where `list` and `z` are members of the recursive set, and `O` is nullable:

    [list ","] item    becomes    list "," item | item
    O z t              becomes    O⁺ z t | z t
"""

from collections.abc import Collection, Iterator

from grammar_ls.rewrite.engine.rhs import Rhs, after_first_iteration, alternatives_of, distinct
from grammar_ls.rewrite.transforms.nonempty import Nonempty, refuse_to_expand
from grammar_ls.syntax.expressions import Annotation, Expression, Repeat


class Exposure:
    def __init__(self, nonempty: Nonempty, members: Collection[str], splits_members: bool) -> None:
        """With `splits_members`, a member that can be empty gives way to its nonempty version."""
        self.nonempty = nonempty
        self.working = nonempty.working
        self.members = members
        self.splits_members = splits_members

    def of_all(self, alternatives: list[Rhs]) -> list[Rhs]:
        return distinct(exposed for rhs in alternatives for exposed in self._of(rhs))

    def corner(self, rhs: Rhs) -> str | None:
        """The member with which the alternative begins, labels aside."""
        first = next((item for item in rhs if not isinstance(item, Annotation)), None)
        name = self.working.rule_named_by(first) if first else None
        return name if name in self.members else None

    def hides_recursion(self, rhs: Rhs) -> bool:
        """Whether an exposed alternative has more left recursion behind a nullable corner."""
        corner = self.corner(rhs)
        return bool(
            corner and self.working.is_nullable(corner) and self._recurses(after_corner(rhs))
        )

    def _recurses(self, rhs: Rhs) -> bool:
        return any(corner in self.members for corner in self.working.left_corners(rhs))

    def _of(self, rhs: Rhs) -> Iterator[Rhs]:
        while self._recurses(rhs):
            self.working.budget.spend(len(rhs))
            corner = self.corner(rhs)
            if corner and not (self.splits_members and self.working.is_nullable(corner)):
                break
            item, rest = rhs[0], rhs[1:]
            if corner or not self._recurses((item,)):
                starts = [*self.nonempty.of((item,)), ()]
            else:
                starts = self._expanded(item)
                if self._recurses(rest):
                    starts = self._nonempty_or_empty(starts)
            yield from (start + rest for start in starts if start)
            if () not in starts:
                return
            rhs = rest
        yield rhs

    def _expanded(self, item: Expression) -> list[Rhs]:
        """A group or a repeat as exposed alternatives."""
        refuse_to_expand(item)
        if not isinstance(item, Repeat):
            return self.of_all(alternatives_of(item))
        iterations = self._nonempty_or_empty(self.of_all(alternatives_of(item.item)))
        can_skip = item.least == 0 or () in iterations
        rest = after_first_iteration(Repeat(item.item, 0, item.most) if () in iterations else item)
        return [*(start + rest for start in iterations if start), *[()] * can_skip]

    def _nonempty_or_empty(self, exposed: list[Rhs]) -> list[Rhs]:
        """Splits ε off each nullable alternative with no corner, so nothing hides behind it."""
        found: list[Rhs] = []
        for rhs in exposed:
            is_in_doubt = not self.corner(rhs) and self.working.can_be_empty(rhs)
            found += [*self.nonempty.of(rhs), ()] if is_in_doubt else [rhs]
        return distinct(found)


def after_corner(rhs: Rhs) -> Rhs:
    """The rest of an alternative that begins with a member."""
    start = next(index for index, item in enumerate(rhs) if not isinstance(item, Annotation))
    return rhs[start + 1 :]
