"""Replacements in a text."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from grammar_ls.syntax.expressions import Span


@dataclass(frozen=True)
class TextEdit:
    span: Span
    text: str


def applied(text: str, edits: Iterable[TextEdit]) -> str:
    """The text after edits that do not overlap. Insertions at one place keep their order."""
    parts, done = [], 0
    for edit in sorted(edits, key=lambda edit: edit.span):
        parts += [text[done : edit.span[0]], edit.text]
        done = edit.span[1]
    return "".join([*parts, text[done:]])


def difference(old: str, new: str) -> TextEdit:
    """The one smallest edit that turns `old` into `new`."""
    shortest = min(len(old), len(new))
    prefix = _common_length(old, new, shortest)
    suffix = _common_length(old[::-1], new[::-1], shortest - prefix)
    return TextEdit((prefix, len(old) - suffix), new[prefix : len(new) - suffix])


def _common_length(one: str, other: str, most: int) -> int:
    # Halving compares whole slices at C speed, which beats a loop over characters.
    low, high = 0, most
    while low < high:
        middle = (low + high + 1) // 2
        if one[low:middle] == other[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low
