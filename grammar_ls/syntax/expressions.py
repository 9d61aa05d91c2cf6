"""The right-hand side of a rule, the same for every notation.

    z ::= 'a' [ b | c ] | ε

    Choice ─┬─ Sequence ─┬─ Literal a
            │            └─ Repeat 0..1 ── Choice ─┬─ Sequence ── Name b
            └─ Sequence (no items)                 └─ Sequence ── Name c

Nodes are never changed once built; they are not frozen only because that makes reading slower.
Equality ignores spans and spellings, so it means "the same grammar text, however written".
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import wraps
from typing import Any

from grammar_ls.base.charsets import Ranges

Span = tuple[int, int]
"""Start and end, as offsets into the text in code points."""

NOWHERE: Span = (-1, -1)
"""The span of a node that a program made."""


@dataclass(slots=True, unsafe_hash=True)
class Name:
    """A rule or a token. `spelling` and `span` take in any angle brackets; `name` does not."""

    name: str
    spelling: str = field(default="", compare=False)
    span: Span = field(default=NOWHERE, compare=False)
    arguments: tuple[Expression, ...] = ()
    """For a use of a template. They lie after `span`."""


@dataclass(slots=True, unsafe_hash=True)
class Literal:
    """Fixed text, quoted or bare. `text` has its escapes decoded, and is never empty."""

    text: str
    spelling: str = field(default="", compare=False)
    span: Span = field(default=NOWHERE, compare=False)
    ignores_case: bool = False


@dataclass(slots=True, unsafe_hash=True)
class CharacterSet:
    """A class, a range or a wildcard: one character out of several."""

    ranges: Ranges
    spelling: str = field(default="", compare=False)
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True, unsafe_hash=True)
class Pattern:
    """A terminal given as a regular expression in Python's syntax."""

    regex: str
    spelling: str = field(default="", compare=False)
    span: Span = field(default=NOWHERE, compare=False)
    flags: str = ""


@dataclass(slots=True, unsafe_hash=True)
class Prose:
    """A terminal described in words, or the part of a broken rule that could not be read."""

    text: str
    spelling: str = field(default="", compare=False)
    span: Span = field(default=NOWHERE, compare=False)


class AnnotationKind(Enum):
    ACTION = auto()
    MID_RULE_ACTION = auto()
    """An action that the parser generator turns into an empty rule."""
    PREDICATE = auto()
    """A condition or a lookahead: it narrows the language in a way that is not analysed."""
    LABEL = auto()
    """Names the item after it (`x=`)."""
    NAMED_REFERENCE = auto()
    """Names the item before it (`[x]`)."""
    ALIAS = auto()
    """Names its alternative (`-> add`, `# Add`)."""
    PRECEDENCE = auto()
    """`%prec`, with the token as `subject`."""
    COMMAND = auto()
    """A lexer command (`-> skip`)."""
    OTHER = auto()


@dataclass(slots=True, unsafe_hash=True)
class Annotation:
    """Text in an alternative that matches nothing, and that a rewrite must not lose."""

    kind: AnnotationKind
    spelling: str
    span: Span = field(default=NOWHERE, compare=False)
    subject: Name | Literal | None = None


@dataclass(slots=True, unsafe_hash=True)
class Sequence:
    """One alternative. An empty one has no items, and its span covers the `ε`, if any."""

    items: tuple[Expression, ...]
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True, unsafe_hash=True)
class Choice:
    """A rule's body, or a group. A group's span takes in its brackets."""

    alternatives: tuple[Sequence, ...]
    span: Span = field(default=NOWHERE, compare=False)
    memo: dict[Hashable, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """What has been worked out from a rule's body. It lasts until an edit touches the rule."""


@dataclass(slots=True, unsafe_hash=True)
class Repeat:
    """An option (0 to 1) or a repetition. `most` is None when there is no upper bound."""

    item: Expression
    least: int
    most: int | None
    span: Span = field(default=NOWHERE, compare=False)
    greedy: bool = True


@dataclass(slots=True, unsafe_hash=True)
class Difference:
    kept: Expression
    removed: Expression
    span: Span = field(default=NOWHERE, compare=False)


Symbol = Name | Literal | CharacterSet | Pattern | Prose
Expression = Symbol | Annotation | Choice | Repeat | Difference
"""What a sequence may hold. A `Sequence` itself stands only in a `Choice`."""
Node = Expression | Sequence

_CHILDLESS = frozenset({Literal, CharacterSet, Pattern, Prose})


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Name():
            return node.arguments
        case Sequence():
            return node.items
        case Choice():
            return node.alternatives
        case Repeat():
            return (node.item,)
        case Difference():
            return (node.kept, node.removed)
        case Annotation(subject=subject) if subject:
            return (subject,)
    return ()


def walk(root: Node) -> Iterator[Node]:
    """The node and all below it, in the order of the text."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        # Most nodes are leaves, and a call for each would double the time.
        if node.arguments if type(node) is Name else type(node) not in _CHILDLESS:
            pending += children(node)[::-1]


def names_in(root: Node) -> Iterator[Name]:
    return (node for node in walk(root) if type(node) is Name)


def per_shape[T](compute: Callable[[Choice], T]) -> Callable[[Choice], T]:
    """A function of a `Rule.shape` alone, which then runs once for all versions of the file."""

    @wraps(compute)
    def memoized(shape: Choice) -> T:
        if compute not in shape.memo:
            shape.memo[compute] = compute(shape)
        found: T = shape.memo[compute]
        return found

    return memoized


@per_shape
def uses_by_name(shape: Choice) -> dict[str, list[Name]]:
    """The names in a rule's body, in the order of their first uses."""
    found: dict[str, list[Name]] = {}
    for use in names_in(shape):
        found.setdefault(use.name, []).append(use)
    return found


def mapped(node: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """A copy in which `change` has been applied to every expression, innermost first."""
    match node:
        case Choice():
            node = mapped_inside(node, change)
        case Repeat():
            node = replace(node, item=mapped(node.item, change))
        case Difference():
            node = Difference(mapped(node.kept, change), mapped(node.removed, change), node.span)
        case Name() if node.arguments:
            node = replace(node, arguments=tuple(mapped(a, change) for a in node.arguments))
    return change(node)


def mapped_inside(body: Choice, change: Callable[[Expression], Expression]) -> Choice:
    alternatives = [
        Sequence(tuple([mapped(item, change) for item in alternative.items]), alternative.span)
        for alternative in body.alternatives
    ]
    return Choice(tuple(alternatives), body.span)


def moved_span(span: Span, distance: int) -> Span:
    return span if span == NOWHERE else (span[0] + distance, span[1] + distance)


def moved(body: Choice, distance: int) -> Choice:
    """A copy with every span `distance` further on."""

    def move(node: Expression) -> Expression:
        if isinstance(node, Choice):
            return move_choice(node)
        copy = replace(node, span=moved_span(node.span, distance))
        if isinstance(copy, Annotation) and copy.subject:
            copy.subject = replace(copy.subject, span=moved_span(copy.subject.span, distance))
        return copy

    def move_choice(choice: Choice) -> Choice:
        alternatives = (
            Sequence(a.items, moved_span(a.span, distance)) for a in choice.alternatives
        )
        return Choice(tuple(alternatives), moved_span(choice.span, distance))

    return move_choice(mapped_inside(body, move))
