"""Which of a document's blocks of rules form one grammar."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from grammar_ls.syntax.embedding.blocks import Block
from grammar_ls.syntax.embedding.evidence import is_letter
from grammar_ls.syntax.embedding.selection import TAGS
from grammar_ls.syntax.notations import Notation

_LONG_GRAMMAR = 8
_LOOKS = re.compile(r"""[\s<>"']|\.(?=\.\.)|[;.]$""")
"""What may differ between two copies of a rule."""


@dataclass(eq=False)
class _Group:
    blocks: list[Block]
    bodies: dict[str, str]
    uses: set[str]
    arrow: str
    dialect: Notation | None
    last: str
    """The name of the last rule."""

    @classmethod
    def of(cls, block: Block) -> _Group:
        found = block.sketch
        bodies = {name: _LOOKS.sub("", body) for name, body in found.bodies.items()}
        is_yacc = any(line.strip() == "%%" for line in block.lines)
        dialect = TAGS.get(block.tag) or (Notation.YACC if is_yacc else None)
        return cls(
            [block], bodies, set(found.uses), found.arrow, dialect, next(reversed(bodies), "")
        )

    @property
    def start(self) -> int:
        return min(block.start for block in self.blocks)

    def lacks(self, names: set[str]) -> set[str]:
        return {name for name in names if name in self.uses and name not in self.bodies}

    def has_names_of(self, other: _Group) -> bool:
        return not self.bodies.keys().isdisjoint(other.bodies.keys())

    def clashes_with(self, other: _Group) -> bool:
        if self._is_for_another_reader(other):
            return True
        if not self.has_names_of(other):
            return False
        shared = self.bodies.keys() & other.bodies.keys()
        is_new_version = len(shared) >= _LONG_GRAMMAR and 2 * len(shared) > len(other.bodies)
        if len(shared) < len(other.bodies):  # A long grammar may show a small rule twice.
            shared = {n for n in shared if is_letter(n) or self.bodies[n] != other.bodies[n]}
        return is_new_version or bool(shared and not self._is_completed_by(other, shared))

    def _is_for_another_reader(self, other: _Group) -> bool:
        if self.dialect and other.dialect:
            return self.dialect is not other.dialect
        has_dialect = bool(self.dialect or other.dialect)
        return has_dialect and len({self.arrow, other.arrow} - {""}) > 1

    def _is_completed_by(self, other: _Group, shared: set[str]) -> bool:
        """A block that supplies what a grammar lacks may go on with a rule, or repeat a few."""
        new = other.bodies.keys() - shared
        goes_on = shared == {next(iter(other.bodies))} and len(self.bodies) > 1
        if goes_on and new & self.uses:
            return True
        is_wanted = bool(new & self.uses or (other.uses - shared) & self.bodies.keys())
        is_long = len(self.bodies) >= _LONG_GRAMMAR
        return (
            is_long and is_wanted and len(shared) <= len(new) and 4 * len(shared) < len(self.bodies)
        )

    def goes_on_in(self, other: _Group) -> bool:
        """Whether the next block has no head, or more productions in a grammar with no bars."""
        if not other.bodies:
            return not self.clashes_with(other)
        name = next(iter(other.bodies))
        return (
            self.bodies.keys() & other.bodies.keys() == {name} == {self.last}
            and self.bodies[name] != other.bodies[name]
            and not any("|" in body for body in (*self.bodies.values(), other.bodies[name]))
            and self.arrow == other.arrow
            and len(self.bodies) > 1
        )

    def is_linked_to(self, other: _Group) -> bool:
        """A block of declarations is linked to any."""
        return not (
            self.bodies
            and other.bodies.keys().isdisjoint(self.uses)
            and self.bodies.keys().isdisjoint(other.uses)
        )

    def is_a_half_of(self, other: _Group) -> bool:
        """Whether each has rules that the other lacks, and few that the other has."""
        if not self.has_names_of(other):
            return False
        shared = self.bodies.keys() & other.bodies.keys()
        supplied = [
            (one.uses & rest.bodies.keys()) - shared for one, rest in ((self, other), (other, self))
        ]
        return (
            all(not all(map(is_letter, names)) for names in supplied)
            and 2 * len(shared) < min(len(self.bodies), len(other.bodies))
            and not self._is_for_another_reader(other)
        )

    def take(self, other: _Group) -> None:
        self.blocks += other.blocks
        self.bodies |= other.bodies
        self.uses |= other.uses
        self.arrow = self.arrow or other.arrow
        self.dialect = self.dialect or other.dialect


def grammars(blocks: list[Block], starts: Collection[int]) -> list[list[Block]]:
    """The blocks of each grammar. The blocks at `starts` are known to begin a new one."""
    sections: list[list[Block]] = []
    for block in blocks:
        if not sections or block.start in starts:
            sections.append([])
        sections[-1].append(block)
    groups = [group.blocks for section in sections for group in _groups(section)]
    ordered = [sorted(group, key=lambda block: block.start) for group in groups]
    return sorted(ordered, key=lambda group: group[0].start)


def _groups(blocks: list[Block]) -> list[_Group]:
    """Blocks with one arrow are joined first, as a second version often has another."""
    by_arrow: dict[str, list[_Group]] = {}
    arrow = ""
    for group in map(_Group.of, blocks):
        arrow = group.arrow or arrow
        by_arrow.setdefault(arrow, []).append(group)
    groups = [group for alike in by_arrow.values() for group in _linked(alike)]
    if len(by_arrow) > 1:
        groups = _linked(sorted(groups, key=lambda group: group.start))
    groups = _with_halves_joined(groups)
    if all(is_letter(name) for group in groups for name in group.bodies) or any(
        one.clashes_with(other) for at, other in enumerate(groups) for one in groups[:at]
    ):
        return groups
    for group in groups[1:]:
        groups[0].take(group)
    return groups[:1]


def _linked(parts: Iterable[_Group]) -> list[_Group]:
    """Parts that use each other's names belong together, unless they define the same name."""
    groups: list[_Group] = []
    for new in parts:
        if groups and groups[-1].goes_on_in(new):
            groups[-1].take(new)
            groups[-1].last = new.last or groups[-1].last
            continue
        is_excerpt = any(new.bodies.items() < group.bodies.items() for group in groups)
        if is_excerpt and new.bodies:
            continue
        # The grammar that lacks the most of these rules has the first claim, and then the latest.
        names = {name for name in new.bodies if not is_letter(name)}
        near = [one for one in groups if one.is_linked_to(new) or one.has_names_of(new)]
        for group in sorted(near, key=lambda one: len(one.lacks(names)))[::-1]:
            clashes = group.clashes_with(new)
            # An example does not reach back past the one that it replaces.
            if clashes and all(map(is_letter, new.bodies)):
                break
            if not clashes and group.is_linked_to(new):
                new.take(group)
                groups.remove(group)
        groups.append(new)
    return groups


def _with_halves_joined(groups: list[_Group]) -> list[_Group]:
    """A rule that is stated twice must not cut a long grammar in two."""
    whole: list[_Group] = []
    for group in groups:
        if half := next((one for one in whole if one.is_a_half_of(group)), None):
            half.take(group)
        else:
            whole.append(group)
    return whole
