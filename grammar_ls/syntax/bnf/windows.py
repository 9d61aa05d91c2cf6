"""Reads a part of a file again, under the conventions that the whole file was read under."""

from __future__ import annotations

from grammar_ls.syntax.bnf.normalization import normalize
from grammar_ls.syntax.bnf.reader import BnfTree, read_under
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
    part = read_under(window.text, tree.settled, known).tree
    tool = tree.settled.tool
    return as_tool_file(part, tool, is_known=True) if tool else part
