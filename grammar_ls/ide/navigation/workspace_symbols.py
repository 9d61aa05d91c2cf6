"""Rules and declared tokens by name, in open documents and in the grammar files of folders."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from grammar_ls.ide.files import text_of
from grammar_ls.ide.navigation.outline import EntryKind, OutlineEntry
from grammar_ls.ide.project import grammar_files
from grammar_ls.syntax.expressions import NOWHERE
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

MAX_FILES = 500
MAX_BYTES = 5_000_000
"""The most that is read from disk, for all files together."""
MAX_RESULTS = 500


class FileSymbols(NamedTuple):
    """The rules and declared tokens of one file."""

    lines: Lines
    entries: list[OutlineEntry]


def symbols_of(tree: SyntaxTree, lines: Lines) -> FileSymbols:
    entries: dict[str, OutlineEntry] = {}
    for rule in tree.rules:
        kind = EntryKind.TOKEN if rule.lexical else EntryKind.RULE
        entries.setdefault(rule.name, OutlineEntry(rule.name, kind, rule.span, rule.name_span))
    for token in tree.tokens:
        if token.span != NOWHERE:
            entry = OutlineEntry(token.name, EntryKind.TOKEN, token.span, token.span)
            entries.setdefault(token.name, entry)
    return FileSymbols(lines, [entry for entry in entries.values() if entry.name.strip()])


class _Stamp(NamedTuple):
    size: int
    modified_ns: int


class FolderIndex:
    """The symbols of files on disk. A file is read again only when its size or time changes."""

    def __init__(self) -> None:
        self._known: dict[Path, tuple[_Stamp, FileSymbols]] = {}
        self._lock = Lock()

    def symbols(self, folders: Iterable[Path]) -> dict[Path, FileSymbols]:
        # An editor asks again at each letter typed, while the first request is still reading.
        with self._lock:
            return self._refreshed(folders)

    def _refreshed(self, folders: Iterable[Path]) -> dict[Path, FileSymbols]:
        current = {}
        for path, stamp in _stamped_files(folders):
            known = self._known.get(path)
            if not known or known[0] != stamp:
                text = text_of(path) or ""
                tree = read(text, ReadOptions(file_name=path.name))
                known = stamp, symbols_of(tree, Lines(text))
            current[path] = known
        self._known = current
        return {path: symbols for path, (_, symbols) in current.items()}


def _stamped_files(folders: Iterable[Path]) -> Iterator[tuple[Path, _Stamp]]:
    room = MAX_BYTES
    for path in islice((file for folder in folders for file in grammar_files(folder)), MAX_FILES):
        try:
            status = path.stat()
        except OSError:
            continue
        if status.st_size <= room:
            room -= status.st_size
            yield path, _Stamp(status.st_size, status.st_mtime_ns)


def search(files: dict[str, FileSymbols], query: str) -> list[tuple[str, OutlineEntry]]:
    """The names that hold the query's letters in order, the closest first."""
    wanted = _letters(query)
    ranked = []
    for file, symbols in files.items():
        for entry in symbols.entries:
            name = _letters(entry.name)
            rest = iter(name)
            if all(letter in rest for letter in wanted):
                rank = (not name.startswith(wanted), wanted not in name, len(name) * bool(wanted))
                ranked.append((rank, file, entry))
    ranked.sort(key=lambda found: found[0])
    return [(file, entry) for _, file, entry in ranked[:MAX_RESULTS]]


def _letters(name: str) -> str:
    return re.sub(r"[\s<>_-]", "", name.casefold())
