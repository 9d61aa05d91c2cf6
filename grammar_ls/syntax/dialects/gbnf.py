"""GBNF, the grammars that constrain sampling in llama.cpp."""

from __future__ import annotations

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.dialects import styles
from grammar_ls.syntax.dialects.escapes import HEX_ESCAPES, Escapes
from grammar_ls.syntax.dialects.line_reader import LineReader
from grammar_ls.syntax.dialects.reader import LINE_START, Fault, count
from grammar_ls.syntax.expressions import CharacterSet, Expression, Literal, Name, Prose
from grammar_ls.syntax.tree import Notation, ReadOptions, SyntaxTree

START = "root"
_MOST_COPIES = 2_000

_ESCAPES = Escapes("nrt", HEX_ESCAPES, plain='\\"[]-')
_HEAD = r"[A-Za-z0-9_-]++[ \t]*+::="
# llama.cpp takes a line break as it stands. A head after it betrays a missing closing mark.
_BREAK = rf"[\r\n](?![ \t]*+{_HEAD})"
_STRING = re.compile(rf'"(?:[^"\\\r\n]|\\.|{_BREAK})*+"')
_CLASS = re.compile(rf"\[(?:[^\]\\\r\n]|\\.|{_BREAK})*+\]")
_COUNTS = re.compile(r"\{\s*+([0-9]++)\s*+(?:(,)\s*+([0-9]*+)\s*+)?\}")
_MODEL_TOKEN = re.compile(r"!?<[^>\r\n]++>")


def read(text: str, options: ReadOptions) -> SyntaxTree:
    reader = _GbnfReader(text)
    reader.statements()
    reader.refuse_redefinitions(reader.rules)
    has_root = any(rule.name == START for rule in reader.rules)
    if reader.rules and not has_root:
        message = "llama.cpp starts at the rule `root`, and there is none. Add `root ::= ...`."
        reader.object_to(message, reader.rules[0].name_span)
    start = Name(START, START) if has_root else None
    return reader.tree(Notation.GBNF, styles.GBNF, start=start, strings_are_characters=True)


class _GbnfReader(LineReader):
    COMMENT = re.compile(r"#[^\r\n]*+")
    NAME = re.compile(r"[A-Za-z0-9_-]++")
    HEAD = re.compile(_HEAD)
    RESTART = re.compile(rf"{LINE_START}[ \t]*+{HEAD.pattern}")
    ARROW = "::="
    HOW_TO_CONTINUE = "A rule goes on over several lines only after `|` or inside `( )`."

    def statement(self) -> None:
        if (name := self.sees(self.NAME)) and "_" in name[0]:
            self.object_to("llama.cpp refuses `_` in a name. Write `-` instead.", name.span())
        super().statement()

    def continues(self) -> bool:
        return self.depth > 0 or self.text[self.end - 1] in "|="

    def expect_line_end(self) -> None:
        if not self.fault and self.continues() and self.sees(self.HEAD):
            message = (
                "llama.cpp would read the next rule as a part of this one."
                ' For an empty alternative here, write `""`.'
            )
            self.object_to(message, (self.end - 1, self.end))
        super().expect_line_end()

    def take_bar(self) -> bool:
        if self.peek() == "|" and self.on_new_line() and not self.continues():
            message = f"llama.cpp refuses a `|` that starts a line. {self.HOW_TO_CONTINUE}"
            self.object_to(message, (self.at, self.at + 1))
        return super().take_bar()

    def element(self) -> Expression | None:
        start = self.at
        item = self._operand()
        while item and not self.fault:
            item = self.postfixed(item, start)
            if self.peek() != "{":
                break
            if not (counts := self.take(_COUNTS)):
                message = "Expected a count such as `{2}`, `{2,}` or `{2,5}`."
                raise Fault(message, (self.at, self.at + 1))
            least, comma, most = counts.groups()
            bound = count(most) if most else None if comma else count(least)
            if count(least) > _MOST_COPIES:
                message = f"llama.cpp refuses to repeat anything more than {_MOST_COPIES:,} times."
                self.object_to(message, counts.span())
            item = self.repeated(item, count(least), bound, (start, self.end))
        return item

    def _operand(self) -> Expression | None:
        start, mark = self.at, self.peek()
        if mark == "(":
            return self.group(")")
        if mark == '"':
            match = self.take_closed(_STRING, "string", '"')
            text = _ESCAPES.decoded(match[0][1:-1], match.span())
            return Literal(text, match[0], match.span()) if text else self.nothing(start)
        if mark == "'":
            raise Fault('GBNF has no single quotes. Write `"`.', (start, start + 1))
        if mark == "[":
            match = self.take_closed(_CLASS, "class", "]")
            negated = match[0][1] == "^"
            ranges = _ESCAPES.ranges(match[0][1 + negated : -1], match.span())
            ranges = charsets.complement(ranges) if negated else ranges
            return CharacterSet(ranges, match[0], match.span())
        if self.take_mark("."):
            return CharacterSet(charsets.ANY, ".", (start, self.end))
        if token := self.take(_MODEL_TOKEN):
            return Prose(token[0], token[0], token.span())
        return self.take_name(self.NAME)
