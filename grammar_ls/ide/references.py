"""References and highlights."""

from __future__ import annotations

from grammar_ls.ide.occurrences import Occurrence, occurrences
from grammar_ls.syntax.tree import SyntaxTree


def references(tree: SyntaxTree, offset: int, with_definitions: bool = True) -> list[Occurrence]:
    """Every place of the symbol at the cursor, which may be a literal, in the order of the text."""
    index = occurrences(tree)
    if not (here := index.at(offset)):
        return []
    left_out = () if with_definitions else index.definitions(here.symbol)
    spans = {found.span for found in left_out}
    return [found for found in index.by_symbol[here.symbol] if found.span not in spans]
