"""The text of an open document, and the protocol's positions in it.

pygls keeps documents too, but splits lines at form feeds and other characters that the protocol
does not, which corrupts incremental edits.
"""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from itertools import count
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.server.worker.channel import Revision
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import Lines

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_serial_numbers = count()


def path_of(uri: str) -> Path | None:
    """None for a document that is not a file, such as an untitled one."""
    path = to_fs_path(uri) if uri.startswith("file:") else None
    # Pyodide takes `c:/a` for a relative path, and has that drive at `/c:`.
    return Path("/", path) if path else None


class Positions:
    """Turns offsets into positions in the encoding that the client chose, and back."""

    def __init__(self, lines: Lines, encoding: str) -> None:
        self.lines = lines
        self._codec, self._unit = _CODECS[encoding]
        self._is_ascii = lines.text.isascii()

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.lines.starts):
            return len(self.lines.text)
        content = self.lines.content(position.line)
        low, high = 0, min(len(content), position.character)
        while low < high and not self._is_ascii:
            middle = (low + high + 1) // 2
            if self.length(content[:middle]) <= position.character:
                low = middle
            else:
                high = middle - 1
        return self.lines.starts[position.line] + high

    def span(self, where: types.Range) -> Span:
        start, end = sorted((self.offset(where.start), self.offset(where.end)))
        return start, end

    def _place(self, offset: int) -> tuple[int, int]:
        line, column = self.lines.position(offset)
        if not self._is_ascii:
            column = self.length(self.lines.text[offset - column : offset])
        return line, column

    def position(self, offset: int) -> types.Position:
        return types.Position(*self._place(offset))

    def json_range(self, span: Span) -> dict[str, dict[str, int]]:
        (line, column), (end_line, end_column) = self._place(span[0]), self._place(span[1])
        start = {"line": line, "character": column}
        return {"start": start, "end": {"line": end_line, "character": end_column}}

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span[0]), self.position(span[1]))

    def length(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def text_edits(self, edits: Iterable[TextEdit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in edits]


class Document:
    """One version of an open file. An edit or a change of settings makes a new one."""

    def __init__(self, uri: str, version: int, snapshot: Snapshot, encoding: str) -> None:
        self.uri = uri
        self.version = version
        self.snapshot = snapshot
        self.is_prose = False
        """Whether this is the view from a place outside any grammar."""
        self._encoding = encoding
        self.revision = Revision(uri, next(_serial_numbers), snapshot.text, snapshot.options)

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.snapshot.lines, self._encoding)

    def at(self, offset: int) -> Document:
        """The same version, with only the grammar at an offset. Prose counts as an empty one."""
        view = copy(self)
        view.positions = self.positions
        grammar = self.snapshot.grammar_at((offset, offset))
        view.snapshot, view.is_prose = grammar or Snapshot(""), grammar is None
        return view

    def edited(
        self, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]
    ) -> Document:
        lines = self.snapshot.lines
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                start, end = Positions(lines, self._encoding).span(change.range)
                lines = lines.replaced(start, end, change.text)
            else:
                lines = Lines(change.text)
        snapshot = self.snapshot.edited(lines.text)
        snapshot.lines = lines
        return Document(self.uri, version, snapshot, self._encoding)

    def with_options(self, options: Options) -> Document:
        snapshot = self.snapshot.edited(self.snapshot.text, options)
        snapshot.lines = self.snapshot.lines
        return Document(self.uri, self.version, snapshot, self._encoding)
