"""A finite automaton as a file has it, with the place of each part."""

from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.syntax.expressions import Literal, Name
from grammar_ls.syntax.tree import SyntaxTree


class WrittenMove(NamedTuple):
    source: Name
    symbol: Literal | None
    """None for ε."""
    target: Name


@dataclass(eq=False)
class WrittenAutomaton:
    moves: list[WrittenMove] = field(default_factory=list)
    starts: list[Name] = field(default_factory=list)
    finals: list[Name] = field(default_factory=list)
    declared: list[Name] = field(default_factory=list)
    """The file's set of states, if it has one."""
    rows: list[Name] = field(default_factory=list)
    """The states at the heads of a table's rows."""
    sources: list[Name] = field(default_factory=list)
    """The states on the left of moves, also of those that lead nowhere."""
    alphabet: list[Literal] = field(default_factory=list)
    """The file's set of symbols, if it has one."""
    columns: list[Literal] = field(default_factory=list)
    """The symbols at the heads of a table's columns."""
    is_called_dfa: bool = False

    @property
    def mentions(self) -> list[Name]:
        """Each place that names a state, in the order of the text."""
        targets = (move.target for move in self.moves)
        names = (*self.starts, *self.finals, *self.declared, *self.rows, *self.sources, *targets)
        return sorted({name.span: name for name in names}.values(), key=lambda name: name.span)

    @property
    def states(self) -> list[str]:
        """The states as the file lists them, or else by their numbers and their moves."""
        listed = [name.name for name in (*self.declared, *self.rows)]
        others = dict.fromkeys(name.name for name in (*self.sources, *self.mentions))
        numbered = [name for name in others if name[-1].isdigit()]
        in_order = iter(sorted(numbered, key=lambda name: (len(name), name)))
        listed += [next(in_order) if name[-1].isdigit() else name for name in others]
        return list(dict.fromkeys(listed))


@dataclass(frozen=True, eq=False)
class AutomatonTree(SyntaxTree):
    """A tree whose rules are an automaton's right-linear grammar, with a rule for each state.

    So navigation, rename, `compare` and `convert` need to know nothing of automata.
    """

    automaton: WrittenAutomaton = field(default_factory=WrittenAutomaton)
