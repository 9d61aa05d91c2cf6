"""Spells rules in pgen."""

import re

from grammar_ls.syntax.expressions import Choice, Literal, Repeat
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.escaping import escaped, hex_escape
from grammar_ls.syntax.writing.writer import Writer


class PgenWriter(Writer):
    default_style = TRAITS[Notation.PGEN].usual_style
    name_pattern = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        return "'" + escaped(node.text, "'", hex_escape) + "'"

    def choice(self, node: Choice) -> str:
        others = tuple(alternative for alternative in node.alternatives if alternative.items)
        if len(others) in (0, len(node.alternatives)):
            return super().choice(node)
        return self.repeat(Repeat(Choice(others), 0, 1))


WRITER = PgenWriter
