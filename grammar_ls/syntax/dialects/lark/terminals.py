"""The one regular expression that Lark makes of each terminal.

Its text matters, and not only its language: `re` takes the first alternative that matches, and
Lark's LALR lexer tries the terminals in an order that depends on their length.
"""

import re
import warnings
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import components
from grammar_ls.syntax.dialects.lark.imports import length_in_lark
from grammar_ls.syntax.escapes import HEX_ESCAPES, Escapes
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Choice,
    Literal,
    Name,
    Node,
    Pattern,
    Repeat,
    Sequence,
    names_in,
)
from grammar_ls.syntax.python_patterns import parsed
from grammar_ls.syntax.tree import Rule

REGEX_ESCAPES = Escapes("fnrt", HEX_ESCAPES, plain='"', keeps_unknown=True)
"""What Lark decodes before `re` sees a pattern, so that `\\x2e` is any character."""
PATTERN_FAULTS = (re.error, RecursionError, OverflowError, ValueError)

_OPERATORS = {(0, 1): "?", (0, None): "*", (1, None): "+"}


class TerminalPattern(NamedTuple):
    value: str
    """The text of a string, or a regular expression."""
    flags: str = ""
    is_string: bool = False
    padding: int = 0
    """How much longer Lark's own spelling of the built-in parts is."""

    @property
    def regex(self) -> str:
        regex = re.escape(self.value) if self.is_string else self.value
        for flag in self.flags:
            regex = f"(?{flag}:{regex})"
        return regex

    @property
    def length(self) -> int:
        return len(self.value) + self.padding

    @property
    def widths(self) -> tuple[int, int]:
        """The lengths of the shortest and the longest match. (1, 1) if `re` cannot tell."""
        return (len(self.value), len(self.value)) if self.is_string else _widths(self.regex)


class TerminalPatterns:
    """The patterns of a file's terminals. One that is recursive or incomplete has none."""

    def __init__(self, rules: Iterable[Rule], budget: Budget) -> None:
        self._budget = budget
        self.by_name: dict[str, TerminalPattern] = {}
        self.cycles: list[list[str]] = []
        bodies: dict[str, list[Choice]] = {}
        for rule in rules:
            if rule.lexical:
                # `%extend` puts its alternatives first.
                bodies.setdefault(rule.name, []).insert(0, rule.shape)
        names = list(bodies)
        numbers = {name: number for number, name in enumerate(names)}
        graph = [
            [numbers[use.name] for body in own for use in names_in(body) if use.name in numbers]
            for own in bodies.values()
        ]
        for first, *others in components(graph):
            if others or first in graph[first]:
                self.cycles.append([names[number] for number in sorted([first, *others])])
                continue
            *added, base = bodies[names[first]]
            body = Choice((*(Sequence((more,)) for more in added), *base.alternatives))
            if pattern := self.of(body):
                self.by_name[names[first]] = pattern

    def of(self, node: Node) -> TerminalPattern | None:
        match node:
            case Name():
                return self.by_name.get(node.name)
            case Literal():
                return TerminalPattern(node.text, "i" * node.ignores_case, is_string=True)
            case CharacterSet():
                ends = ("-".join(re.escape(chr(end)) for end in span) for span in node.ranges)
                return TerminalPattern(f"[{''.join(ends)}]")
            case Pattern():
                value = REGEX_ESCAPES.decoded(node.regex, node.span)
                padding = length_in_lark(node) - len(value) if length_in_lark(node) else 0
                return TerminalPattern(value, "".join(sorted(set(node.flags))), padding=padding)
            case Repeat() if item := self.of(node.item):
                counts = node.least if node.least == node.most else f"{node.least},{node.most}"
                operator = _OPERATORS.get((node.least, node.most), f"{{{counts}}}")
                return self._joined([item], "(?:", "", ")" + operator)._replace(flags=item.flags)
            case Sequence() | Choice():
                return self._compound(node)
        return None

    def _compound(self, node: Sequence | Choice) -> TerminalPattern | None:
        below = node.items if isinstance(node, Sequence) else node.alternatives
        parts = list(filter(None, map(self.of, below)))
        if len(parts) < len(below):
            return None
        if len(parts) == 1:
            return parts[0]
        if isinstance(node, Sequence):
            return self._joined(parts, "", "", "")
        self._budget.spend(sum(len(part.value) for part in parts))
        parts.sort(key=lambda part: (-part.widths[1], -part.widths[0], -part.length))
        return self._joined(parts, "(?:", "|", ")")

    def _joined(
        self, parts: list[TerminalPattern], opener: str, between: str, closer: str
    ) -> TerminalPattern:
        self._budget.spend(sum(len(part.value) for part in parts))
        value = opener + between.join(part.regex for part in parts) + closer
        return TerminalPattern(value, padding=sum(part.padding for part in parts))


def pattern_fault(regex: str) -> str:
    """Why `re` refuses an expression. Empty if it does not."""
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(regex)
    except PATTERN_FAULTS as error:
        return error.msg if isinstance(error, re.error) else str(error)
    return ""


@lru_cache(maxsize=4096)
def _widths(regex: str) -> tuple[int, int]:
    try:
        least, most = parsed(regex).getwidth()
    except PATTERN_FAULTS:
        return 1, 1
    return least, most
