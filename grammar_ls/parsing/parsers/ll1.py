"""The table-driven predictive parser."""

from collections.abc import Sequence
from functools import cache, partial

from grammar_ls.analysis.ll1 import table_row
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import bit_set
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId
from grammar_ls.parsing.parsers.runs import Frame, Move, ParserAction, ParserRun
from grammar_ls.parsing.trees import LEAF, Tree, preorder


def run_ll1(
    sets: Sets, tokens: Sequence[SymbolId], budget: Budget, guide: Tree | None = None
) -> ParserRun:
    """Parse top-down. In a conflict, take the first production, or the one that `guide` has."""
    grammar, row_of = sets.grammar, cache(partial(table_row, sets))
    script = (n.production for n in preorder(guide) if n.production != LEAF) if guide else None
    run = ParserRun(roots=[Tree(grammar.start, step=-1)])
    stack, position = Frame(run.roots[0], below=Frame(Tree(END))), 0
    # What lay below each nonterminal that was expanded since the last token and is not finished.
    unfinished: dict[SymbolId, Frame] = {}
    while below := stack.below:
        budget.spend(4)
        node, token = stack.node, tokens[position] if position < len(tokens) else END
        while unfinished and next(reversed(unfinished.values())) is stack:
            unfinished.popitem()
        if node.symbol == token:
            run.take(stack, position, ParserAction(Move.MATCH), [])
            node.at, stack = position, below
            if position < len(tokens):
                position += 1
                unfinished.clear()
            continue
        row = {node.symbol: []} if grammar.is_terminal(node.symbol) else row_of(node.symbol)
        cell = [ParserAction(Move.EXPAND, production) for production in row.get(token, ())]
        if not cell:
            run.expected = bit_set(row)
            run.take(stack, position, ParserAction(Move.ERROR), [])
            return run
        if node.symbol in unfinished and not script:
            run.take(stack, position, ParserAction(Move.LOOP), [])
            return run
        action = ParserAction(Move.EXPAND, next(script)) if script else cell[0]
        node.expanded = run.take(stack, position, action, cell)
        unfinished[node.symbol] = stack = below
        for child in reversed(node.expand(grammar, action.number)):
            child.step, stack = node.expanded, Frame(child, below=stack)
    run.expected = 1 << END
    run.take(
        stack, position, ParserAction(Move.ACCEPT if position == len(tokens) else Move.ERROR), []
    )
    return run
