"""Spells rules in yacc."""

import re

from grammar_ls.syntax.dialects.yacc import BUILT_IN_TOKENS
from grammar_ls.syntax.expressions import Literal
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.escaping import escaped
from grammar_ls.syntax.writing.writer import InexpressibleError, Writer


class YaccWriter(Writer):
    default_style = TRAITS[Notation.YACC].usual_style
    name_pattern = re.compile(r"[A-Za-z_][A-Za-z0-9_.]*")
    reserved_names = frozenset(BUILT_IN_TOKENS)
    wraps_sequences = True

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        if not all(c.isprintable() or "\0" < c < "\x80" for c in node.text):
            raise InexpressibleError("this control character")
        quote = "'" if len(node.text) == 1 and node.text.isascii() else '"'
        return quote + escaped(node.text, quote, lambda code: f"\\{code:03o}") + quote

    def template_use(self, name: str, arguments: list[str]) -> str:
        return f"{name}({', '.join(arguments)})"


WRITER = YaccWriter
