"""What the searches find out about one conflict, as numbers and not yet as words."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from grammar_ls.grammar.model import ProductionId, SymbolId
from grammar_ls.parsing.trees import Tree


class MarkedForm(NamedTuple):
    """A sentential form with the point of conflict marked, such as `if c if c go • else go`."""

    symbols: tuple[SymbolId, ...]
    at: int
    """The index of the symbol at which the parser cannot decide."""


class Witness(NamedTuple):
    """A sentence that needs one of the competing actions."""

    production: ProductionId
    dot: int
    """At the end for a reduction, and at the start for an LL(1) choice."""
    form: MarkedForm
    """With nonterminals left folded."""
    sentence: MarkedForm | None
    """None if it is too long to spell out."""


class Nature(Enum):
    """What is proved about a conflict."""

    UNKNOWN = auto()
    AMBIGUOUS = auto()
    NEVER_AMBIGUOUS = auto()
    """The search for two trees that diverge here ran out of moves."""
    TWO_TOKENS = auto()
    """Two tokens of lookahead decide it."""
    SLR1_DECIDES = auto()
    LALR1_DECIDES = auto()
    LR1_DECIDES = auto()
    UNREACHABLE = auto()
    """No sentence makes a parser face the choice."""


@dataclass
class ConflictExample:
    """The nature of one conflict, with the sentences and trees that show it."""

    nature: Nature = Nature.UNKNOWN
    witnesses: tuple[Witness, ...] = ()
    """One for an ambiguity. Otherwise up to two, which begin alike where that is possible."""
    trees: tuple[Tree, ...] = ()
    """For an ambiguity, two folded trees of the nonterminal in which they differ."""
    at: int = 0
    """The number of their leaves before the point of conflict."""
    productions: frozenset[ProductionId] = frozenset()
    """For an ambiguity, all that the two trees of the whole sentence use."""
