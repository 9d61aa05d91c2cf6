"""Formatting that changes only white space, and is checked by reading its result back.

`syntax.layout` cuts the file into pieces and finds what most of its rules look like. `spacing`
gives every rule that look, and `columns` keeps lined up what the author lined up.
"""

import re
from collections.abc import Collection

from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.formatting.spacing import respace
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.layout.pieces import PieceKind
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import changed_rules, reads_the_same
from grammar_ls.syntax.tree import ReadOptions, Rule, SyntaxTree

_MOST_PASSES = 6
_SPACE_AND_WORD = re.compile(r"(\s*)(\S{0,200})")


def formatted(tree: SyntaxTree, options: ReadOptions) -> str:
    """The formatted text, or the text as it is if no formatting is both safe and stable."""
    if tree.traits.is_automaton:
        return tree.text
    current = tree
    # Moving one column can bring another into line, so the passes go on until nothing moves.
    for _ in range(_MOST_PASSES):
        following = _safe_pass(current, options)
        if following is current:
            return current.text
        current = following
    return tree.text


def formatting_edits(
    tree: SyntaxTree, options: ReadOptions, within: Span | None = None
) -> list[TextEdit]:
    """One edit for each gap that changes, in the whole file or in the rules that `within` meets."""
    edits = _gap_edits(tree.text, formatted(tree, options))
    if within is None:
        return edits
    met = [
        rule.span for rule in tree.rules if rule.span[0] < within[1] and within[0] < rule.span[1]
    ]
    start, end = min([within, *met])[0], max(span[1] for span in [within, *met])
    edits = [edit for edit in edits if start <= edit.span[1] and edit.span[0] <= end]
    return edits if reads_the_same(tree, read(applied(tree.text, edits), options)) else []


def _safe_pass(tree: SyntaxTree, options: ReadOptions) -> SyntaxTree:
    """The tree of the boldest formatting that reads the same, or else the tree itself."""
    spared: Collection[Rule] = ()
    for adds_spaces, spares in ((True, False), (True, True), (False, False), (False, True)):
        if spares and not 0 < len(spared) <= len(tree.rules) // 2:
            continue
        text = _laid_out(tree, adds_spaces, spared if spares else ())
        if text == tree.text:
            break
        result = read(text, options)
        if reads_the_same(tree, result) and len(result.guesses) <= len(tree.guesses):
            return result
        spared = set(changed_rules(tree, result, {}))
    return tree


def _laid_out(tree: SyntaxTree, adds_spaces: bool, spared: Collection[Rule]) -> str:
    layout = Layout(tree, spared)
    if not layout.outlines:
        return tree.text
    respace(layout, adds_spaces)
    pieces = layout.pieced.pieces
    last = pieces[-1]
    ending = tree.text[last.start + len(last.text) :]
    if last.kind is not PieceKind.FOREIGN and not ending.strip(" \t\r\n"):
        ending = tree.newline
    mark = "\ufeff" * tree.text.startswith("\ufeff")
    return mark + "".join([p.breaks + p.space + p.text for p in pieces]) + ending


def _gap_edits(old: str, new: str) -> list[TextEdit]:
    """The edits between two texts that differ only in white space."""
    edits = []
    at = new_at = 0
    while at < len(old) or new_at < len(new):
        (gap, word), (new_gap, new_word) = _next_word(old, at), _next_word(new, new_at)
        if gap != new_gap:
            edits.append(TextEdit((at, at + len(gap)), new_gap))
        common = min(len(word), len(new_word))
        at, new_at = at + len(gap) + common, new_at + len(new_gap) + common
    return edits


def _next_word(text: str, at: int) -> tuple[str, str]:
    found = _SPACE_AND_WORD.match(text, at)
    return (found[1], found[2]) if found else ("", "")
