"""Puts a parser's run and its trees into the user's symbols."""

from collections.abc import Iterator, Sequence
from typing import Literal

from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.grammar.model import END, Grammar, SymbolId
from grammar_ls.ide.sentences.results import Derivation, NarratedStep, ShownNode
from grammar_ls.ide.sentences.tree_display import RemarkedTree
from grammar_ls.parsing.derivations import derivation
from grammar_ls.parsing.parsers import runs
from grammar_ls.parsing.parsers.runs import Move, ParserAction, ParserRun
from grammar_ls.parsing.trees import LEAF, Tree, preorder

_DEEPEST_STACK = 40
_LARGEST_DERIVATION = 300_000
"""Symbols in all its forms together."""


class Narrator:
    def __init__(self, grammar: Grammar, names: Sequence[str], table: LrTable | None) -> None:
        self._grammar, self._names, self._table = grammar, names, table

    def steps(
        self, run: ParserRun, tokens: Sequence[SymbolId], has_table: bool
    ) -> Iterator[NarratedStep]:
        for step, following in zip(run.steps, [*run.steps[1:], run.steps[-1]], strict=True):
            frames = step.stack.frames(_DEEPEST_STACK)
            cut = frames[0].below is not None
            states = [self._number(frame.state) for frame in frames] if self._table else []
            if self._grammar.end_marker and not (cut or states):
                # The rules put the end marker on the stack, so it needs none at the bottom.
                del frames[0]
            move, top = step.action.move, step.stack.node.symbol
            token = tokens[step.position] if step.position < len(tokens) else END
            cell = goto = None
            if has_table and token >= 0 and (states or not self._grammar.is_terminal(top)):
                cell = (states[-1] if states else top, token)
            if states and move is Move.REDUCE and following.stack.below:
                goto = (self._number(following.stack.below.state), following.stack.node.symbol)
            yield NarratedStep(
                ("…",) * cut + tuple([self._names[frame.node.symbol] for frame in frames]),
                (-1,) * (cut and bool(states)) + tuple(states),
                step.position,
                move,
                self._action(step, following),
                step.action.number if move in (Move.EXPAND, Move.REDUCE) else None,
                cell,
                goto,
                tuple(map(self.describe, step.rivals)),
            )

    def _number(self, state: int) -> int:
        return self._table.book_numbers[state] if self._table else state

    def _action(self, step: runs.ParserStep, following: runs.ParserStep) -> str:
        if step.action.move is Move.MATCH:
            return f"match {self._names[step.stack.node.symbol]}"
        if step.action.move is Move.REDUCE:
            # Without a table, a node may have the children of a whole repetition.
            node = following.stack.node
            return "reduce " + self._rewrite(node.symbol, [c.symbol for c in node.children])
        return self.describe(step.action)

    def describe(self, action: ParserAction) -> str:
        move, number = action
        if move in (Move.EXPAND, Move.REDUCE):
            text = self._rewrite(self._grammar.heads[number], self._grammar.bodies[number])
            return f"{move} {text}"
        if move is Move.LOOP:
            return "stop: endless loop"
        return f"shift {self._number(number)}" if move is Move.SHIFT and number >= 0 else str(move)

    def _rewrite(self, head: SymbolId, body: Sequence[SymbolId]) -> str:
        words = [self._names[symbol] for symbol in body[:_DEEPEST_STACK]]
        return f"{self._names[head]} → {' '.join(words) or 'ε'}" + " …" * (len(body) > len(words))

    def nodes(
        self, roots: list[Tree], remarks: dict[Tree, str], token_count: int, top_down: bool
    ) -> tuple[ShownNode, ...]:
        found: list[ShownNode] = []
        parents: dict[Tree, int] = {}
        for node in (node for root in roots for node in preorder(root)):
            index, label = len(found), self._label(node, remarks)
            token = node.at if 0 <= node.at < token_count else None
            found.append(ShownNode(label, self._kind(node), parents.get(node), token, node.step))
            parents |= dict.fromkeys(node.children, index)
            if node.production != LEAF and not node.children:
                step = node.expanded if top_down else node.step
                found.append(ShownNode("ε", "empty", index, None, step))
        return tuple(found)

    def _kind(self, node: Tree) -> Literal["rule", "piece", "terminal"]:
        if self._grammar.is_terminal(node.symbol):
            return "terminal"
        return "piece" if node.symbol in self._grammar.helpers else "rule"

    def _label(self, node: Tree, remarks: dict[Tree, str]) -> str:
        name = self._names[node.symbol]
        return f"{name} ({remarks[node]})" if node in remarks else name

    def derivation(self, tree: RemarkedTree, rightmost: bool) -> Derivation | None:
        forms, room = [], _LARGEST_DERIVATION
        for form in derivation(tree.root, rightmost):
            if (room := room - len(form)) < 0:
                return None
            forms.append(tuple([self._label(node, tree.remarks) for node in form]))
        return tuple(forms)
