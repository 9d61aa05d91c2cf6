"""Precedence that says what a yacc parser does anyway in a shift/reduce conflict: it shifts."""

from grammar_ls.rewrite.engine.verification import Verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.transforms.precedence.contests import SHIFT, Contest, Contests, moves_on
from grammar_ls.rewrite.transforms.precedence.declarations import (
    OtherTableError,
    PrecedencePlan,
    declared,
)
from grammar_ls.syntax.tree import Associativity, ReadOptions
from grammar_ls.syntax.writing.conflict_declarations import (
    PlannedLevel,
    has_bare_precedence,
    is_glr,
)

_MOST_TRIES = 6


def declare_shifts(contests: Contests, chosen: list[Contest], options: ReadOptions) -> Verified:
    """Settles as many of the chosen contests as it can, and leaves the parser as it is."""
    if is_glr(contests.analysis.tree) and not contests.of_dangling_else.keys() >= set(chosen):
        raise DeclinedError("A GLR parser tries both moves, so precedence would change it.")
    refusal = DeclinedError(why_not_shifted(contests, chosen[0]))
    for _ in range(_MOST_TRIES):
        plan = _plan(contests, chosen, options)
        if not plan.meant:
            break
        try:
            return declared(plan, options)
        except OtherTableError as fault:
            refusal = fault
            chosen = _without_causes(plan, chosen, fault)
    raise refusal


def _without_causes(
    plan: PrecedencePlan, chosen: list[Contest], fault: OtherTableError
) -> list[Contest]:
    """The contests that need no new level for a production, or else a token, of a wrong cell."""
    actions = plan.contests.table.actions
    rivals = {move for state, token in fault.cells for move in moves_on(actions(state), token)}
    rivals = {move for move in rivals if move >= 0}
    kept = [contest for contest in chosen if contest.production not in rivals]
    if len(kept) < len(chosen):
        return kept
    tokens = {*(token for _, token in fault.cells), *map(plan.ranked_by, rivals)}
    return [contest for contest in chosen if contest.token not in tokens]


def why_not_shifted(contests: Contests, contest: Contest) -> str:
    rule = contests.rule_of(contest.production)
    if contests.analysis.tree.traits.has_declarations_section:
        return f"An action or a group in the middle of `{rule}` cannot have a `%prec`."
    return f"Precedence needs a terminal of its own in the alternative of `{rule}` that is reduced."


def _plan(contests: Contests, chosen: list[Contest], options: ReadOptions) -> PrecedencePlan:
    """Productions go below all levels, and tokens as low as they can, to settle little else."""
    plan = PrecedencePlan(contests)
    chosen = [c for c in chosen if plan.can_mark(c.production) or plan.ranked_by(c.production)]
    is_else = contests.of_dangling_else.keys() >= set(chosen)
    name = "NO_ELSE" if is_else else "BELOW_SHIFT"
    bare = Associativity.NONE if has_bare_precedence(plan.tree, options) else None
    tokens = dict.fromkeys(c.token for c in chosen if c.token not in plan.level_of)
    rivals = {plan.production_level(c.production) for c in contests.all if c.token in tokens}
    place = max((at + 1 for at, level in enumerate(plan.levels) if level in rivals), default=0)
    unranked = [c for c in contests.all if plan.production_level(c.production) is None]
    # Where an alternative can have no `%prec`, only `right` lets its last token be shifted too.
    shares = any(not plan.can_mark(p) and plan.ranked_by(p) in tokens for _, _, p in unranked)
    side = bare or (Associativity.NONASSOC if is_else else Associativity.RIGHT)
    upper = plan.new_level(place, Associativity.RIGHT if shares else side)
    lowest = plan.new_level(0, bare or Associativity.NONASSOC)
    for token in tokens:
        plan.declare(token, upper)
    wanted = set(chosen)
    for contest in unranked:
        inherits = plan.production_level(contest.production) is upper
        rival = plan.level_of.get(contest.token)
        if contest in wanted or (inherits and rival in plan.levels[: place + 2]):
            _lower(plan, contest.production, lowest, name)
    below: dict[PlannedLevel, PlannedLevel] = {}
    for _, token, production in chosen:
        # `%precedence` settles nothing within its own level.
        level = plan.level_of[token]
        if level.declared and level is plan.production_level(production):
            if level not in below:
                below[level] = plan.new_level(plan.levels.index(level), level.associativity)
            if plan.can_mark(production):
                plan.mark(production, below[level], name)
    for state, token, _ in chosen:
        rest = moves_on(contests.table.actions(state), token)[1:]
        if all(Contest(state, token, production) in wanted for production in rest):
            plan.meant[state, token] = SHIFT
    return plan


def _lower(plan: PrecedencePlan, production: int, level: PlannedLevel, name: str) -> None:
    ranked = plan.ranked_by(production)
    if isinstance(ranked, str) or (ranked and not plan.can_mark(production)):
        plan.declare(ranked, level)
    elif plan.can_mark(production):
        plan.mark(production, level, name)
