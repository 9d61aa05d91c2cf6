"""The shift-reduce parser, for any of the four LR tables."""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from operator import or_

from grammar_ls.analysis.lr.items import StateId
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId, TokenSet
from grammar_ls.parsing.parsers.runs import Frame, Move, ParserAction, ParserRun
from grammar_ls.parsing.trees import LEAF, Tree, postorder

_STOPS = (Move.ACCEPT, Move.ERROR, Move.LOOP)


def run_lr(
    table: LrTable,
    tokens: Sequence[SymbolId],
    budget: Budget,
    guide: Tree | None = None,
    more: Callable[[TokenSet], list[SymbolId]] | None = None,
) -> ParserRun:
    """Parse bottom-up. In a conflict, do as yacc does, or what builds the tree `guide`.

    When the tokens run out, `more` is asked for others, given those that the state allows.
    """
    tokens = list(tokens)
    grammar, goto = table.lr0.grammar, cache(table.automaton.goto)
    script = iter(postorder(guide)) if guide else None
    run, stack, position = ParserRun(), Frame(Tree(END), 0), 0
    watch = _LoopWatch()
    while True:
        budget.spend(4)
        if more and position == len(tokens):
            tokens += more(_allowed(table, stack.state))
            more = more if position < len(tokens) else None
        token = tokens[position] if position < len(tokens) else END
        cell = _cell(table, stack.state, token)
        wanted = _building(next(script, None), cell) if script else cell
        action = wanted[0] if wanted else ParserAction(Move.ERROR)
        if not script and watch.has_seen(stack):
            action = ParserAction(Move.LOOP)
        step = run.take(stack, position, action, [] if action.move is Move.LOOP else cell)
        if action.move in _STOPS:
            break
        if action.move is Move.SHIFT:
            stack = Frame(Tree(token, at=position, step=step), action.number, stack)
            if position < len(tokens):
                position, watch = position + 1, _LoopWatch()
        else:
            head = grammar.heads[action.number]
            below, *handle = stack.frames(len(grammar.bodies[action.number]) + 1)
            node = Tree(head, action.number, [frame.node for frame in handle], step=step)
            stack = Frame(node, goto(below.state, head) or 0, below)
    run.expected = _allowed(table, stack.state)
    run.roots = [frame.node for frame in stack.frames()[1:]]
    if grammar.goal and run.accepted:
        run.roots = [Tree(grammar.accept, 0, run.roots, step=step)]
    return run


def _allowed(table: LrTable, state: StateId) -> TokenSet:
    actions = table.actions(state)
    return reduce(or_, actions.reductions.values(), actions.shifts) & ~actions.errors


def _cell(table: LrTable, state: StateId, token: SymbolId) -> list[ParserAction]:
    """The actions of a state on a token, in yacc's order of preference, or by Lark's priorities."""
    actions = table.actions(state)
    if token < 0 or actions.errors >> token & 1:
        return []
    cell = []
    if actions.shifts >> token & 1:
        if token == END and table.automaton.core(state) == table.lr0.accepting_state:
            cell.append(ParserAction(Move.ACCEPT))
        if (target := table.automaton.goto(state, token)) is not None:
            cell.append(ParserAction(Move.SHIFT, target))
    reductions = [p for p, on in actions.reductions.items() if on >> token & 1]
    if len(reductions) > 1:
        reductions.sort(key=lambda p: -table.lr0.grammar.sources[p].rule.priority)
    return cell + [ParserAction(Move.REDUCE, p) for p in reductions]


def _building(node: Tree | None, cell: list[ParserAction]) -> list[ParserAction]:
    """The actions that build this node of the guide, or that accept if there is none."""
    if node and node.production == 0:
        node = None
    if node and node.production != LEAF:
        return [action for action in cell if action == (Move.REDUCE, node.production)]
    return [action for action in cell if action.move is (Move.SHIFT if node else Move.ACCEPT)]


class _LoopWatch:
    """Spots a run that never ends: between two tokens a stack recurs, or a state above itself."""

    def __init__(self) -> None:
        self._stacks: set[tuple[Frame | None, StateId]] = set()
        self._standing: dict[StateId, Frame] = {}

    def has_seen(self, stack: Frame) -> bool:
        while self._standing and next(reversed(self._standing.values())) is not stack.below:
            self._standing.popitem()
        if stack.state in self._standing or (stack.below, stack.state) in self._stacks:
            return True
        self._standing[stack.state] = stack
        self._stacks.add((stack.below, stack.state))
        return False
