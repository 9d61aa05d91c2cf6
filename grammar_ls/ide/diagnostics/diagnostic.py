"""A finding, as plain data over offsets."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from grammar_ls.syntax.expressions import Span


class Code(StrEnum):
    SYNTAX_ERROR = "syntax-error"
    UNDEFINED_SYMBOL = "undefined-symbol"
    UNREACHABLE_RULE = "unreachable-rule"
    UNPRODUCTIVE_RULE = "unproductive-rule"
    DUPLICATE_ALTERNATIVE = "duplicate-alternative"
    CYCLE = "cycle"
    NULLABLE_REPETITION = "nullable-repetition"
    LEFT_RECURSION = "left-recursion"
    LL1_CONFLICT = "ll1-conflict"
    LR_CONFLICT = "lr-conflict"
    FAILED_EXAMPLE = "failed-example"
    SHADOWED_TOKEN = "shadowed-token"
    UNDEFINED_STATE = "undefined-state"
    UNREACHABLE_STATE = "unreachable-state"
    DEAD_STATE = "dead-state"
    NONDETERMINISM = "nondeterminism"
    NOTATION_GUESS = "notation-guess"
    TOOL_REFUSAL = "tool-refusal"
    UNUSED_ALLOW = "unused-allow"
    LIMIT = "limit"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"

    @property
    def is_fault(self) -> bool:
        return self in (Severity.ERROR, Severity.WARNING)


class Related(NamedTuple):
    """Another place that takes part in a finding."""

    span: Span
    message: str


@dataclass(frozen=True)
class Example:
    """An input that leads a parser to a conflict."""

    sentence: tuple[str, ...]
    """A whole sentence of the grammar."""
    at: int
    """The index of the token at which the parser cannot decide."""
    ambiguous: bool


@dataclass(frozen=True)
class Diagnostic:
    code: Code
    severity: Severity
    message: str
    """Plain text. The first line stands on its own."""
    span: Span
    rules: tuple[str, ...] = ()
    related: tuple[Related, ...] = ()
    example: Example | None = None
    subject: object = field(default=None, compare=False, repr=False)
    """What the analysis found, for fixes and examples: a Recursion, a conflict, a Guess, a Name."""
    merges: tuple[Diagnostic, ...] = field(default=(), compare=False, repr=False)
    """The symptoms of one cause that this finding stands for, if it was made of such."""

    @property
    def symptoms(self) -> tuple[Diagnostic, ...]:
        return self.merges or (self,)

    @property
    def headline(self) -> str:
        return self.message.partition("\n")[0]

    def for_display(self) -> Diagnostic:
        """The same without the analysis behind it, which is too large to send to the server."""
        return replace(self, subject=None, merges=())
