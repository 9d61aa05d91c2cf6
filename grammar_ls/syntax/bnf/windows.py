"""Reads a part of a file again, under the conventions that the whole file was read under."""

from dataclasses import replace

from grammar_ls.syntax.bnf.normalization import normalize
from grammar_ls.syntax.bnf.reader import BnfTree, read_under
from grammar_ls.syntax.bnf.stage1_outline.odd_arrows import is_odd_arrow
from grammar_ls.syntax.bnf.tool_files import as_tool_file
from grammar_ls.syntax.rereading.window import Window
from grammar_ls.syntax.tree import SyntaxTree

_MOST_NAMES = 200
"""The stages go through all names several times. Past this, they get those in the window."""


def read_window(tree: SyntaxTree, window: Window) -> SyntaxTree | None:
    if not isinstance(tree, BnfTree):
        return None
    known = [one for one in tree.defined if one.name in window.known]
    if len(known) > _MOST_NAMES:
        plain = normalize(window.text)
        known = [one for one in known if one.key.rpartition(" ")[2] in plain]
    conventions = tree.settled
    # It takes many lines to tell an arrow that the author has made up.
    if is_odd_arrow(arrow := normalize(tree.source(tree.rules[0].arrow_span)).strip() or " "):
        conventions = conventions.with_pins(arrows=conventions.arrows or frozenset({arrow}))
    part = read_under(window.text, conventions, known).tree
    if conventions.tool:
        return as_tool_file(part, conventions.tool, is_known=True)
    # A guess sums up the whole file, and names its lines.
    return replace(part, guesses=())
