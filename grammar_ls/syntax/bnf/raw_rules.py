"""A rule while it is being read, and the tokens of its body."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from grammar_ls.syntax.expressions import Expression, Span
from grammar_ls.syntax.tree import ReadError


class LexemeKind:
    """What a lexeme is. Plain strings, which compare faster than the members of an enum."""

    WORD: Final = "word"
    """Bare letters, which may yet be split, joined, or found to mean "empty"."""
    MARK: Final = "mark"
    """Bare punctuation. It is a terminal unless a later stage finds it to be an operator."""
    STRING: Final = "string"
    ANGLE: Final = "angle"
    """Anything in angle brackets."""
    SYMBOL: Final = "symbol"
    """Any other finished node."""
    EMPTY: Final = "empty"
    BAR: Final = "bar"
    OPEN: Final = "open"
    CLOSE: Final = "close"
    POSTFIX: Final = "postfix"
    PREFIX: Final = "prefix"
    MINUS: Final = "minus"
    TEMPLATE: Final = "template"
    """The name of a rule with parameters, and the bracket that opens its arguments."""
    NEXT_ARGUMENT: Final = "next argument"
    LAST_ARGUMENT: Final = "last argument"
    COMMA: Final = "comma"
    FAULT: Final = "fault"


class Counts(NamedTuple):
    """How often an operator repeats its operand."""

    least: int
    most: int | None


OPTIONAL = Counts(0, 1)
ZERO_OR_MORE = Counts(0, None)
ONE_OR_MORE = Counts(1, None)


@dataclass(slots=True, eq=False)
class Lexeme:
    """One token of a rule's body. Stages 3 and 4 change its kind as they learn what it means."""

    kind: str
    text: str
    """Normalized."""
    start: int
    end: int
    node: Expression | None = None
    counts: Counts | None = None
    """How often an operator repeats. None for a bracket that only groups."""
    error: ReadError | None = None

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def as_key(self) -> str:
        """The text without angle brackets, to compare with the key of a rule."""
        return self.text.strip("<>")

    def fail(self, message: str) -> None:
        self.kind, self.error = LexemeKind.FAULT, ReadError(message, self.span)


@dataclass(slots=True, eq=False)
class RawRule:
    """A rule as places in the text. Stage 1 finds it, and stage 2 gives it its tokens."""

    key: str
    """The name as it is looked up: normalized, with no brackets and single spaces."""
    start: int
    name_span: Span
    arrow_span: Span
    arrow: str
    brackets: str
    """The brackets round the name: `<>`, `[]` or none."""
    indent: int
    body_end: int = 0
    terminator: Span | None = None
    tokens: list[Lexeme] = field(default_factory=list)
    error: ReadError | None = None
    """A fault in the head."""
    parameters: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    """The `Const` of `Value[Const]`. Flags switch alternatives off, which is not analysed."""

    @property
    def body_start(self) -> int:
        return self.arrow_span[1]

    def body(self, code: str) -> str:
        return code[self.arrow_span[1] : self.body_end]

    def alternatives(self) -> Iterator[list[Lexeme]]:
        """The tokens between bars, whatever brackets those are in."""
        alternative: list[Lexeme] = []
        for token in self.tokens:
            if token.kind is LexemeKind.BAR:
                yield alternative
                alternative = []
            else:
                alternative.append(token)
        yield alternative

    def merge_tokens(self, whole: Lexeme) -> None:
        """Puts `whole` in place of the tokens that it covers, unless it would cut one in two."""
        tokens = self.tokens
        first = bisect_left(tokens, whole.start, key=lambda token: token.start)
        last = bisect_left(tokens, whole.end, key=lambda token: token.start)
        if first < last and (tokens[first].start, tokens[last - 1].end) == whole.span:
            tokens[first:last] = [whole]
