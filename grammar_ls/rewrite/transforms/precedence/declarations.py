"""A plan for precedence declarations, and the check that they give the table that it means."""

import re
from collections.abc import Iterator
from itertools import count
from operator import attrgetter

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.expectations import expectable_counts
from grammar_ls.base.bits import members
from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.rewrite.engine.safety import token_key
from grammar_ls.rewrite.engine.verification import UnsafeEditError, Verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.transforms.precedence.contests import (
    SHIFT,
    Cell,
    Contests,
    Move,
    moves_on,
)
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Literal, Name, Sequence
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import Associativity, ReadOptions
from grammar_ls.syntax.writing.conflict_declarations import (
    PlannedLevel,
    expect_edits,
    expect_rr_edits,
    level_edits,
    prec_edit,
    prec_mark,
)
from grammar_ls.syntax.writing.editing import joined_edits

Ranked = SymbolId | str
"""What can have a level: a terminal, or a name that only `%prec` uses."""


class OtherTableError(DeclinedError):
    """The declarations would not give the table that was meant."""

    def __init__(self, contests: Contests, cells: list[Cell]) -> None:
        state, token = cells[0]
        rule = contests.rule_of(contests.table.lr0.reductions(state)[0])
        super().__init__(
            f"The declarations would also change what the parser does on"
            f" `{contests.grammar.name(token)}` in `{rule}`. Resolve that conflict first."
        )
        self.cells = cells


class PrecedencePlan:
    """The levels and the `%prec` marks that a file is to have, and what they are to do."""

    def __init__(self, contests: Contests) -> None:
        self.contests = contests
        self.grammar, self.tree = contests.grammar, contests.analysis.tree
        self.levels = [PlannedLevel(one.associativity, one) for one in self.tree.precedence]
        """Loosest first."""
        self.marks: dict[ProductionId, Ranked] = {}
        self.meant: dict[Cell, Move] = {}
        """The one move that each of these cells is to have. Elsewhere the parser stays as it is."""
        self._terminals = {
            token_key(self.tree, terminal.node): symbol
            for symbol, terminal in enumerate(self.grammar.terminals)
            if isinstance(terminal.node, Name | Literal)
        }
        self.level_of: dict[Ranked, PlannedLevel] = {}
        for level, declared in zip(self.levels, self.tree.precedence, strict=True):
            for symbol in declared.symbols:
                self.level_of.setdefault(self._ranked(symbol), level)

    def _ranked(self, symbol: Name | Literal) -> Ranked:
        return self._terminals.get(token_key(self.tree, symbol), symbol.spelling)

    def _spelling(self, ranked: Ranked) -> str:
        return ranked if isinstance(ranked, str) else self.grammar.name(ranked)

    def _alternative(self, production: ProductionId) -> Sequence | None:
        """The alternative that can take a `%prec` for the production."""
        rule, node, _ = self.grammar.sources[production]
        if not self.tree.traits.has_declarations_section or rule not in self.tree.rules:
            return None
        pairs = zip(rule.shape.alternatives, rule.body.alternatives, strict=True)
        return next((placed for read, placed in pairs if read is node), None)

    def can_mark(self, production: ProductionId) -> bool:
        return self._alternative(production) is not None

    def written_mark(self, production: ProductionId) -> Ranked | None:
        """What the production's `%prec` names in the file."""
        alternative = self._alternative(production)
        mark = alternative and prec_mark(alternative)
        return self._ranked(mark.subject) if mark and mark.subject else None

    def ranked_by(self, production: ProductionId) -> Ranked | None:
        """What gives the production its level: its `%prec`, or else its last terminal."""
        if mark := self.marks.get(production) or self.written_mark(production):
            return mark
        terminals = filter(self.grammar.is_terminal, reversed(self.grammar.bodies[production]))
        return next(terminals, None) if self.tree.default_precedence else None

    def production_level(self, production: ProductionId) -> PlannedLevel | None:
        ranked = self.ranked_by(production)
        return None if ranked is None else self.level_of.get(ranked)

    def new_level(self, place: int, associativity: Associativity) -> PlannedLevel:
        self.levels.insert(place, level := PlannedLevel(associativity))
        return level

    def declare(self, ranked: Ranked, level: PlannedLevel) -> None:
        """Puts a token on the level, unless it has one."""
        if ranked not in self.level_of:
            self.level_of[ranked] = level
            level.added.append(self._spelling(ranked))

    def mark(self, production: ProductionId, level: PlannedLevel, preferred: str) -> None:
        """Gives the production a `%prec`, with a name of the level's or else a new one."""
        names = (name for name, its in self.level_of.items() if its is level)
        name = next((name for name in names if isinstance(name, str)), None)
        if name is None:
            # The name becomes a constant in the parser, so the code must not have it either.
            offers = (f"{preferred}{number if number > 1 else ''}" for number in count(1))
            unused = (n for n in offers if not re.search(rf"\b{n}\b", self.tree.text))
            name = next(offer for offer in unused if offer not in self.level_of)
            self.declare(name, level)
        self.marks[production] = name

    def edits(self) -> list[TextEdit]:
        edits = level_edits(self.tree, self.levels)
        for production, ranked in self.marks.items():
            if alternative := self._alternative(production):
                edits.append(prec_edit(self.tree, alternative, self._spelling(ranked)))
        return joined_edits(list(dict.fromkeys(edits)))


def declared(plan: PrecedencePlan, options: ReadOptions) -> Verified:
    """The plan's edits, once the new text is known to give the table that the plan means."""
    old, edits = plan.contests.analysis, plan.edits()
    if old.tree.unread:
        raise DeclinedError("The file has a syntax error. Correct that error first.")
    new = _read_back(old, edits, options, old)
    grammar = new.bottom_up
    if new.tree.unread or (grammar.heads, grammar.bodies) != (
        plan.grammar.heads,
        plan.grammar.bodies,
    ):
        raise UnsafeEditError("The rules would be read differently in the new text.")
    if wrong := list(_wrong_cells(plan, new)):
        raise OtherTableError(plan.contests, wrong)
    return expecting_what_is_left(old, Verified(edits, new), options)


def _read_back(
    old: Analysis, edits: list[TextEdit], options: ReadOptions, alike: Analysis
) -> Analysis:
    tree = read(applied(old.tree.text, edits), options)
    return Analysis(tree, old.start, alike.reusable)


def expecting_what_is_left(old: Analysis, result: Verified, options: ReadOptions) -> Verified:
    """Keeps `%expect` and `%expect-rr` in step, since Bison fails where a number is wrong."""
    tree, updates = old.tree, []
    for kind, expected, edits_for in (
        (attrgetter("shift_reduce"), tree.expected_shift_reduce, expect_edits),
        (attrgetter("reduce_reduce"), tree.expected_reduce_reduce, expect_rr_edits),
    ):
        if expected:
            left = kind(expectable_counts(result.analysis))
            if left < expected or expected == kind(expectable_counts(old)):
                updates += edits_for(tree, left)
    if not updates:
        return result
    edits = joined_edits([*result.edits, *updates])
    return Verified(edits, _read_back(old, edits, options, result.analysis))


def _wrong_cells(plan: PrecedencePlan, new: Analysis) -> Iterator[Cell]:
    """The cells that lack their meant move, and the others in which the parser would change."""
    before = plan.contests.table
    after, lr0 = new.lr.table(before.method), before.lr0
    for (state, token), move in plan.meant.items():
        if moves_on(after.actions(state), token) != [move]:
            yield state, token
    states = [s for s in range(lr0.state_count) if lr0.reductions(s) and lr0.shifts(s)]
    before.prepare(states)
    after.prepare(states)
    for state in states:
        was, now = before.actions(state), after.actions(state)
        changed = was.shifts ^ now.shifts | was.errors ^ now.errors
        for production, tokens in was.reductions.items():
            changed |= tokens ^ now.reductions[production]
        for token in members(changed):
            old, moves = moves_on(was, token), moves_on(now, token)
            still_shifts = old[0] == moves[0] == SHIFT and len(moves) < len(old)
            if not still_shifts and (state, token) not in plan.meant:
                yield state, token
