"""The files of one grammar that share their names, such as ANTLR's lexer and its parsers."""

from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grammar_ls.ide.files import text_of
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

_MOST_FILES = 100


class _ReadFile(NamedTuple):
    tree: SyntaxTree
    imports: set[str]
    """The names of the files that it asked for."""


def split_notation(file_name: str) -> Notation | None:
    """The notation that the file's suffix names, if its grammars can be split over files."""
    for notation, traits in TRAITS.items():
        if traits.has_split_grammars and file_name.endswith(traits.suffixes):
            return notation
    return None


def texts_in(folder: Path, notation: Notation) -> dict[str, str]:
    """The texts of a folder's grammars in one notation, by file name."""
    paths = (path for suffix in TRAITS[notation].suffixes for path in folder.glob(f"*{suffix}"))
    texts = ((path.name, text_of(path)) for path in islice(paths, _MOST_FILES))
    return {name: text for name, text in texts if text is not None}


def _read_among(files: Mapping[str, str], file_name: str) -> _ReadFile:
    imports = set()

    def load(name: str) -> str | None:
        imports.add(name)
        return files.get(name)

    options = ReadOptions(split_notation(file_name), file_name, load_sibling=load)
    return _ReadFile(read(files[file_name], options), imports)


def files_sharing(name: str, file_name: str, files: Mapping[str, str]) -> dict[str, SyntaxTree]:
    """The file that defines the rule `name` of `file_name`, and all that import it from there."""
    trees = {other: _read_among(files, other) for other, text in files.items() if name in text}
    if file_name not in trees:
        return {}
    candidates = (file_name, *sorted(trees[file_name].imports & trees.keys()))
    owner = next((other for other in candidates if name in trees[other].tree.definitions), None)
    return {
        other: tree
        for other, (tree, imports) in trees.items()
        if other == owner or (owner in imports and name not in tree.definitions)
    }
