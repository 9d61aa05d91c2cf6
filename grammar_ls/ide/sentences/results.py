"""What came of running a sentence, as plain data."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from grammar_ls.grammar.model import ProductionId
from grammar_ls.parsing.parsers.runs import Move
from grammar_ls.syntax.expressions import Span

Derivation = tuple[tuple[str, ...], ...]
"""Its sentential forms."""


class SentenceToken(NamedTuple):
    name: str | None
    """The symbol as the grammar spells it, or None if the text is no symbol of the grammar."""
    text: str
    span: Span
    """In the text of the sentence."""


class Rejection(NamedTuple):
    at: int
    """The index of the token that cannot come there; the number of tokens if more must come."""
    span: Span
    expected: tuple[str, ...]


@dataclass(frozen=True)
class ParseVerdict:
    accepted: bool | None
    """None if the work limit was reached."""
    ambiguous: bool | None
    summary: str
    """One line for people."""
    tokens: tuple[SentenceToken, ...] = ()
    is_form: bool = False
    """Some of the tokens are nonterminals."""
    rejection: Rejection | None = None
    notes: tuple[str, ...] = ()
    """What the verdict depends on, and what was done at conflicts. Show them with it."""
    is_certain: bool = True
    """False if the verdict rests on something approximated or missing. A note says what."""


class ShownNode(NamedTuple):
    """A node of a tree. A tree is a flat tuple in preorder, so no depth is too much for JSON."""

    label: str
    kind: Literal["rule", "piece", "terminal", "empty"]
    """A piece of a rule shows only where two trees would otherwise look alike."""
    parent: int | None
    token: int | None
    """For a leaf, the token that it matches."""
    step: int
    """The node exists once the step with this index has been taken. -1 for an LL(1) root."""


class NarratedStep(NamedTuple):
    """The state of the parser before it takes `action`."""

    stack: tuple[str, ...]
    """From the bottom up. Of a deep stack only the top is given, after `…`."""
    states: tuple[int, ...]
    """For an LR method, the book number of the state at each entry of `stack`; -1 for `…`."""
    position: int
    """The input still holds `tokens[position:]` and the end marker."""
    move: Move
    action: str
    production: ProductionId | None
    cell: tuple[int, int] | None
    """The row (a nonterminal, or a book number) and the terminal, numbered as in `grammar`."""
    goto: tuple[int, int] | None
    """After a reduction, the cell that gives the next state: a book number and a nonterminal."""
    rivals: tuple[str, ...]
    """The actions in the same cell that were not taken."""


class NarratedPhrase(NamedTuple):
    rule: str
    start: int
    end: int
    """It is `tokens[start:end]`."""
    simple: bool


@dataclass(frozen=True)
class SentenceRun:
    verdict: ParseVerdict
    steps: tuple[NarratedStep, ...] = ()
    """Earley has no stack: its steps are the shifts and reductions that build the first tree."""
    trees: tuple[tuple[ShownNode, ...], ...] = ()
    """Two for an ambiguous sentence. After an error, what was built, perhaps with several roots."""
    leftmost: Derivation | None = None
    rightmost: Derivation | None = None
    """Empty for a sentential form that has no such derivation. None if it is too long to list."""
    phrases: tuple[NarratedPhrase, ...] = ()
    second_leftmost: Derivation | None = None
    """What proves that the input is ambiguous."""

    @property
    def handle(self) -> NarratedPhrase | None:
        return next((phrase for phrase in self.phrases if phrase.simple), None)
