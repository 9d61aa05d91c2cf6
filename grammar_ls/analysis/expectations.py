"""Conflicts as Bison counts them for `%expect`."""

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import ConflictCounts, count_conflicts
from grammar_ls.analysis.methods import Method
from grammar_ls.base.graphs import reachable


def expectable_counts(analysis: Analysis) -> ConflictCounts:
    """For IELR(1), which is not built here, they are those of LALR(1)."""
    return _counts(analysis, Method.LR1 if analysis.tree.wants_canonical_lr else Method.LALR1)


def may_count(analysis: Analysis, number: int, of_shifts: bool) -> bool:
    """Whether Bison may count that many shift/reduce conflicts, or else reduce/reduce ones."""
    tree, counts = analysis.tree, expectable_counts(analysis)
    found = counts.shift_reduce if of_shifts else counts.reduce_reduce
    is_ielr = tree.wants_lr1 and not tree.wants_canonical_lr
    # IELR(1) splits a state only where merging would change a choice, and so repeats conflicts.
    if not is_ielr or not (counts.reduce_reduce or tree.precedence) or number == found:
        return number == found
    most = _counts(analysis, Method.LR1)
    return 0 < number <= (most.shift_reduce if of_shifts else most.reduce_reduce) and (
        number > found or not of_shifts
    )


def _counts(analysis: Analysis, method: Method) -> ConflictCounts:
    """Over all start symbols, and without the states that precedence cuts off."""
    whole = analysis.from_every_start
    lr, grammar = whole.lr, whole.bottom_up
    table = lr.table(method)
    states = table.conflicting_states
    if analysis.tree.keeps_cut_off_states or not states or not grammar.terminal_ranks:
        return count_conflicts(table)
    if method is Method.LALR1:
        return count_conflicts(table, lr.entered(table, states))

    def targets(state: int) -> list[int]:
        shifts, moves = table.actions(state).shifts, table.automaton.transitions(state)
        return [to for on, to in moves.items() if not grammar.is_terminal(on) or shifts >> on & 1]

    entered = lr.memoized("entered LR(1) states", lambda: set(reachable([0], targets)))
    return count_conflicts(table, [state for state in states if state in entered])
