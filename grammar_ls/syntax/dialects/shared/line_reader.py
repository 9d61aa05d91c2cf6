"""The base of readers for notations in which the end of a line ends a rule."""

import re
from abc import abstractmethod
from dataclasses import replace
from typing import Any, ClassVar

from grammar_ls.syntax.dialects.shared.cursor import LINE_START
from grammar_ls.syntax.dialects.shared.reader import DialectReader
from grammar_ls.syntax.expressions import Choice, Expression, Literal, Name, Sequence

_JOINED_LINE = re.compile(r"\\[ ]*+(?:\r\n?|\n)")


class LineReader(DialectReader):
    SPACE_AND_JOINED_LINES = re.compile(rf"(?:[\s\ufeff]++|{_JOINED_LINE.pattern})*+")

    NAME: ClassVar[re.Pattern[str]]
    HEAD: ClassVar[re.Pattern[str]]
    """The start of a rule, through its arrow."""
    HOW_TO_CONTINUE: ClassVar[str]
    """Advice for a rule that goes on in a way that the notation does not allow."""

    def __init_subclass__(cls) -> None:
        cls.RESTART = re.compile(rf"{LINE_START}[ \t]*+(?:{cls.HEAD.pattern})")

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.arrow = self.traits.usual_style.arrow

    @abstractmethod
    def element(self) -> Expression | None:
        """An operand with its operators, if one stands at the cursor."""

    def continues(self) -> bool:
        """Whether the new line at the cursor, which is no head, belongs to the alternative."""
        return self.depth > 0

    def on_new_line(self) -> bool:
        gap = self.text[self.end : self.at]
        if gap.lstrip(" \t").startswith("\\"):
            gap = _JOINED_LINE.sub("", gap)
        return "\n" in gap or "\r" in gap

    def may_go_on(self) -> bool:
        return not self.on_new_line() or (not self.sees(self.HEAD) and self.continues())

    def statements(self) -> None:
        self.advance(0)
        while not self.at_end():
            self.attempt(self.statement)

    def statement(self) -> None:
        start = self.at
        self.definition(
            start, self.expect_name(self.NAME, f"a rule such as `name {self.arrow} ...`")
        )

    def definition(self, start: int, name: Name, **marks: Any) -> None:
        """Reads the rest of a rule, from its arrow."""
        arrow_start = self.at
        if not self.take_arrow():
            self.add_arrowless_rule(start, name, self.arrow, **marks)
            return
        arrow = (arrow_start, self.end)
        body = self.choice()
        self.expect_line_end()
        self.add_rule(start, name, arrow, body, **marks)

    def take_arrow(self) -> bool:
        return self.take_mark(self.arrow)

    def read_item(self, items: list[Expression]) -> bool:
        if not self.may_go_on():
            return False
        item = self.element()
        if item and not _is_empty_group(item):
            items.append(item)
        return item is not None

    def expect_line_end(self) -> None:
        if self.fault or self.at_end():
            return
        if not self.on_new_line():
            self.fault = self.expected(f"a symbol, `{self.bars[0]}` or the end of the line").error
        elif self.is_stranded():
            fault = self.expected("the next rule").error
            self.fault = replace(fault, message=f"{fault.message} {self.HOW_TO_CONTINUE}")

    def is_stranded(self) -> bool:
        """Whether the new line at the cursor looks like a part of the rule above it."""
        return self.column() > 0 and not self.sees(self.HEAD)

    def string(self, text: str, match: re.Match[str], ignores_case: bool = False) -> Expression:
        """A literal, or for `""` an empty group, which is dropped unless it has an operator."""
        span = match.span()
        if text:
            return Literal(text, match[0], span, ignores_case)
        return Choice((Sequence((), span),), span)


def _is_empty_group(item: Expression) -> bool:
    return isinstance(item, Choice) and item.alternatives == (Sequence(()),)
