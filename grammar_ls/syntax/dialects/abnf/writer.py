"""Spells rules in ABNF."""

import re

from grammar_ls.syntax.expressions import CharacterSet, Literal, Prose, Repeat
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.writer import InexpressibleError, Writer


class AbnfWriter(Writer):
    default_style = TRAITS[Notation.ABNF].usual_style
    name_pattern = re.compile(r"[A-Za-z][A-Za-z0-9-]*")
    word_joiner = "-"
    wraps_sequences = True

    def name_key(self, name: str) -> str:
        return name.lower()

    def literal(self, node: Literal) -> str:
        text = node.text
        has_case = text.lower() != text.upper()
        if re.fullmatch(r"[ !#-~]+", text):
            return f'%s"{text}"' if has_case and not node.ignores_case else f'"{text}"'
        self.refuse_ignored_case(node)
        return "%x" + ".".join(f"{ord(character):02X}" for character in text)

    def character_set(self, node: CharacterSet) -> str:
        if not node.ranges:
            raise InexpressibleError("an empty character class")
        parts = ["%x" + "-".join(f"{e:02X}" for e in dict.fromkeys(ends)) for ends in node.ranges]
        return self.bar.join(parts).join(self.style.group or ()) if parts[1:] else parts[0]

    def prose(self, node: Prose) -> str:
        if not re.fullmatch(r"[ -=?-~]+", node.text):
            raise InexpressibleError("a description that holds `>` or is not ASCII")
        return f"<{node.text}>"

    def has_count(self, node: Repeat) -> bool:
        return self.operator(node) is None

    def repeat(self, node: Repeat) -> str:
        if not self.has_count(node):
            return super().repeat(node)
        if node.least == node.most:
            return f"{node.least}{self.operand(node.item)}"
        return f"{node.least or ''}*{node.most or ''}{self.operand(node.item)}"


WRITER = AbnfWriter
