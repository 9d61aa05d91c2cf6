"""What a Lark file says, besides its rules."""

from dataclasses import dataclass, field

from grammar_ls.syntax.dialects.lark.imports import Import
from grammar_ls.syntax.expressions import Expression, Name, Span
from grammar_ls.syntax.tree import Rule


@dataclass
class Statements:
    declared: list[Name] = field(default_factory=list)
    ignored: list[Expression] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)
    amendments: dict[Rule, tuple[str, Span]] = field(default_factory=dict)
    """`%override` or `%extend`, for the rules that have one, and its span up to the rule."""
    keep_tokens: set[Rule] = field(default_factory=set)
    """The rules that are marked with `!`."""


def is_terminal(name: str) -> bool:
    return name.lstrip("_")[:1].isupper()
