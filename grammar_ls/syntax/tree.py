"""What every reader returns. Reading never fails: faults are in `SyntaxTree.errors`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from functools import cached_property

from grammar_ls.syntax.expressions import (
    NOWHERE,
    Choice,
    Expression,
    Literal,
    Name,
    Span,
    moved,
)
from grammar_ls.syntax.notations import TRAITS, Notation, Traits
from grammar_ls.syntax.style import Style

UNCOMPARED = {"uncompared": True}
"""The metadata of a field that nothing reads once the tree is made, or that is only a cache."""


@dataclass(frozen=True)
class ReadOptions:
    notation: Notation | None = None
    """Overrules the file's own comment and its content."""
    file_name: str = ""
    """A hint at the notation. The content decides when the suffix misleads."""
    language_id: str = ""
    load_sibling: Callable[[str], str | None] | None = field(default=None, compare=False)
    """The text of a file beside this one, by its file name."""
    is_plain: bool = False
    """The text has been uncovered, so no Markdown or LaTeX is looked for in it."""
    scanner: str = "none"
    """With "auto", evident lexical rules are tokens. The file's own comment overrules it."""


@dataclass(eq=False)
class Rule:
    """One definition. A name whose head is repeated has several."""

    name: str
    shape: Choice
    """The body with the spans that it had when it was read, `drift` behind. Prefer `body`."""
    span: Span = NOWHERE
    """From the first mark of the head (a rule number, `fragment`) to the terminator."""
    name_span: Span = NOWHERE
    arrow_span: Span = NOWHERE
    lexical: bool = False
    """The file marks the rule as a token, or as a part of one."""
    fragment: bool = False
    """The rule is only a part of other tokens."""
    priority: int = 0
    mode: str = ""
    """The lexer mode in which the token exists, when that is not the default one."""
    parameters: tuple[str, ...] = ()
    """The parameters, if the rule is a template."""
    broken: bool = False
    """It has a syntax error. The body holds what was read, and `Prose` for the rest."""
    drift: int = 0
    """How far edits above the rule have moved it since it was read."""

    @cached_property
    def body(self) -> Choice:
        return moved(self.shape, self.drift) if self.drift else self.shape

    def with_body(self, body: Choice) -> Rule:
        return replace(self, shape=body, drift=0)

    def moved(self, distance: int) -> Rule:
        """A rule of the text, after an edit above it. Its body is copied only on demand."""
        whole, name, arrow = self.span, self.name_span, self.arrow_span
        # This runs for every rule below each edit, and keywords or `replace` would double its time.
        return Rule(
            self.name,
            self.shape,
            (whole[0] + distance, whole[1] + distance),
            (name[0] + distance, name[1] + distance),
            (arrow[0] + distance, arrow[1] + distance),
            self.lexical,
            self.fragment,
            self.priority,
            self.mode,
            self.parameters,
            self.broken,
            self.drift + distance,
        )


class ErrorKind(Enum):
    SYNTAX = auto()
    LIMIT = auto()
    MISSING_IMPORT = auto()
    """Names with no rule may come from the missing file, so they are not reported one by one."""
    CONTEXT_SENSITIVE = auto()
    """Several symbols on the left, and no production shrinks: Chomsky type 1."""
    UNRESTRICTED = auto()
    """Several symbols on the left: Chomsky type 0."""


@dataclass(frozen=True)
class ReadError:
    message: str
    span: Span
    kind: ErrorKind = ErrorKind.SYNTAX


class Fault(Exception):
    """Stops the reading of one rule or declaration."""

    def __init__(self, message: str, span: Span, kind: ErrorKind = ErrorKind.SYNTAX) -> None:
        super().__init__(message)
        self.error = ReadError(message, span, kind)


@dataclass(frozen=True)
class Pin:
    """A setting for the `grammar-ls:` comment that fixes one reading of the file."""

    title: str
    key: str
    value: str


@dataclass(frozen=True)
class Guess:
    """A note on how a doubtful part of the text was read."""

    message: str
    span: Span
    pins: tuple[Pin, ...]
    """The reading that was taken, then the others."""


@dataclass(frozen=True)
class Convention:
    """One choice that was made in reading a file that follows no standard."""

    subject: str
    """A title, such as "Brackets"."""
    pins: tuple[Pin, ...]
    """The reading that was taken, then the others."""
    is_pinned: bool = False
    """The file's comment made the choice."""
    is_guess: bool = False
    """Another reading is nearly as good."""


@dataclass(frozen=True)
class Correction:
    """An evident way to mend what a tool refuses."""

    title: str
    span: Span
    text: str
    """What to write in place of the span."""


@dataclass(frozen=True)
class ToolRefusal(Guess):
    """Text that is readable, but that the notation's own tool refuses."""

    pins: tuple[Pin, ...] = ()
    corrections: tuple[Correction, ...] = ()
    """The likeliest first."""
    is_spelling: bool = False
    """Only the spelling is foreign, and the text was read as it is plainly meant."""


class Associativity(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    NONASSOC = "nonassoc"
    NONE = "precedence"


@dataclass(frozen=True)
class PrecedenceLevel:
    associativity: Associativity
    symbols: tuple[Name | Literal, ...]
    span: Span = NOWHERE


@dataclass(frozen=True, eq=False)
class SyntaxTree:
    text: str
    notation: Notation
    rules: tuple[Rule, ...] = ()
    errors: tuple[ReadError, ...] = ()
    comments: tuple[Span, ...] = ()
    """The comments in order, with their marks. Titles and prose between rules count as comments."""
    style: Style = field(default_factory=Style)
    guesses: tuple[Guess, ...] = ()
    start: Name | None = None
    """What `%start`, `G[S]:` or the notation's own convention (`root`) declares."""
    other_starts: tuple[Name, ...] = ()
    """The names after `%start`, if there are several. Sets and tables are for `start` alone."""
    bare_terminals: bool = False
    """A bare name with no rule is a terminal that stands for its own letters."""
    tokens: tuple[Name, ...] = ()
    """Declared or built-in terminals, which need no rule."""
    declares_all_tokens: bool = False
    """Its tool demands that, so capitals alone make no name a token."""
    end_tokens: frozenset[str] = frozenset()
    """Names of tokens that stand for the end of the input."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """For the spelling of a literal, the name of the token that it stands for."""
    imported: tuple[Rule, ...] = ()
    """Rules with no head in this text, such as built-in and imported ones. Ignore their spans."""
    inlined: frozenset[str] = frozenset()
    """The rules that the generator writes out at each use, before it builds its tables."""
    skipped: tuple[Expression, ...] = ()
    """What a scanner throws away between tokens."""
    mentions: tuple[Name, ...] = ()
    """Names that no rule's body shows, such as those in `%type`, for references and rename."""
    precedence: tuple[PrecedenceLevel, ...] = ()
    """The levels, loosest first."""
    default_precedence: bool = True
    """A production with no `%prec` ranks as its last terminal."""
    expected_shift_reduce: int | None = None
    expected_reduce_reduce: int | None = None
    wants_lr1: bool = False
    """The file asks its generator for IELR or canonical LR(1) tables."""
    wants_canonical_lr: bool = False
    keeps_cut_off_states: bool = False
    """The generator keeps the states that precedence makes unreachable."""
    conventions: tuple[Convention, ...] = ()
    """The choices of the BNF family's reader that the user can change."""
    is_for_other_tool: bool = False
    """The file's tool has no notation here, and `notation` is only the closest one."""
    tool_target: str = ""
    """The target that fits such a tool."""
    left_out: tuple[Span, ...] = ()
    """The text that was not read and has no comment mark, in order: titles, prose, dropped lines.

    Each span lies within one of `comments`, so that edits and the formatter keep it.
    """

    @property
    def traits(self) -> Traits:
        return TRAITS[self.notation]

    @cached_property
    def definitions(self) -> dict[str, list[Rule]]:
        """The file's own rules by name, in the order of the text."""
        found: dict[str, list[Rule]] = {}
        for rule in self.rules:
            found.setdefault(rule.name, []).append(rule)
        return found

    @property
    def unread(self) -> list[ReadError]:
        """The errors that left a part of this text out. A missing import leaves none."""
        return [error for error in self.errors if error.kind is not ErrorKind.MISSING_IMPORT]

    @cached_property
    def newline(self) -> str:
        return "\r\n" if "\r\n" in self.text else "\r" if "\r" in self.text else "\n"

    def source(self, span: Span) -> str:
        return self.text[span[0] : span[1]]
