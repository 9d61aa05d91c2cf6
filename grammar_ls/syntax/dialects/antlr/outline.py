"""What an ANTLR file declares beside the bodies of its rules."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from grammar_ls.syntax.escapes import QUOTED
from grammar_ls.syntax.expressions import Name, Span
from grammar_ls.syntax.tree import UNCOMPARED, SyntaxTree

_DECLARATION_PIECE = re.compile(rf"{QUOTED.pattern}|(?P<word>[^\W\d]\w*+)|\w++|::|[-=]>|\S")


class GrammarKind(StrEnum):
    COMBINED = "combined"
    LEXER = "lexer"
    PARSER = "parser"


class LexerCommand(NamedTuple):
    """`skip`, or `pushMode(Inside)`."""

    name: Name
    argument: Name | None
    span: Span
    rule: str


@dataclass
class Signature:
    """What stands round the body of a parser rule."""

    parameters: list[Name] | None = None
    results: list[Name] = field(default_factory=list)
    locals: list[Name] = field(default_factory=list)
    actions: list[Span] = field(default_factory=list)
    """The code of `@init`, `@after`, `catch` and `finally`."""

    @property
    def variables(self) -> list[Name]:
        return [*(self.parameters or ()), *self.results, *self.locals]


@dataclass
class AntlrOutline:
    kind: GrammarKind | None = None
    """None for a text with no header."""
    name: Name | None = None
    language: Name | None = None
    has_vocabulary: bool = False
    """It has the option `tokenVocab`."""
    vocabulary: set[str] = field(default_factory=set)
    """The names and literals that the grammar of `tokenVocab` has tokens for, with no rule."""
    tokens: list[Name] = field(default_factory=list)
    modes: list[Name] = field(default_factory=list)
    channels: list[Name] = field(default_factory=list)
    commands: list[LexerCommand] = field(default_factory=list)
    signatures: dict[str, Signature] = field(default_factory=dict)
    actions: list[Span] = field(default_factory=list)
    """The code of `@header`, `@members` and the like."""
    imports: list[AntlrOutline] = field(default_factory=list)
    """Those of all grammars that it imports, directly or not."""
    imported_kinds: dict[Name, GrammarKind | None] = field(default_factory=dict)
    """For each name after `import`."""


@dataclass(frozen=True, eq=False)
class AntlrTree(SyntaxTree):
    outline: AntlrOutline = field(default_factory=AntlrOutline, metadata=UNCOMPARED)
    ignores_case: bool = False
    """It has the option `caseInsensitive`."""


def declared_variables(text: str, span: Span) -> list[Name]:
    """The names in a list such as `[int a = 1, Map<K, V> b, c: number]`."""
    found: list[Name | None] = [None]
    depth, is_named = 0, False
    for piece in _DECLARATION_PIECE.finditer(text, span[0] + 1, span[1] - 1):
        depth += (piece[0] in "([{<") - (piece[0] in ")]}>")
        if depth:
            continue
        if piece[0] == ",":
            found.append(None)
            is_named = False
        is_named |= piece[0] in (":", "=")
        if piece["word"] and not is_named:
            found[-1] = Name(piece[0], piece[0], piece.span())
    return [name for name in found if name]
