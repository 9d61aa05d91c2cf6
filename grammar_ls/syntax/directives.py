"""The `grammar-ls:` comment, in whatever comment syntax the file has.

It is found in the raw text, because it may say how the rest is to be read.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import line_end, line_start
from grammar_ls.syntax.tree import SyntaxTree

MARK = "grammar-ls:"
ALLOW = "allow"
"""The one key that holds for a rule, and not for the whole file."""

_OPENER = re.compile(r"(?:^[\s*]*|(?:^|[^\"'])(?:#|//|--|;|%|/\*|\(\*)[\s*]*)$")
_VALUE = r""" "[^"\r\n]*" | '[^'\r\n]*' | <[^\s<>,=][^<>,=\r\n]*> | (?:(?!\*[/)])[^\s,])+ """
_VALUES = rf"(?:{_VALUE}) (?: ,[ ]? (?![\w-]+=) (?:{_VALUE}) )*"
_SETTING = re.compile(
    rf"[ \t]* (?P<word> (?P<key>[\w-]+) = (?P<values>{_VALUES})? | (?:(?!\*[/)])\S)+ )",
    re.VERBOSE,
)
_ONE_VALUE = re.compile(_VALUE, re.VERBOSE)
_OPENER_AND_MARK = re.compile(rf"[ \t]*(?:(?P<block>/\*|\(\*)|#|//|--|;|%)[ \t]*{MARK}[ \t]*$")
_CLOSER = re.compile(r"[ \t]*(?:(?P<block>\*[/)])|$)")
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


def as_value(text: str) -> str:
    """A name or a terminal, spelled so that the comment reads it back. Empty if it cannot."""
    if re.search(r"\*[/)]|[/(]\*|[\r\n]", text):
        return ""
    if not re.search(r"""[\s,=]|^[<"']""", text):
        return text
    spellings = [f"<{text}>"] * bool(re.fullmatch(r"\w[\w -]*", text)) + [f'"{text}"', f"'{text}'"]
    return next((s for s in spellings if s[-1] not in text), "")


def set_directive(tree: SyntaxTree, key: str, value: str) -> list[TextEdit]:
    """The edits that make the file's comment say `key=value`, and nothing else for that key."""
    setting = f"{key}={value}"
    directives = read_directives(tree.text)
    if same := [directive.span for directive in directives if directive.key == key]:
        return [TextEdit(same[0], setting), *(TextEdit(span, "") for span in same[1:])]
    return [add_directive(tree, setting)]


def add_directive(tree: SyntaxTree, setting: str) -> TextEdit:
    """The edit that puts a setting after all the others."""
    if directives := [found for found in read_directives(tree.text) if found.key != ALLOW]:
        end = directives[-1].span[1]
        return TextEdit((end, end), f" {setting}")
    top = int(tree.text.startswith("\ufeff"))
    return TextEdit((top, top), comment_line(tree, setting))


def comment_line(tree: SyntaxTree, setting: str) -> str:
    opener, closer = tree.style.comment
    return f"{opener} {MARK} {setting} {closer}".strip() + tree.newline


def remove_value(tree: SyntaxTree, directive: Directive, value: Value) -> list[TextEdit]:
    """The edit that removes a value, and its setting and its comment if they hold no other."""
    text, values = tree.text, directive.values
    if len(values) > 1:
        at = values.index(value)
        span = (values[at - 1].span[1], value.span[1]) if at else (value.span[0], values[1].span[0])
        return [TextEdit(span, "")]
    start, end = directive.span
    first, last = line_start(text, start), line_end(text, end)
    opener, closer = _OPENER_AND_MARK.search(text, first, start), _CLOSER.match(text, end, last)
    if opener and closer and bool(opener["block"]) == bool(closer["block"]):
        start, end = opener.start(), closer.end()
        if not (text[first:start] + text[end:last]).strip():
            start, end = first, min(len(text), last + len(tree.newline))
    else:
        start = first + len(text[first:start].rstrip())
    return [TextEdit((start, end), "")]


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
