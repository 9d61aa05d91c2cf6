"""Expressions as text on one line. Each notation overrides only what it does differently."""

import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import ClassVar

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.limits import MAX_NESTING
from grammar_ls.base.lookalikes import appearance
from grammar_ls.syntax.expressions import (
    Annotation,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Node,
    Pattern,
    Prose,
    Repeat,
    Sequence,
)
from grammar_ls.syntax.style import Affixes, Style
from grammar_ls.syntax.tree import Rule
from grammar_ls.syntax.writing.escaping import escaped, hex_escape

_CAMEL_CASE = re.compile(r"[A-Za-z]*[a-z][A-Z][A-Za-z0-9]*")
_LARGEST_LISTED_SET = 256


class InexpressibleError(ValueError):
    """The notation has no way to say this. The text is a noun phrase, such as "a repetition"."""


def encloses(operator: Affixes) -> bool:
    """Whether the operator is a pair of brackets, which needs no group inside it."""
    return bool(operator[0].strip() and operator[1].strip()) and "..." not in operator[1]


def shorter_side(ranges: Ranges) -> tuple[bool, Ranges]:
    """Whether a class is better written as a negation, and the ranges to list."""
    if not ranges:
        raise InexpressibleError("an empty character class")
    outside = charsets.complement(ranges)
    return (True, outside) if len(outside) < len(ranges) else (False, ranges)


class Writer:
    """A leaf with a `spelling` is written as it was; all else is spelled from the style."""

    default_style: ClassVar[Style] = Style()
    """For a new file in this notation."""
    name_pattern: ClassVar[re.Pattern[str]] = re.compile(r"[^\W\d]\w*")
    word_joiner: ClassVar[str] = "_"
    reserved_names: ClassVar[frozenset[str]] = frozenset()
    has_differences: ClassVar[bool] = False
    wraps_sequences: ClassVar[bool] = False
    """A line may end between two symbols."""
    wraps_groups: ClassVar[bool] = True
    """A line may end before a bar inside brackets."""

    def __init__(self, style: Style | None = None) -> None:
        self.style = style or self.default_style
        self.bar = f" {self.style.bar.strip()} "
        self.as_written: Callable[[Node], str | None] = lambda _: None
        """The source text of an item or an alternative that has not changed."""

    # Names

    def is_legal_name(self, name: str) -> bool:
        return bool(self.name_pattern.fullmatch(name)) and name not in self.reserved_names

    def name_key(self, name: str) -> str:
        """Two names clash when their keys are equal."""
        return appearance(name)

    def derived_names(self, base: str, role: str, joiner: str = "") -> Iterator[str]:
        """Endless names for a rule that plays a role, such as "tail", for the rule `base`."""
        stem = base.rstrip("'′’")
        if _CAMEL_CASE.fullmatch(stem):
            stem += role.title()
        else:
            stem += (joiner or self.word_joiner) + (
                role.upper() if stem.isupper() and stem[1:] else role
            )
        yield stem
        yield from (f"{stem}{number}" for number in count(2))

    # Leaves

    def name(self, name: str) -> str:
        return name.join(self.style.name_brackets)

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        quote = self.style.quote
        if self.style.has_escapes and quote:
            return quote + escaped(node.text, quote, hex_escape) + quote
        if not node.text.isprintable():
            raise InexpressibleError("a control character")
        for mark in (quote or '"', '"', "'"):
            if mark not in node.text:
                return mark + node.text + mark
        raise InexpressibleError("a string with both kinds of quote")

    def refuse_ignored_case(self, node: Literal) -> None:
        if node.ignores_case and node.text.lower() != node.text.upper():
            raise InexpressibleError("a string that ignores case")

    def character_set(self, node: CharacterSet) -> str:
        if not 0 < charsets.size(node.ranges) <= _LARGEST_LISTED_SET:
            raise InexpressibleError("a large character class")
        members = (chr(code) for low, high in node.ranges for code in range(low, high + 1))
        return self.group(Choice(tuple(Sequence((Literal(member),)) for member in members)))

    def pattern(self, node: Pattern) -> str:
        raise InexpressibleError("a regular expression")

    def prose(self, node: Prose) -> str:
        raise InexpressibleError("a terminal described in words")

    def template_use(self, name: str, arguments: list[str]) -> str:
        raise InexpressibleError("a template")

    # Operators

    def group(self, node: Choice) -> str:
        if self.style.group is None:
            raise InexpressibleError("a group")
        return self.choice(node).join(self.style.group)

    def repeat(self, node: Repeat) -> str:
        if operator := self.operator(node):
            inner = self.enclosed(node.item) if encloses(operator) else self.operand(node.item)
            return inner.join(operator)
        return self.items(self.unrolled(node))

    def difference(self, node: Difference) -> str:
        if not self.has_differences:
            raise InexpressibleError("a difference")
        return f"{self.operand(node.kept)} - {self.operand(node.removed)}"

    def operator(self, node: Repeat) -> Affixes | None:
        style = self.style
        operators = {(0, 1): style.option, (0, None): style.star, (1, None): style.plus}
        return operators.get((node.least, node.most))

    def has_count(self, node: Repeat) -> bool:
        """Whether a repeat that has no operator is written with numbers, and not unrolled."""
        return False

    def unrolled(self, node: Repeat) -> tuple[Expression, ...]:
        """The same as a repeat that has no operator of its own, with those that there are."""
        style, item = self.style, node.item
        required = (item,) * node.least
        if node.most is None:
            if style.plus and node.least:
                return (*required[1:], Repeat(item, 1, None))
            if style.star:
                return (*required, Repeat(item, 0, None))
            if style.plus:
                return (Repeat(Repeat(item, 1, None), 0, 1),)
            raise InexpressibleError("a repetition")
        spare = node.most - node.least
        if spare == 0:
            return required
        if spare == 1 and not style.option:
            return (*required, Choice((Sequence((item,)), Sequence(()))))
        if spare > MAX_NESTING // 4:
            return (*required, *[Repeat(item, 0, 1)] * spare)
        # Nested, so that each sentence still has one tree.
        rest = Repeat(item, 0, 1)
        for _ in range(spare - 1):
            rest = Repeat(Choice((Sequence((item, rest)),)), 0, 1)
        return (*required, rest)

    def operand(self, node: Expression) -> str:
        """The expression as one unit, for a prefix or postfix operator to apply to."""
        operator = self.operator(node) if isinstance(node, Repeat) else None
        if isinstance(node, Repeat | Difference) and not (operator and encloses(operator)):
            return self.group(Choice((Sequence((node,)),)))
        return self.expression(node)

    def enclosed(self, node: Expression) -> str:
        """The expression between brackets that someone else writes."""
        return self.choice(node) if isinstance(node, Choice) else self.expression(node)

    # Wholes

    def expression(self, node: Expression) -> str:
        match node:
            case Choice():
                return self.as_written(node) or self.group(node)
            case Repeat():
                return self.as_written(node) or self.repeat(node)
            case Difference():
                return self.as_written(node) or self.difference(node)
            case Annotation():
                return node.spelling
            case Name():
                name = node.spelling or self.name(node.name)
                arguments = [self.enclosed(argument) for argument in node.arguments]
                return self.template_use(name, arguments) if arguments else name
            case Literal():
                return node.spelling or self.literal(node)
            case CharacterSet():
                return node.spelling or self.character_set(node)
            case Pattern():
                return node.spelling or self.pattern(node)
            case Prose():
                return node.spelling or self.prose(node)

    def items(self, items: tuple[Expression, ...]) -> str:
        parts = [self.expression(item) + self.separator_after(item) for item in items[:-1]]
        return "".join(parts) + "".join(map(self.expression, items[-1:]))

    def separator_after(self, item: Expression) -> str:
        is_label = isinstance(item, Annotation) and item.spelling.endswith("=")
        return "" if is_label else self.style.separator

    def sequence(self, node: Sequence) -> str:
        if not node.items:
            return self.style.empty
        return self.as_written(node) or self.items(node.items)

    def choice(self, node: Choice) -> str:
        """The alternatives, with no brackets round them."""
        return self.bar.join(map(self.sequence, node.alternatives)).strip(" ")

    def rule(self, rule: Rule) -> str:
        """A whole rule for a new file, with no line end after it."""
        head = f"{self.name(rule.name)} {self.style.arrow}"
        return f"{head} {self.choice(rule.body)}".rstrip(" ") + self.style.terminator

    def can_write(self, node: Expression) -> bool:
        try:
            self.expression(node)
        except InexpressibleError:
            return False
        return True
