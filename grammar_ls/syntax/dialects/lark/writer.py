"""Spells rules in Lark."""

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.expressions import CharacterSet, Literal, Pattern, Repeat
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.escaping import class_members, escaped, hex_escape
from grammar_ls.syntax.writing.writer import Writer, shorter_side


class LarkWriter(Writer):
    default_style = TRAITS[Notation.LARK].usual_style
    name_pattern = re.compile(r"_?(?:[a-z][a-z0-9_]*|[A-Z][A-Z0-9_]*)")

    def literal(self, node: Literal) -> str:
        return '"' + escaped(node.text, '"', hex_escape) + '"' + "i" * node.ignores_case

    def character_set(self, node: CharacterSet) -> str:
        ends = "".join(chr(end) for ends in node.ranges for end in ends)
        if re.fullmatch(r"[A-Za-z0-9]{2}", ends):
            return f'"{ends[0]}".."{ends[1]}"'
        return f"/{self.regex(node)}/"

    @staticmethod
    def regex(node: CharacterSet) -> str:
        if node.ranges == charsets.ANY:
            return r"[\s\S]"
        negated, ranges = shorter_side(node.ranges)
        return f"[{'^' * negated}{class_members(ranges, '[]^-/&~|', hex_escape)}]"

    def pattern(self, node: Pattern) -> str:
        return f"/{node.regex}/{node.flags}"

    def template_use(self, name: str, arguments: list[str]) -> str:
        return f"{name}{{{', '.join(arguments)}}}"

    def has_count(self, node: Repeat) -> bool:
        return node.most is not None and node.most > 1

    def repeat(self, node: Repeat) -> str:
        if not self.has_count(node):
            return super().repeat(node)
        counts = f"{node.least}..{node.most}" if node.least != node.most else f"{node.least}"
        return f"{self.operand(node.item)}~{counts}"


WRITER = LarkWriter
