"""Spells rules in ANTLR."""

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.dialects.antlr import CONSTANTS, KEYWORDS
from grammar_ls.syntax.expressions import CharacterSet, Literal, Repeat
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.escaping import class_members, escaped
from grammar_ls.syntax.writing.writer import Writer, shorter_side


class AntlrWriter(Writer):
    default_style = TRAITS[Notation.ANTLR].usual_style
    name_pattern = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
    reserved_names = KEYWORDS.union(
        CONSTANTS, ("channels", "options", "private", "protected", "public", "rule", "tokens")
    )
    wraps_sequences = True

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        return "'" + escaped(node.text, "'", _antlr_escape) + "'"

    def character_set(self, node: CharacterSet) -> str:
        if node.ranges == charsets.ANY:
            return "."
        negated, ranges = shorter_side(node.ranges)
        return f"{'~' * negated}[{class_members(ranges, ']-', _antlr_escape)}]"

    def repeat(self, node: Repeat) -> str:
        return super().repeat(node) + "?" * (not node.greedy and bool(self.operator(node)))


def _antlr_escape(code: int) -> str:
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\u{{{code:X}}}"


WRITER = AntlrWriter
