"""The base of every dialect's reader: choices, groups, repetition and error recovery."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from grammar_ls.base.limits import MAX_NESTING, MAX_REPEAT_COUNT
from grammar_ls.syntax.dialects.shared.cursor import Cursor
from grammar_ls.syntax.escapes import checked_range
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Expression,
    Literal,
    Name,
    Node,
    Prose,
    Repeat,
    Sequence,
    Span,
    children,
)
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import (
    Correction,
    ErrorKind,
    Fault,
    Guess,
    ReadError,
    Rule,
    SyntaxTree,
    ToolRefusal,
)

POSTFIX_BOUNDS: dict[str, tuple[int, int | None]] = {"?": (0, 1), "*": (0, None), "+": (1, None)}

_MOST_UNCLOSED_BLOCKS = 20
"""Each costs a search to the end of the text, so after this many the rest is not read."""


class DialectReader(Cursor, ABC):
    NOTATION: ClassVar[Notation]
    RESTART: ClassVar[re.Pattern[str]]
    """Matches where reading can go on after an error."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.traits = TRAITS[self.NOTATION]
        self.depth = 0
        self.bars = "|"
        self.rules: list[Rule] = []
        self.guesses: dict[str, Guess] = {}
        self.fault: ReadError | None = None
        """What stopped the rule that is being read."""

    @abstractmethod
    def read_item(self, items: list[Expression]) -> bool:
        """Adds what stands at the cursor to an alternative. False at the alternative's end."""

    def tree(self, kind: type[SyntaxTree] = SyntaxTree, **fields: Any) -> SyntaxTree:
        """The tree of all that was read, with further `fields`."""
        fields.setdefault("style", self.traits.usual_style)
        return kind(
            self.text,
            self.NOTATION,
            rules=tuple(self.rules),
            errors=tuple(sorted(self.errors, key=lambda error: error.span)),
            comments=tuple(self.comments),
            guesses=tuple(self.guesses.values()),
            **fields,
        )

    def named_start(self, rules: Iterable[Rule]) -> Name | None:
        """The start symbol, if one of the rules has the name that the tool starts at."""
        name = self.traits.start_name
        return Name(name, name) if any(rule.name == name for rule in rules) else None

    def refuse(self, message: str, span: Span, *corrections: Correction) -> None:
        """Notes one place that the notation's own tool refuses."""
        self.add_refusals(ToolRefusal(message, span, corrections=corrections))

    def add_refusals(self, *refusals: ToolRefusal) -> None:
        self.guesses.update((f"{one.span} {one.message}", one) for one in refusals)

    def note_refusal(self, message: str, span: Span, *corrections: Correction) -> None:
        """Notes, once, text whose meaning is plain although the notation's own tool refuses it."""
        refusal = ToolRefusal(message, span, corrections=corrections, is_spelling=True)
        self.guesses.setdefault(message, refusal)

    def remark(self, message: str, span: Span) -> None:
        """Notes, once, how something was read that need not change."""
        self.guesses.setdefault(message, Guess(message, span, ()))

    # Expressions

    def choice(self) -> Choice:
        alternatives = [self.sequence()]
        while not self.fault and self.take_bar():
            alternatives.append(self.sequence())
        return Choice(tuple(alternatives), (alternatives[0].span[0], alternatives[-1].span[1]))

    def take_bar(self) -> bool:
        mark = self.peek()
        return bool(mark) and mark in self.bars and self.take_mark(mark)

    def sequence(self) -> Sequence:
        items: list[Expression] = []
        start = self.at
        try:
            while not self.fault and self.read_item(items):
                pass
        except Fault as fault:
            self.fault = fault.error
        return Sequence(tuple(items), (min(start, self.end), self.end))

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self.depth >= MAX_NESTING:
            raise _too_deep((self.at, min(self.at + 1, len(self.text))))
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1

    def group(self, closer: str, contents_at: int | None = None) -> Choice:
        """The bracket at the cursor and all up to its partner, or as much as can be read."""
        start = self.at
        with self.nested():
            self.advance(contents_at or start + 1)
            alternatives = self.choice().alternatives
        if not self.fault and not self.take_mark(closer):
            opener = self.text[start]
            if self.at_end() or self.on_new_line() or self.peek() in ";)]":
                message = f"This `{opener}` is never closed. Add `{closer}`."
                self.fault = ReadError(message, (start, start + 1))
            else:
                self.fault = self.expected(f"a symbol or `{closer}`").error
        return Choice(alternatives, (start, self.end))

    def arguments(self, closer: str) -> tuple[Expression, ...]:
        """What a template is applied to, from the bracket at the cursor."""
        found: list[Expression] = []
        with self.nested():
            self.advance(self.at + 1)
            while not self.fault and (not found or self.take_mark(",")):
                argument = self.choice()
                first, *others = argument.alternatives
                found.append(first.items[0] if len(first.items) == 1 and not others else argument)
        if not self.fault:
            self.expect_mark(closer)
        return tuple(found)

    def annotation(self, kind: AnnotationKind, start: int) -> Annotation:
        """An annotation of all that was taken since `start`."""
        return Annotation(kind, self.text[start : self.end], (start, self.end))

    def character_range(self, first: Literal, last: Literal) -> CharacterSet:
        span = (first.span[0], last.span[1])
        ranges = (checked_range(first.text, last.text, span),)
        return CharacterSet(ranges, self.text[span[0] : span[1]], span)

    def option(self) -> Repeat:
        group = self.group("]")
        return Repeat(group, 0, 1, group.span)

    def repeated(
        self, item: Expression, least: int, most: int | None, span: Span, greedy: bool = True
    ) -> Repeat:
        if max(least, most or 0) > MAX_REPEAT_COUNT:
            message = f"A repeat count above {MAX_REPEAT_COUNT:,} is not read. Use a smaller one."
            raise Fault(message, span, ErrorKind.LIMIT)
        if most is not None and least > most:
            raise Fault(f"This asks for at least {least} but at most {most}. Swap them.", span)
        if isinstance(item, Repeat) and _repeats_inside(item) >= MAX_NESTING:
            raise _too_deep(span)
        return Repeat(item, least, most, span, greedy)

    def may_go_on(self) -> bool:
        """Whether the layout lets the token at the cursor belong to the rule."""
        return True

    def postfixed(self, item: Expression, start: int) -> Expression:
        """The item with any `?`, `*` and `+` that follow it."""
        while not self.fault and (bounds := POSTFIX_BOUNDS.get(self.peek())) and self.may_go_on():
            self.advance(self.at + 1)
            item = self.repeated(item, *bounds, (start, self.end))
        return item

    # Rules

    def add_rule(self, start: int, name: Name, arrow: Span, body: Choice, **marks: Any) -> Rule:
        """Ends a rule. If reading stopped at a fault, the rest of it becomes `Prose`."""
        fault, self.fault = self.fault, None
        if fault:
            rest = self.recover(fault)
            unread = self.text[slice(*rest)]
            *earlier, last = body.alternatives
            prose = Prose(unread, unread, rest)
            last = Sequence((*last.items, prose), (last.span[0], rest[1]))
            body = Choice((*earlier, last), (body.span[0], rest[1]))
        rule = Rule(
            name.name, body, (start, self.end), name.span, arrow, broken=bool(fault), **marks
        )
        self.rules.append(rule)
        return rule

    def add_arrowless_rule(self, start: int, name: Name, arrow: str, **marks: Any) -> None:
        """Defines a name that no arrow follows, so that its uses are not flagged too."""
        self.fault = self.expected(f"`{arrow}` after `{name.spelling}`").error
        here = (self.end, self.end)
        self.add_rule(start, name, here, Choice((Sequence((), here),), here), **marks)

    def report_redefinitions(self, rules: Iterable[Rule]) -> None:
        """Reports each repeated head, for tools that do not join the definitions of one name."""
        seen = set()
        for rule in rules:
            if rule.name in seen and not rule.broken:
                message = f"`{rule.name}` is already defined. Join the two with `|`, or rename one."
                self.errors.append(ReadError(message, rule.name_span))
            seen.add(rule.name)

    def recover(self, error: ReadError) -> Span:
        """Reports an error and moves to the next rule. Returns what was passed over."""
        self.errors.append(error)
        start = self.at
        restart = self.next_restart(start)
        end = start + len(self.text[start:restart].rstrip())
        if end == start:
            return self.end, self.end
        self.advance(end)
        return start, end

    def next_restart(self, start: int) -> int:
        """Where `RESTART` next matches, outside what it names `passed`, such as comments."""
        if self.unclosed_blocks > _MOST_UNCLOSED_BLOCKS:
            return len(self.text)
        for found in self.RESTART.finditer(self.text, start):
            if found.lastgroup != "passed":
                return found.start()
        return len(self.text)

    def attempt(self, statement: Callable[[], None]) -> None:
        """Reads a rule or a declaration, and always moves on."""
        start = self.at
        try:
            statement()
        except Fault as fault:
            self.fault = fault.error
        if error := self.fault:
            self.fault = None
            if self.at == start:
                self.skip_word()
            self.recover(error)


def _too_deep(span: Span) -> Fault:
    message = (
        f"Brackets and operators are nested more than {MAX_NESTING} deep here. "
        "Move a part to a rule of its own."
    )
    return Fault(message, span, ErrorKind.LIMIT)


def _repeats_inside(node: Node) -> int:
    return isinstance(node, Repeat) + max(map(_repeats_inside, children(node)), default=0)
