"""Spells rules in GBNF."""

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.expressions import CharacterSet, Literal, Repeat
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.escaping import class_members, escaped, hex_escape
from grammar_ls.syntax.writing.writer import Writer, shorter_side


class GbnfWriter(Writer):
    default_style = TRAITS[Notation.GBNF].usual_style
    name_pattern = re.compile(r"[A-Za-z0-9-]+")
    word_joiner = "-"

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        return '"' + escaped(node.text, '"', hex_escape) + '"'

    def character_set(self, node: CharacterSet) -> str:
        if node.ranges == charsets.ANY:
            return "."
        negated, ranges = shorter_side(node.ranges)
        # Older versions of llama.cpp have no `\-`, and none has `\^`.
        return f"[{'^' * negated}{class_members(ranges, '[]', hex_escape, numbered='^-')}]"

    def has_count(self, node: Repeat) -> bool:
        return self.operator(node) is None

    def repeat(self, node: Repeat) -> str:
        if not self.has_count(node):
            return super().repeat(node)
        counts = f"{node.least},{node.most or ''}" if node.least != node.most else f"{node.least}"
        return f"{self.operand(node.item)}{{{counts}}}"


WRITER = GbnfWriter
