"""Zips Python code as bytecode, which halves the time to start. It runs inside Pyodide."""

import importlib.util
import marshal
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

# Flags that say "do not look for the source", and the unused hash of that source.
HEADER = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)
# The largest parts of the standard library that nothing in the server imports.
UNUSED = ("_pyrepl/", "doctest", "pdb", "pydoc", "sqlite3/", "unittest/", "wsgiref/", "xmlrpc/")


def contents(source: Path) -> Iterator[tuple[str, bytes]]:
    if source.is_dir():
        for file in sorted(filter(Path.is_file, source.rglob("*"))):
            yield file.relative_to(source).as_posix(), file.read_bytes()
    else:
        with zipfile.ZipFile(source) as library:
            names = [name for name in library.namelist() if not name.startswith(UNUSED)]
            yield from ((name, library.read(name)) for name in names)


def precompile(source: Path, target: Path) -> None:
    """`source` is a folder, or the archive of the standard library."""
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in contents(source):
            if name.endswith(".py"):
                code = compile(data, name, "exec", dont_inherit=True)
                name, data = f"{name}c", HEADER + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    precompile(Path(sys.argv[1]), Path(sys.argv[2]))
