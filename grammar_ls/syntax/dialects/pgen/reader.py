"""Reads pgen grammars, and notes what pgen refuses."""

import re

from grammar_ls.syntax.dialects.shared.line_reader import LineReader
from grammar_ls.syntax.escapes import PYTHON_ESCAPES, QUOTED
from grammar_ls.syntax.expressions import Expression, Sequence
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree


def read(text: str, options: ReadOptions) -> SyntaxTree:
    reader = _PgenReader(text)
    reader.statements()
    reader.report_redefinitions(reader.rules)
    return reader.tree()


class _PgenReader(LineReader):
    NOTATION = Notation.PGEN
    COMMENT = re.compile(r"#[^\r\n]*+")
    SPACE = LineReader.SPACE_AND_JOINED_LINES
    NAME = re.compile(r"[^\W\d]\w*+")
    HEAD = re.compile(rf"{NAME.pattern}[ \t]*+:")
    HOW_TO_CONTINUE = "A rule goes on over several lines only inside brackets."

    def sequence(self) -> Sequence:
        sequence = super().sequence()
        if not sequence.items and not self.fault:
            message = "pgen has no empty alternative. Put the other alternatives in `[ ]`."
            self.note_refusal(message, self.last_character)
        return sequence

    def take_bar(self) -> bool:
        if self.peek() == "|" and not self.depth and self.on_new_line():
            self.note_refusal(f"pgen refuses this `|`. {self.HOW_TO_CONTINUE}", self.next_character)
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
            item = self.string(text, match)
        elif not (item := self.take_name(self.NAME)):
            return None
        if self.peek() == "?":
            self.note_refusal("pgen has no `?`. Write `[x]` for `x?`.", self.next_character)
        return self.postfixed(item, start)
