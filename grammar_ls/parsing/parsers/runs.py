"""The record of a parser's run, the same for every method."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from grammar_ls.analysis.lr.items import StateId
from grammar_ls.grammar.model import TokenSet
from grammar_ls.parsing.trees import LEAF, Tree, postorder


class Move(StrEnum):
    EXPAND = "expand"
    MATCH = "match"
    SHIFT = "shift"
    REDUCE = "reduce"
    ACCEPT = "accept"
    ERROR = "error"
    LOOP = "loop"
    """The parser would go on for ever without reading a token."""


class ParserAction(NamedTuple):
    move: Move
    number: int = -1
    """The production to expand or reduce by, or the state to shift to."""


@dataclass(eq=False, slots=True)
class Frame:
    """A stack as a linked list, so that the steps share what they have in common."""

    node: Tree
    state: StateId = -1
    below: Frame | None = field(default=None, repr=False)

    def frames(self, most: int | None = None) -> list[Frame]:
        """The stack from the bottom up; with `most`, only so many of the topmost frames."""
        found: list[Frame] = []
        frame: Frame | None = self
        while frame and len(found) != most:
            found.append(frame)
            frame = frame.below
        return found[::-1]


class ParserStep(NamedTuple):
    stack: Frame
    """Before the action. The end marker is at the bottom."""
    position: int
    action: ParserAction
    rivals: tuple[ParserAction, ...] = ()
    """The other actions in the same cell of the table."""


@dataclass
class ParserRun:
    steps: list[ParserStep] = field(default_factory=list)
    roots: list[Tree] = field(default_factory=list)
    """The tree, or as much of it as was built."""
    expected: TokenSet = 0
    """The terminals that the table had an action for where the run failed."""

    @property
    def accepted(self) -> bool:
        return self.steps[-1].action.move is Move.ACCEPT

    @property
    def conflicts(self) -> list[int]:
        """The steps at which the table offered a choice."""
        return [number for number, step in enumerate(self.steps) if step.rivals]

    def take(
        self, stack: Frame, position: int, action: ParserAction, cell: list[ParserAction]
    ) -> int:
        """Record a step, and give its number."""
        self.steps.append(
            ParserStep(stack, position, action, tuple(a for a in cell if a != action))
        )
        return len(self.steps) - 1


def shift_reduce_run(root: Tree) -> ParserRun:
    """The shifts and reductions that build a given tree, with no table."""
    run, stack, position = ParserRun(roots=[root]), Frame(Tree(0)), 0
    for node in postorder(root):
        is_leaf = node.production == LEAF
        action = ParserAction(Move.SHIFT) if is_leaf else ParserAction(Move.REDUCE, node.production)
        node.step = run.take(stack, position, action, [])
        position += is_leaf
        stack = Frame(node, below=stack.frames(len(node.children) + 1)[0])
    run.take(stack, position, ParserAction(Move.ACCEPT), [])
    return run
