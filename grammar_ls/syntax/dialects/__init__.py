"""The notations of parser generators and RFCs, each in a folder that has the notation's name.

In such a folder:

- `__init__.py` has `recognizes(text, arrow)`: whether a text, most of whose rules have that arrow,
  shows marks of this dialect. It is loaded for any file, so it imports no reader.
- `reader.py` has `read(text, options)`, and notes what the dialect's own tool refuses. It may also
  have `built_in_rules`, and `read_window` if a rule's reading depends on the rest of the file.
- `writer.py` has `WRITER`, a subclass of `Writer`.

A reader or a writer is loaded when first needed. `shared/` holds what the readers are built from.
"""

from importlib import import_module
from types import ModuleType
from typing import cast

from grammar_ls.syntax.dialects.detection import DIALECTS, detect, is_certain
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.rereading.window import Window
from grammar_ls.syntax.tree import ReadOptions, Rule, SyntaxTree

__all__ = ["DIALECTS", "built_in_rules", "detect", "is_certain", "read", "read_window"]


def read(text: str, dialect: Notation, options: ReadOptions) -> SyntaxTree:
    tree: SyntaxTree = _reader(dialect).read(text, options)
    return tree


def read_window(tree: SyntaxTree, window: Window, options: ReadOptions) -> SyntaxTree | None:
    """A part of a tree's text as a file of its own. None if it cannot be read apart."""
    reader = _reader(tree.notation)
    if hasattr(reader, "read_window"):
        return cast(SyntaxTree | None, reader.read_window(tree, window, options))
    # A tree of a reader's own class has more in it than a window's could stand for.
    return read(window.text, tree.notation, options) if type(tree) is SyntaxTree else None


def built_in_rules(notation: Notation) -> tuple[Rule, ...]:
    """The rules that any file in the notation may use without defining them."""
    reader = _reader(notation) if notation in DIALECTS else None
    return reader.built_in_rules() if reader and hasattr(reader, "built_in_rules") else ()


def _reader(dialect: Notation) -> ModuleType:
    return import_module(f"{__name__}.{dialect}.reader")
