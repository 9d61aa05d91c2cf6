"""Writers for the parser generators: yacc, ANTLR, Lark and pgen."""

from __future__ import annotations

import re

from grammar_ls.base import charsets
from grammar_ls.syntax.dialects import styles
from grammar_ls.syntax.expressions import CharacterSet, Choice, Literal, Pattern, Repeat
from grammar_ls.syntax.writing.escaping import class_members, escaped, hex_escape
from grammar_ls.syntax.writing.writer import InexpressibleError, Writer, shorter_side


class YaccWriter(Writer):
    default_style = styles.YACC
    name_pattern = re.compile(r"[A-Za-z_][A-Za-z0-9_.]*")
    reserved_names = frozenset(styles.YACC_TOKENS)
    wraps_sequences = True

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        if not all(c.isprintable() or "\0" < c < "\x80" for c in node.text):
            raise InexpressibleError("this control character")
        quote = "'" if len(node.text) == 1 and node.text.isascii() else '"'
        return quote + escaped(node.text, quote, lambda code: f"\\{code:03o}") + quote

    def template_use(self, name: str, arguments: list[str]) -> str:
        return f"{name}({', '.join(arguments)})"


class AntlrWriter(Writer):
    default_style = styles.ANTLR
    name_pattern = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
    reserved_names = frozenset(
        """catch channels finally fragment grammar import lexer locals mode options parser private
        protected public returns rule throws tokens DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN
        MAX_CHAR_VALUE MIN_CHAR_VALUE MORE SKIP""".split()  # noqa: SIM905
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


class LarkWriter(Writer):
    default_style = styles.LARK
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


class PgenWriter(Writer):
    default_style = styles.PGEN
    name_pattern = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")

    def literal(self, node: Literal) -> str:
        self.refuse_ignored_case(node)
        return "'" + escaped(node.text, "'", hex_escape) + "'"

    def choice(self, node: Choice) -> str:
        others = tuple(alternative for alternative in node.alternatives if alternative.items)
        if len(others) in (0, len(node.alternatives)):
            return super().choice(node)
        return self.repeat(Repeat(Choice(others), 0, 1))


def _antlr_escape(code: int) -> str:
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\u{{{code:X}}}"
