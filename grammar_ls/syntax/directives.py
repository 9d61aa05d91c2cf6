"""The `grammar-ls:` comment, in whatever comment syntax the file has.

It is found in the raw text, because it may say how the rest is to be read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import SyntaxTree

MARK = "grammar-ls:"

_OPENER = re.compile(r"(?:^[\s*]*|(?:^|[^\"'])(?:#|//|--|;|%|/\*|\(\*)[\s*]*)$")
_VALUE = r""" "[^"\r\n]*" | '[^'\r\n]*' | <[^\s<>,=][^<>,=\r\n]*> | (?:(?!\*[/)])[^\s,])+ """
_VALUES = rf"(?:{_VALUE}) (?: ,[ ]? (?![\w-]+=) (?:{_VALUE}) )*"
_SETTING = re.compile(
    rf"[ \t]* (?P<word> (?P<key>[\w-]+) = (?P<values>{_VALUES})? | (?:(?!\*[/)])\S)+ )",
    re.VERBOSE,
)
_ONE_VALUE = re.compile(_VALUE, re.VERBOSE)
_LONGEST_OPENER = 200


@dataclass(frozen=True)
class Value:
    text: str
    """Without quotes or angle brackets."""
    spelling: str
    span: Span


@dataclass(frozen=True)
class Directive:
    """One `key=value,value`. A word with no `=` has that word as its key, and no values."""

    key: str
    values: tuple[Value, ...]
    span: Span


def read_directives(text: str) -> tuple[Directive, ...]:
    return tuple(directive for start in _comment_bodies(text) for directive in _read(text, start))


def values_of(directives: tuple[Directive, ...], key: str) -> list[str]:
    return [value.text for found in directives if found.key == key for value in found.values]


def set_directive(tree: SyntaxTree, key: str, value: str) -> list[TextEdit]:
    """The edits that make the file's comment say `key=value`, and nothing else for that key."""
    setting = f"{key}={value}"
    directives = read_directives(tree.text)
    if same := [directive.span for directive in directives if directive.key == key]:
        return [TextEdit(same[0], setting), *(TextEdit(span, "") for span in same[1:])]
    return [add_directive(tree, setting)]


def add_directive(tree: SyntaxTree, setting: str) -> TextEdit:
    """The edit that puts a setting after all the others."""
    if directives := read_directives(tree.text):
        end = directives[-1].span[1]
        return TextEdit((end, end), f" {setting}")
    opener, closer = tree.style.comment
    top = int(tree.text.startswith("\ufeff"))
    return TextEdit((top, top), f"{opener} {MARK} {setting} {closer}".strip() + tree.newline)


def _comment_bodies(text: str) -> Iterator[int]:
    at = text.find(MARK)
    while at >= 0:
        before = re.split(r"[\r\n\ufeff]", text[max(0, at - _LONGEST_OPENER) : at])[-1]
        if _OPENER.search(before):
            yield at + len(MARK)
        at = text.find(MARK, at + 1)


def _read(text: str, at: int) -> Iterator[Directive]:
    while match := _SETTING.match(text, at):
        at = match.end()
        found = _ONE_VALUE.finditer(text, *match.span("values")) if match["values"] else ()
        values = tuple(Value(_unwrapped(value[0]), value[0], value.span()) for value in found)
        yield Directive(match["key"] or match["word"], values, match.span("word"))


def _unwrapped(spelling: str) -> str:
    ends = spelling[0] + spelling[-1]
    wrapped = (len(spelling) > 1 and ends in ('""', "''")) or (len(spelling) > 2 and ends == "<>")
    return spelling[1:-1] if wrapped and spelling != "<=>" else spelling
