"""The signs with which a grammar is spelled: its arrow, bar, quotes and operators."""

from dataclasses import dataclass

Affixes = tuple[str, str]


@dataclass(frozen=True)
class Style:
    """How this file spells things, so that new text can look like the old.

    An operator is the text before and after its operand, such as `("{", "}")` or `("", "*")`, or
    None where the file, as it was read, has no such operator.
    """

    arrow: str = "->"
    bar: str = "|"
    separator: str = " "
    """Between two symbols: `", "` in ISO EBNF, and nothing in compact text."""
    terminator: str = ""
    empty: str = "ε"
    quote: str = ""
    """Nothing where terminals are bare."""
    has_escapes: bool = False
    name_brackets: Affixes = ("", "")
    group: Affixes | None = None
    option: Affixes | None = None
    star: Affixes | None = None
    plus: Affixes | None = None
    comment: Affixes = ("#", "")
