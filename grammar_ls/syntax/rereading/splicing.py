"""Carries what an edit changed in a window into the tree of the whole text.

Each field is merged from three values: the tree's `own`, and the window's `before` and `after`.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import is_dataclass, replace
from itertools import islice
from typing import Any

from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import NOWHERE, Span, moved_span
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.rereading.fingerprint import facts_of
from grammar_ls.syntax.rereading.window import DoubtError, Window, expect, window_round
from grammar_ls.syntax.tree import Rule, SyntaxTree, ToolRefusal

WindowReader = Callable[[SyntaxTree, Window], SyntaxTree | None]
"""Reads a window as a file of its own, in the way that the tree's text was read."""

_SPANS = ("comments", "left_out")
"""The fields that are spans in order."""
_PLACED = ("errors", "guesses", "tokens", "mentions", "skipped", "precedence", "other_starts")
"""The fields whose items have a `span`."""
_OF_THE_WHOLE = ("text", "rules", "notation", "style", "bare_terminals", "conventions")
"""Besides the text and the rules, what a few rules cannot judge."""
_MARKS = ("lexical", "fragment", "mode")
"""What the text outside a window may say of a rule."""
_MOST_USES_TRIED = 2


def spliced(tree: SyntaxTree, edit: TextEdit, read_window: WindowReader) -> SyntaxTree:
    """The provisional tree after an edit, or `DoubtError`."""
    (start, end), window = edit.span, window_round(tree, edit.span)
    expect(2 * len(window.text) < len(tree.text))
    text = tree.text[:start] + edit.text + tree.text[end:]
    growth = len(text) - len(tree.text)
    before = _as_in_tree(tree, window, read_window)
    after = read_window(tree, window._replace(text=text[window.start : window.end + growth]))
    if not after or not after.rules:
        raise DoubtError
    if window.places.stop < len(tree.rules):
        # Whatever the edit began must have ended before the last rule.
        expect(_is_same(before.rules[-1], after.rules[-1], growth))

    merger = _Merger(window, edit)
    changes = {
        name: merger.merged(name, *(getattr(one, name) for one in (tree, before, after)))
        for name in facts_of(tree)
        if name not in _OF_THE_WHOLE
    }
    below = tree.rules[window.places.stop :]
    rules = (
        *tree.rules[: window.places.start],
        *_window_rules(tree, window, before, after),
        *([rule.moved(growth) for rule in below] if growth else below),
    )
    result = replace(tree, text=text, rules=rules, **changes)
    old, new = (Counter(rule.name for rule in one.rules) for one in (before, after))
    for name in (old - new) | (new - old):
        _check_name(result, name, window, window.end + growth, read_window)
    return result


def _as_in_tree(tree: SyntaxTree, window: Window, read_window: WindowReader) -> SyntaxTree:
    """The reading of an unchanged window, which must give the rules that the tree has there."""
    alone, own = read_window(tree, window), tree.rules[window.places]
    if not alone or len(alone.rules) != len(own):
        raise DoubtError
    expect(all(_is_same(*pair, window.start) for pair in zip(alone.rules, own, strict=True)))
    return alone


def _is_same(rule: Rule, other: Rule, distance: int) -> bool:
    is_in_place = moved_span(rule.span, distance) == other.span
    return is_in_place and (rule.name, rule.shape) == (other.name, other.shape)


def _window_rules(
    tree: SyntaxTree, window: Window, before: SyntaxTree, after: SyntaxTree
) -> list[Rule]:
    pairs = list(zip(tree.rules[window.places], before.rules, strict=True))
    unchanged = {tree.source(own.span): own for own, _ in pairs}
    by_name = {own.name: (own, alone) for own, alone in pairs}
    rules, (own, alone) = [], pairs[0]
    for rule in after.rules:
        # A new rule is marked like the one above it.
        own, alone = by_name.get(rule.name, (own, alone))
        marks = {m: getattr(own, m) for m in _MARKS if getattr(rule, m) == getattr(alone, m)}
        new = replace(rule.moved(window.start), **marks)
        twin = unchanged.pop(after.source(rule.span), None)
        if twin and twin.shape == rule.shape:
            new.shape, new.drift = twin.shape, twin.drift + new.span[0] - twin.span[0]
        rules.append(new)
    return rules


def _check_name(
    tree: SyntaxTree, name: str, window: Window, end: int, read_window: WindowReader
) -> None:
    """A name that has won or lost a rule may change how the text outside the window reads."""
    expect(name not in window.known or not tree.traits.is_dialect or tree.notation is Notation.YACC)
    expect(all(token.name != name for token in tree.tokens))
    expect(all(rule.name != name for rule in tree.imported))
    if tree.traits.is_dialect:
        return
    uses = re.finditer(rf"{re.escape(name)}(?![a-z_])", tree.text)
    outside = (use.span() for use in uses if not window.start <= use.start() < end)
    for span in islice(outside, _MOST_USES_TRIED):
        _as_in_tree(tree, window_round(tree, span), read_window)


class _Merger:
    def __init__(self, window: Window, edit: TextEdit) -> None:
        self._window = window
        self._edit = edit.span
        self._growth = len(edit.text) - (edit.span[1] - edit.span[0])

    def merged(self, name: str, own: Any, before: Any, after: Any) -> Any:
        if name in _SPANS:
            return self._spans(own, before, after)
        if name in _PLACED:
            return self._placed(own, before, after)
        if name == "start":
            starts = self._placed(*([one] if one else [] for one in (own, before, after)))
            expect(len(starts) < 2)
            return next(iter(starts), None)
        if name == "imported":
            expect([(r.name, r.shape) for r in before] == [(r.name, r.shape) for r in after])
            return own
        if isinstance(own, Set):
            return own - (before - after) | (after - before)
        if isinstance(own, Mapping):
            gone = before.items() - after.items()
            kept = {key: value for key, value in own.items() if (key, value) not in gone}
            return kept | {k: v for k, v in after.items() if k not in kept and before.get(k) != v}
        if before == after:
            return own
        expect(own == before)
        return after

    def _spans(self, own: Sequence[Span], before: Sequence[Span], after: Sequence[Span]) -> object:
        window, growth = self._window, self._growth
        first, last = bisect_left(own, (window.start, 0)), bisect_left(own, (window.end, 0))
        expect([*own[first:last]] == [*map(self._into_file, before)])
        below = [(start + growth, end + growth) for start, end in own[last:]]
        return (*own[:first], *map(self._into_file, after), *below)

    def _placed(self, own: Sequence[Any], before: Sequence[Any], after: Sequence[Any]) -> Any:
        """The items in the window are replaced, and those below it are moved."""
        unplaced = [[item for item in one if item.span == NOWHERE] for one in (before, after)]
        expect(unplaced[0] == unplaced[1])
        before, after = (
            [_moved(item, self._into_file) for item in one if item.span != NOWHERE]
            for one in (before, after)
        )
        start, end = self._window.start, self._window.end
        inside = [n for n, item in enumerate(own) if start <= item.span[0] <= item.span[1] <= end]
        if [(own[n], own[n].span) for n in inside] != [(item, item.span) for item in before]:
            # The window alone does not show these, so the edit must have left them as they are.
            expect([_moved(item, self._past_edit) for item in before] == after)
            return self._all_past_edit(own)
        if not (inside or after):
            return self._all_past_edit(own)
        later = (n for n, item in enumerate(own) if not 0 <= item.span[0] < start)
        at, taken = inside[0] if inside else next(later, len(own)), set(inside)
        rest = [item for n, item in enumerate(own[at:], at) if n not in taken]
        return (*self._all_past_edit(own[:at]), *after, *self._all_past_edit(rest))

    def _all_past_edit(self, items: Sequence[Any]) -> tuple[Any, ...]:
        edited, move = self._edit[0], self._past_edit
        # A refusal above the edit may have a correction below it.
        return tuple(
            [
                item
                if item.span[1] <= edited and type(item) is not ToolRefusal
                else _moved(item, move)
                for item in items
            ]
        )

    def _into_file(self, span: Span) -> Span:
        return moved_span(span, self._window.start)

    def _past_edit(self, span: Span) -> Span:
        if span[1] <= self._edit[0]:
            return span
        if span[0] < self._edit[1]:
            raise DoubtError
        return span[0] + self._growth, span[1] + self._growth


def _moved(value: Any, move: Callable[[Span], Span]) -> Any:
    """A copy of a node or a finding, with all the spans in it moved."""
    changes = {}
    for name in facts_of(value):
        part = getattr(value, name)
        if name == "span":
            changes[name] = move(part)
        elif is_dataclass(part):
            changes[name] = _moved(part, move)
        elif isinstance(part, tuple) and part and is_dataclass(part[0]):
            changes[name] = tuple(_moved(item, move) for item in part)
    return replace(value, **changes)
