"""Regular expressions as data: a *term* is a tree of the classes below."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges

Letter = int
"""A code point, or from `FIRST_WORD` up a *word*: a whole terminal such as `id`."""

# One number is left out, so that a range of characters never runs on into the words.
FIRST_WORD = charsets.LAST_CODE_POINT + 2


class NotRegularError(Exception):
    """There is no automaton to be had. The message is for people."""


@dataclass(frozen=True, slots=True)
class Letters:
    """One letter out of a set."""

    ranges: Ranges


@dataclass(frozen=True, slots=True)
class Concat:
    parts: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Union:
    options: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Loop:
    item: Term
    least: int
    most: int | None
    greedy: bool = True


@dataclass(frozen=True, slots=True)
class Minus:
    kept: Term
    removed: Term


@dataclass(frozen=True, slots=True)
class RuleCall:
    rule: str


@dataclass(frozen=True, slots=True)
class Guard:
    """A condition that takes no letter, such as a lookahead."""

    description: str
    """A noun phrase for people."""
    regex: str = ""
    """In Python's syntax. The empty one stands for code that is not run, and is taken to hold."""


@dataclass(frozen=True, slots=True)
class Foreign:
    """Something that takes letters in a way that no automaton follows."""

    description: str


Term = Letters | Concat | Union | Loop | Minus | RuleCall | Guard | Foreign

EPSILON = Concat(())
NOTHING = Union(())
END_OF_TEXT = Guard("a test for the end of the text", r"\Z")


def letter(number: Letter) -> Letters:
    return Letters(((number, number),))


def text_term(text: str, ignores_case: bool = False) -> Term:
    letters = [Letters(charsets.either_case(c)) if ignores_case else letter(ord(c)) for c in text]
    return in_sequence(letters)


def in_sequence(parts: list[Term] | list[Letters]) -> Term:
    return parts[0] if len(parts) == 1 else Concat(tuple(parts))


def one_of(options: list[Term]) -> Term:
    return options[0] if len(options) == 1 else Union(tuple(options))


def children(term: Term) -> tuple[Term, ...]:
    match term:
        case Concat():
            return term.parts
        case Union():
            return term.options
        case Loop():
            return (term.item,)
        case Minus():
            return (term.kept, term.removed)
    return ()


def with_children(term: Term, change: Callable[[Term], Term]) -> Term:
    match term:
        case Concat():
            return Concat(tuple(map(change, term.parts)))
        case Union():
            return Union(tuple(map(change, term.options)))
        case Loop():
            return Loop(change(term.item), term.least, term.most, term.greedy)
        case Minus():
            return Minus(change(term.kept), change(term.removed))
    return term


def subterms(root: Term) -> Iterator[Term]:
    """The term and all below it, in the order of the text."""
    pending = [root]
    while pending:
        term = pending.pop()
        yield term
        pending.extend(reversed(children(term)))


def calls_in(term: Term) -> list[str]:
    return [part.rule for part in subterms(term) if type(part) is RuleCall]


def is_word(term: Term) -> bool:
    return isinstance(term, Letters) and bool(term.ranges) and term.ranges[0][0] >= FIRST_WORD


def is_reluctant(term: Term) -> bool:
    return isinstance(term, Loop) and not term.greedy
