"""References and highlights."""

from grammar_ls.ide.navigation.occurrences import Identity, Occurrence, occurrences
from grammar_ls.syntax.tree import SyntaxTree


def references(tree: SyntaxTree, offset: int, with_definitions: bool = True) -> list[Occurrence]:
    """Every place of the symbol at the cursor, which may be a literal, in the order of the text."""
    here = occurrences(tree).at(offset)
    return places_of(tree, here.symbol, with_definitions) if here else []


def places_of(tree: SyntaxTree, symbol: Identity, with_definitions: bool) -> list[Occurrence]:
    index = occurrences(tree)
    left_out = () if with_definitions else index.definitions(symbol)
    spans = {found.span for found in left_out}
    return [found for found in index.by_symbol.get(symbol, []) if found.span not in spans]
