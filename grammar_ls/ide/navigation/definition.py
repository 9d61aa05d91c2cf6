"""Go to definition, in the file itself or in one that it imports."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.ide.navigation.occurrences import Identity, Occurrence, OccurrenceRole, occurrences
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

_IMPORTED_AS = re.compile(r"(\w+)\s*->\s*\Z")
_LONGEST_IMPORT = 200


class Definition(NamedTuple):
    origin: Span
    """The name at the cursor."""
    name_span: Span
    span: Span
    """The whole rule."""
    file_name: str = ""
    """Relative to the folder of the file at hand, and nothing for that file itself."""
    text: str = ""
    """The text of the other file."""


def definition(tree: SyntaxTree, offset: int, options: ReadOptions) -> list[Definition]:
    index = occurrences(tree)
    if not (here := index.at(offset)) or here.symbol.is_literal:
        return []
    own = index.definitions(here.symbol)
    if not own or own[0].role is OccurrenceRole.DECLARATION:
        name = (own and imported_name(tree, own[0])) or here.symbol.name
        for file_name, text in _imported_files(tree, options).items():
            other = read(text, replace(options, notation=tree.notation, file_name=file_name))
            found = occurrences(other).definitions(Identity(name))
            if found and found[0].role is OccurrenceRole.DEFINITION:
                return [Definition(here.span, f.span, _whole(f), file_name, text) for f in found]
    return [Definition(here.span, found.span, _whole(found)) for found in own]


def imported_name(tree: SyntaxTree, declaration: Occurrence) -> str | None:
    """`X`, for the `Y` of Lark's `%import module.X -> Y`."""
    start = declaration.span[0]
    found = _IMPORTED_AS.search(tree.text, max(0, start - _LONGEST_IMPORT), start)
    return found[1] if found and tree.traits.imports_by_name else None


def _whole(found: Occurrence) -> Span:
    return found.rule.span if found.rule and not found.symbol.template else found.span


def _imported_files(tree: SyntaxTree, options: ReadOptions) -> dict[str, str]:
    """The texts of the imported files by name, found by watching the file being read again."""
    load, files = options.load_sibling, {}
    if load is None or not tree.imported:
        return {}

    def watched(file_name: str) -> str | None:
        if (text := load(file_name)) is not None:
            files[file_name] = text
        return text

    read(tree.text, replace(options, notation=tree.notation, load_sibling=watched))
    return files
