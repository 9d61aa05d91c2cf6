"""A language without its empty sentence, as alternatives that are not nullable."""

from grammar_ls.base.graphs import shortest_path
from grammar_ls.rewrite.engine.rhs import Rhs, after_first_iteration, alternatives_of, distinct
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Choice, Difference, Expression, Name, Repeat


class Nonempty:
    """Takes ε out of alternatives. Nullable rules get helpers, which `finish` fills in."""

    def __init__(self, working: WorkingGrammar) -> None:
        self.working = working
        self._unfilled: list[str] = []
        self._known_nonempty: set[str] = set()
        """Rules that are known to have a sentence other than the empty one."""

    def of_all(self, alternatives: list[Rhs]) -> list[Rhs]:
        return distinct(nonempty for rhs in alternatives for nonempty in self.of(rhs))

    def of(self, rhs: Rhs) -> list[Rhs]:
        """One alternative without ε: `A B` gives `A⁺ B | B⁺` if both are nullable."""
        if not self.working.can_be_empty(rhs):
            return [rhs]
        self.working.budget.spend(len(rhs) ** 2)
        return [
            start + rhs[index + 1 :]
            for index, item in enumerate(rhs)
            for start in self._of_nullable(item)
        ]

    def version_of(self, name: str) -> Name | None:
        """The helper for the rule's nonempty sentences. None if it has no such sentence."""
        working = self.working
        if name not in working.nonempty_versions:
            path = shortest_path([name], self._nullable_uses, self._has_nonempty_part)
            if path is None:
                return None
            self._known_nonempty.update(path)
            working.nonempty_versions[name] = working.new_helper(
                name, "nonempty", is_nullable=False
            )
            self._unfilled.append(name)
        return working.nonempty_versions[name]

    def finish(self) -> None:
        working = self.working
        while self._unfilled:
            name = self._unfilled.pop()
            version = working.nonempty_versions[name].name
            if not working.alternatives(version):
                working.set(version, self.of_all(working.expansion(name)))

    def _of_nullable(self, item: Expression) -> list[Rhs]:
        if name := self.working.rule_named_by(item):
            version = self.version_of(name)
            return [(version,)] if version else []
        refuse_to_expand(item)
        if isinstance(item, Repeat) and item.most != 0:
            rest = after_first_iteration(Repeat(item.item, 0, item.most) if item.least else item)
            return [start + rest for start in self.of_all(alternatives_of(item.item))]
        return self.of_all(alternatives_of(item)) if isinstance(item, Choice) else []

    def _parts(self, name: str) -> list[Expression]:
        """The symbols of the rule, from inside groups and repeats too."""
        parts: list[Expression] = []
        pending = [item for rhs in self.working.expansion(name) for item in rhs]
        self.working.budget.spend(len(pending))
        while pending:
            item = pending.pop()
            if isinstance(item, Choice):
                pending += [inner for rhs in alternatives_of(item) for inner in rhs]
            elif isinstance(item, Repeat):
                pending += [item.item] * (item.most != 0)
            else:
                parts.append(item)
        return parts

    def _nullable_uses(self, name: str) -> list[str]:
        return list(filter(None, map(self.working.rule_named_by, self._parts(name))))

    def _has_nonempty_part(self, name: str) -> bool:
        if name in self._known_nonempty:
            return True
        parts = self._parts(name)
        return not self.working.can_be_empty(parts) or any(isinstance(p, Difference) for p in parts)


def refuse_to_expand(item: Expression) -> None:
    """Declines for the operators whose meaning does not survive being taken apart."""
    if isinstance(item, Difference):
        raise DeclinedError(
            "This rewrite would have to split a difference (`a - b`), and it cannot do that."
        )
    if isinstance(item, Repeat) and not item.greedy:
        raise DeclinedError(
            "This rewrite would have to split a non-greedy repetition, and it cannot do that."
        )
