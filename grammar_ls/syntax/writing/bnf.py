"""Writers for textbook arrows, angle-bracket BNF and the three kinds of EBNF."""

import re
from collections.abc import Iterator
from itertools import count

from grammar_ls.base import charsets
from grammar_ls.syntax.expressions import CharacterSet, Choice, Literal, Prose, Repeat, Sequence
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.writer import InexpressibleError, Writer

_EMPTY_WORDS = frozenset({"ε", "ϵ", "λ", "epsilon", "EPSILON", "empty", "null", "空"})
_MOST_PRIMES = 3


def _primed_names(base: str) -> Iterator[str]:
    stem = base.rstrip("'′’")
    prime = base[-1] if stem != base else "'"
    yield from (stem + prime * primes for primes in range(1, _MOST_PRIMES + 1))
    yield from (f"{stem}{number}" for number in count(1))


class TextbookWriter(Writer):
    default_style = TRAITS[Notation.TEXTBOOK].usual_style
    name_pattern = re.compile(r"[^\W\d]\w*(?:-\w+)*['′’]*")
    reserved_names = _EMPTY_WORDS
    wraps_groups = False

    def derived_names(self, base: str, role: str, joiner: str = "") -> Iterator[str]:
        # Books write primes, but a file that names its rules in several words does not.
        return super().derived_names(base, role, joiner) if joiner else _primed_names(base)


class BnfWriter(Writer):
    default_style = TRAITS[Notation.BNF].usual_style
    name_pattern = re.compile(r"\w(?:[\w /'-]*[\w'])?")
    reserved_names = _EMPTY_WORDS
    word_joiner = "-"
    wraps_sequences = True

    def derived_names(self, base: str, role: str, joiner: str = "") -> Iterator[str]:
        if len(base.rstrip("'′’")) == 1 or not base.isascii():
            return _primed_names(base)
        return super().derived_names(base, role, joiner)


class WirthWriter(Writer):
    default_style = TRAITS[Notation.WIRTH].usual_style
    reserved_names = _EMPTY_WORDS
    wraps_sequences = True

    def character_set(self, node: CharacterSet) -> str:
        parts = [
            " … ".join(self.literal(Literal(chr(end))) for end in dict.fromkeys(ends))
            for ends in node.ranges
        ]
        if not parts or self.style.group is None:
            return super().character_set(node)
        return self.bar.join(parts).join(self.style.group)


class IsoWriter(Writer):
    default_style = TRAITS[Notation.ISO].usual_style
    name_pattern = re.compile(r"[^\W\d]\w*(?:[ -]\w+)*")
    reserved_names = _EMPTY_WORDS
    has_differences = True
    wraps_sequences = True

    def prose(self, node: Prose) -> str:
        if "?" in node.text:
            raise InexpressibleError("a description that holds a question mark")
        return f"? {node.text.strip()} ?"

    def has_count(self, node: Repeat) -> bool:
        return node.least == node.most and node.least > 1

    def repeat(self, node: Repeat) -> str:
        if self.has_count(node):
            return f"{node.least} * {self.operand(node.item)}"
        return super().repeat(node)


class W3cWriter(Writer):
    default_style = TRAITS[Notation.W3C].usual_style
    name_pattern = re.compile(r"[^\W\d]\w*(?:[.-]\w+)*")
    reserved_names = _EMPTY_WORDS
    has_differences = True
    wraps_sequences = True

    def literal(self, node: Literal) -> str:
        if len(node.text) == 1 and not node.text.isprintable():
            return f"#x{ord(node.text):X}"
        return super().literal(node)

    def character_set(self, node: CharacterSet) -> str:
        if not node.ranges:
            raise InexpressibleError("an empty character class")
        outside = charsets.complement(node.ranges)
        negated = 0 < len(outside) < len(node.ranges)
        ranges = outside if negated else node.ranges
        # A letter after `#x41` would be read as one more digit, so letters go first.
        parts = sorted(map(_class_part, ranges), key=lambda part: part.startswith("#"))
        return f"[{'^' * negated}{''.join(parts)}]"

    def choice(self, node: Choice) -> str:
        # Where the notation has no sign for nothing, an option is its way to say it.
        others = tuple(alternative for alternative in node.alternatives if alternative.items)
        if self.style.empty or not self.style.option or len(others) == len(node.alternatives):
            return super().choice(node)
        if not others:
            return self.style.quote * 2
        alone = len(others) == 1 and len(others[0].items) == 1
        option = Repeat(others[0].items[0] if alone else Choice(others), 0, 1)
        return self.sequence(Sequence((option,)))


def _class_part(ends: tuple[int, int]) -> str:
    plain = all(chr(end).isascii() and chr(end).isalnum() for end in ends)
    return "-".join(chr(end) if plain else f"#x{end:X}" for end in dict.fromkeys(ends))
