"""Replacements in a text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from grammar_ls.syntax.expressions import Span, moved_span

_LONG_STRETCH = 500
_ANCHOR = 200
_NOT_BLANK = re.compile(r"\S")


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


def untouched(spans: list[Span], edits: list[TextEdit]) -> list[Span]:
    """Where the spans that no edit touches are afterwards. The edits are in order."""
    for edit in reversed(edits):
        (start, end), growth = edit.span, len(edit.text) - (edit.span[1] - edit.span[0])
        kept = (span for span in spans if span[1] < start or end < span[0])
        spans = [moved_span(span, growth * (end < span[0])) for span in kept]
    return spans


def difference(old: str, new: str) -> TextEdit:
    """The one smallest edit that turns `old` into `new`."""
    shortest = min(len(old), len(new))
    prefix = _common_length(old, new, shortest)
    suffix = _common_length(old[::-1], new[::-1], shortest - prefix)
    return TextEdit((prefix, len(old) - suffix), new[prefix : len(new) - suffix])


def differences(old: str, new: str, depth: int = 3) -> list[TextEdit]:
    """Edits in order that turn `old` into `new`, parted where a long stretch is unchanged."""
    whole = difference(old, new)
    start, end = whole.span
    middle = _NOT_BLANK.search(old, (start + end) // 2, end - _ANCHOR)
    if not depth or not middle or end - start < _LONG_STRETCH:
        return [whole] if old != new else []
    at = middle.start()
    if (found := whole.text.find(old[at : at + _ANCHOR])) < 0:
        return [whole]
    halves = (start, at, whole.text[:found]), (at, end, whole.text[found:])
    return [
        TextEdit(moved_span(edit.span, first), edit.text)
        for first, last, text in halves
        for edit in differences(old[first:last], text, depth - 1)
    ]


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
