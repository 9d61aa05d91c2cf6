"""Grammar files on disk."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.syntax.encoding import DecodingError, decode


def text_of(path: Path) -> str | None:
    """The text of a file, or None if it is unreadable, binary or past the size limit."""
    try:
        if path.is_file() and path.stat().st_size <= MAX_FILE_SIZE:
            return decode(path.read_bytes()).text
    except OSError, DecodingError:
        pass
    return None


@dataclass(frozen=True)
class SiblingLoader:
    """Loads what a grammar imports, from its own folder and those below it, and nowhere else."""

    folder: Path
    open_texts: Mapping[Path, str] = field(default_factory=dict, compare=False)
    """What the editor has open comes before the disk."""

    def __call__(self, name: str) -> str | None:
        # Under Pyodide a `Path` is never a Windows one, though the disk may be.
        route = PureWindowsPath(name)
        if route.anchor or ".." in route.parts or "\0" in name:
            return None
        path = self.folder / name
        return self.open_texts[path] if path in self.open_texts else text_of(path)
