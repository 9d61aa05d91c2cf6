"""Precedence declarations that group the operators of a rule in the usual way."""

from typing import NamedTuple

from grammar_ls.base.bits import members
from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.rewrite.engine.verification import Verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.transforms.precedence.contests import REJECT, SHIFT, Contest, Contests, Move
from grammar_ls.rewrite.transforms.precedence.declarations import (
    OtherTableError,
    PrecedencePlan,
    declared,
)
from grammar_ls.rewrite.transforms.precedence.operators import (
    POWER,
    SIDE_BY_SIDE,
    OperatorClass,
    class_of_sign,
    common_class,
    in_usual_order,
    is_unary_operator,
    order_in_words,
)
from grammar_ls.syntax.tree import Associativity, ReadOptions
from grammar_ls.syntax.writing.conflict_declarations import PlannedLevel

_OPEN_ENDED = OperatorClass(-1, "lowest", True)
_UNARY = OperatorClass(POWER.rank - 0.5, "unary", True)
_SIDE_BY_SIDE = OperatorClass(POWER.rank + 1, "side_by_side", False)
_POSTFIX = OperatorClass(POWER.rank + 2, "postfix", False)


class Grouping(NamedTuple):
    """Declarations for some operators, and what they mean."""

    result: Verified
    order: str
    """The levels in words."""
    unchained: list[str]
    """Operators that are not associative, and of which more chains may now be rejected."""
    endangered: list[str]
    """Operators that have another use, so that some sentences with them may now be rejected."""
    reduced: tuple[str, str] | None
    """An example of what changes: an alternative, and a token on which it is now reduced."""


def operator_contests(contests: Contests, operand: str) -> list[Contest]:
    return [one for one in contests.of_operators if contests.operand_of(one) == operand]


def declare_grouping(contests: Contests, chosen: list[Contest], options: ReadOptions) -> Grouping:
    """Settles contests between operators. What the file has settled stays as it is."""
    try:
        return _Planner(contests, chosen, lifts_signs=True).grouping(options)
    except OtherTableError:
        return _Planner(contests, chosen, lifts_signs=False).grouping(options)


class _Planner:
    def __init__(self, contests: Contests, chosen: list[Contest], lifts_signs: bool) -> None:
        """`lifts_signs`: a unary `-` is to leave the level of the binary one."""
        self.contests, self.chosen, self.lifts_signs = contests, chosen, lifts_signs
        self.grammar, self.plan = contests.grammar, PrecedencePlan(contests)
        lr0 = contests.table.lr0
        kernels = {item for contest in chosen for item in lr0.kernels[contest.state]}
        self.signs: dict[ProductionId, list[SymbolId]] = {
            lr0.items.production[item]: members(contests.expected(item))
            for item in sorted(kernels)
            if contests.follows_operand(item)
        }
        """For each production that begins with an operand, the tokens that can follow that."""
        self.ranks: dict[PlannedLevel, set[float]] = {level: set() for level in self.plan.levels}
        """The usual ranks of the operators on each level."""
        self.labels: dict[PlannedLevel, list[str]] = {}
        self.is_known = True
        """No operator has been ranked by where it is written."""
        self.is_usual = not self.plan.levels

    def grouping(self, options: ReadOptions) -> Grouping:
        plan = self.plan
        classes = self._classes()
        self._learn_declared_levels(classes)
        levels = {p: self._place_signs(p, its) for p, its in classes.items() if p in self.signs}
        for production, its in classes.items():
            if self.contests.has_operand(production, -1):
                self._place_production(production, its, levels.get(production))
        for contest in self.chosen:
            if (move := self._meant_move(contest)) is not None:
                plan.meant[contest.state, contest.token] = move
        if not plan.meant:
            rule = self.contests.operand_of(self.chosen[0])
            raise DeclinedError(
                f"The operators of `{rule}` share a level that does not say how they group."
                if plan.production_level(self.chosen[0].production)
                else f"An operator of `{rule}` is no terminal that stands in the rule."
            )
        result, ends = declared(plan, options), self.contests.dead_ends(plan.meant)
        levels_used = [level for level in plan.levels if level in self.labels]
        order = [(self.labels[level], level.associativity) for level in levels_used]
        return Grouping(
            result,
            order_in_words(order, self.is_usual and self.is_known, self.is_known),
            self.grammar.words(token for token in sorted(ends) if ends[token] == REJECT),
            self.grammar.words(token for token in sorted(ends) if ends[token] != REJECT),
            self._newly_reduced(),
        )

    def _newly_reduced(self) -> tuple[str, str] | None:
        grammar = self.grammar
        for (_, token), move in self.plan.meant.items():
            if move not in (SHIFT, REJECT):
                body = grammar.words(s for s in grammar.bodies[move] if s not in grammar.helpers)
                return " ".join(body), grammar.name(token)
        return None

    def _class_of(self, token: SymbolId) -> OperatorClass | None:
        if not self.grammar.is_terminal(token):
            return None
        return class_of_sign(self.contests.analysis, self.grammar.terminals[token].node)

    def _classes(self) -> dict[ProductionId, OperatorClass]:
        """The class of each operator. Of two that share a token, the first gives it its level."""
        productions = sorted({*self.signs, *(contest.production for contest in self.chosen)})
        found = {production: self._usual_class(production) for production in productions}
        keys = {p: its or tuple(self.signs[p]) for p, its in found.items()}
        fixed = (_OPEN_ENDED, _UNARY, _SIDE_BY_SIDE, _POSTFIX)
        binary = [keys[p] for p in productions if p in self.signs and keys[p] not in fixed]
        guessed, rank = {}, _OPEN_ENDED.rank
        for key in in_usual_order(binary):
            rank = key.rank if isinstance(key, OperatorClass) else rank + 1 / 1024
            guessed[key] = OperatorClass(rank, "", False)
        classes = {p: found[p] or guessed[keys[p]] for p in productions}

        def claim(production: ProductionId) -> int:
            is_simple = len(self.grammar.bodies[production]) == 3
            if classes[production] is _POSTFIX:
                return 1
            return 3 if classes[production] is _SIDE_BY_SIDE else 0 if is_simple else 2

        return {production: classes[production] for production in sorted(classes, key=claim)}

    def _usual_class(self, production: ProductionId) -> OperatorClass | None:
        grammar, body = self.grammar, self.grammar.bodies[production]
        if production not in self.signs:
            if is_unary_operator(grammar.words(s for s in body[:-1] if s not in grammar.helpers)):
                return _UNARY
            last = self._class_of(body[-2])
            return last if last and last.role == "assignment" else _OPEN_ENDED
        classes = set(map(self._class_of, self.signs[production]))
        if not self.contests.has_operand(production, -1):
            is_binary = len(body) == 3 and not grammar.is_terminal(body[2])
            return (is_binary and common_class(classes)) or _POSTFIX
        if len(body) == 2:
            return _SIDE_BY_SIDE
        # One production has one level, whichever sign it has read.
        levels = set(map(self.plan.level_of.get, self.signs[production]))
        if len(levels - {None}) > 1 or (len(classes) > 1 and not common_class(classes)):
            raise DeclinedError(
                f"`{grammar.name(body[1])}` has operators of several levels. Write each of them"
                f" into `{self.contests.rule_of(production)}` first."
            )
        return common_class(classes)

    def _learn_declared_levels(self, classes: dict[ProductionId, OperatorClass]) -> None:
        plan = self.plan
        for level in plan.levels:
            symbols = level.declared.symbols if level.declared else ()
            known = (class_of_sign(self.contests.analysis, symbol) for symbol in symbols)
            self.ranks[level] = {its.rank for its in known if its}
        for production, its in classes.items():
            levels = [plan.level_of.get(token) for token in self.signs.get(production, ())]
            for level in filter(None, [*levels, self._authors_level(production)]):
                if production in self.signs or not self.ranks[level]:
                    self.ranks[level].add(its.rank)

    def _authors_level(self, production: ProductionId) -> PlannedLevel | None:
        """The level that the file gives the production. A postfix's last token says nothing."""
        is_reduced = self.contests.has_operand(production, -1)
        if self.grammar.rank(production) and (is_reduced or self.plan.written_mark(production)):
            return self.plan.production_level(production)
        return None

    def _level_for(self, its: OperatorClass) -> PlannedLevel:
        """The level that has such operators, or a new one before the first that is tighter."""
        levels = self.plan.levels
        self.is_known &= bool(its.role)
        if same := next((level for level in levels if its.rank in self.ranks[level]), None):
            return same
        tighter = (
            at for at, level in enumerate(levels) if max(self.ranks[level], default=-0.5) > its.rank
        )
        side = Associativity.RIGHT if its.groups_right else Associativity.LEFT
        level = self.plan.new_level(next(tighter, len(levels)), side)
        self.ranks[level] = {its.rank}
        return level

    def _place_signs(self, production: ProductionId, its: OperatorClass) -> PlannedLevel:
        """Gives a level to the tokens after the first operand, and returns it."""
        plan, signs = self.plan, self.signs[production]
        known = (plan.level_of[token] for token in signs if token in plan.level_of)
        own = next(known, None) if its is not _SIDE_BY_SIDE else None
        level = own or self._authors_level(production) or self._level_for(its)
        contested = {contest.token for contest in self.chosen}
        for token in signs:
            if token in contested:
                plan.declare(token, level)
            if token in plan.level_of and (
                its is not _SIDE_BY_SIDE or plan.level_of[token] != level
            ):
                self._label(plan.level_of[token], f"`{self.grammar.name(token)}`")
        return level

    def _place_production(
        self, production: ProductionId, its: OperatorClass, level: PlannedLevel | None
    ) -> None:
        """Gives a level to a production that ends with an operand. `level` is that of its signs."""
        plan, body = self.plan, self.grammar.bodies[production]
        ranked, is_marked = plan.ranked_by(production), plan.written_mark(production)
        if level and _POSTFIX.rank in self.ranks[level] and len(body) > 3:
            # As in `e [ e ] = e`, which is no more than a longer start for its last operand.
            level, its = None, _OPEN_ENDED
        is_binary_too = any(ranked in signs for signs in self.signs.values())
        lifts = self.lifts_signs and its is _UNARY and is_binary_too and not is_marked
        has_level = plan.production_level(production) is not None
        if lifts or not (self.grammar.rank(production) or (is_marked and has_level)):
            level = level or self._level_for(its)
            # A unary `-` gets a mark, so that a binary one can still be added.
            is_shared = its is _UNARY and (len(body) > 2 or self._class_of(body[0]))
            is_own_sign = ranked == body[-2] and not is_shared
            if (
                ranked
                and not has_level
                and (is_own_sign or is_marked or not plan.can_mark(production))
            ):
                plan.declare(ranked, level)
            elif plan.production_level(production) is not level and plan.can_mark(production):
                self._mark(production, its, level)
        if final := plan.production_level(production):
            self.is_usual &= its.rank in self.ranks[final]
            self._label(final, self._production_label(production, its, final))

    def _mark(self, production: ProductionId, its: OperatorClass, level: PlannedLevel) -> None:
        signs = self.signs.get(production, ()) if its is not _SIDE_BY_SIDE else ()
        if sign := next((token for token in signs if self.plan.level_of.get(token) is level), None):
            self.plan.marks[production] = sign
        else:
            self.plan.mark(production, level, its.role.upper() or "OPERATOR")

    def _production_label(
        self, production: ProductionId, its: OperatorClass, level: PlannedLevel
    ) -> str:
        body, signs = self.grammar.bodies[production], self.signs.get(production)
        if its is _SIDE_BY_SIDE:
            return SIDE_BY_SIDE
        if signs and self.plan.level_of.get(signs[0]) is level:
            return f"`{self.grammar.name(signs[0])}`"
        words = self.grammar.words(s for s in body[:-1] if s not in self.grammar.helpers)
        return f"unary `{words[0]}`" if len(words) == 1 else f"`{' '.join(words)} …`"

    def _label(self, level: PlannedLevel, label: str) -> None:
        if label not in (labels := self.labels.setdefault(level, [])):
            labels.append(label)

    def _meant_move(self, contest: Contest) -> Move | None:
        """What the stated order asks for. None if it leaves the contest open."""
        plan = self.plan
        ahead, behind = plan.level_of.get(contest.token), plan.production_level(contest.production)
        if ahead is None or behind is None:
            return None
        if ahead is not behind:
            is_tighter = plan.levels.index(ahead) > plan.levels.index(behind)
            return SHIFT if is_tighter else contest.production
        moves = {Associativity.LEFT: contest.production, Associativity.RIGHT: SHIFT}
        return (moves | {Associativity.NONASSOC: REJECT}).get(ahead.associativity)
