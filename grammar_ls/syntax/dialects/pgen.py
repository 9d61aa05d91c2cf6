"""The `Grammar` file of CPython up to 3.8, of lib2to3 and of parso."""

from __future__ import annotations

import re

from grammar_ls.syntax.dialects import styles
from grammar_ls.syntax.dialects.escapes import PYTHON_ESCAPES, QUOTED
from grammar_ls.syntax.dialects.line_reader import LineReader
from grammar_ls.syntax.dialects.reader import LINE_START
from grammar_ls.syntax.expressions import Expression, Literal, Sequence
from grammar_ls.syntax.tree import Notation, ReadOptions, SyntaxTree


def read(text: str, options: ReadOptions) -> SyntaxTree:
    reader = _PgenReader(text)
    reader.statements()
    reader.refuse_redefinitions(reader.rules)
    return reader.tree(Notation.PGEN, styles.PGEN)


class _PgenReader(LineReader):
    COMMENT = re.compile(r"#[^\r\n]*+")
    SPACE = LineReader.SPACE_AND_JOINED_LINES
    NAME = re.compile(r"[^\W\d]\w*+")
    HEAD = re.compile(rf"{NAME.pattern}[ \t]*+:")
    RESTART = re.compile(rf"{LINE_START}[ \t]*+{HEAD.pattern}")
    ARROW = ":"
    HOW_TO_CONTINUE = "A rule goes on over several lines only inside brackets."

    def sequence(self) -> Sequence:
        sequence = super().sequence()
        if not sequence.items and not self.fault:
            message = "pgen has no empty alternative. Put the other alternatives in `[ ]`."
            self.object_to(message, (self.end - 1, self.end))
        return sequence

    def take_bar(self) -> bool:
        if self.peek() == "|" and not self.depth and self.on_new_line():
            self.object_to(f"pgen refuses this `|`. {self.HOW_TO_CONTINUE}", (self.at, self.at + 1))
        return super().take_bar()

    def element(self) -> Expression | None:
        start, mark = self.at, self.peek()
        item: Expression | None
        if mark == "(":
            item = self.group(")")
        elif mark == "[":
            item = self.option()
        elif mark in ("'", '"'):
            match = self.take_closed(QUOTED, "string", mark)
            text = PYTHON_ESCAPES.decoded(match[0][1:-1], match.span())
            item = Literal(text, match[0], match.span()) if text else self.nothing(start)
        elif not (item := self.take_name(self.NAME)):
            return None
        if self.peek() == "?":
            self.object_to("pgen has no `?`. Write `[x]` for `x?`.", (self.at, self.at + 1))
        return self.postfixed(item, start)
