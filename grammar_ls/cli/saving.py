"""Writing a file so that no failure leaves half of it, and it stays the same file to its users."""

import os
import shutil
import tempfile
from pathlib import Path

from grammar_ls.base.errors import GrammarError


def replace_file(path: Path, data: bytes) -> None:
    """Keeps an old file's links, owner and permissions."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device.
            return
        target = Path(os.path.realpath(path))
        if not target.exists():
            _rename_into_place(target, data)
        elif not os.access(target, os.W_OK):
            raise GrammarError(f"{path}: the file is read-only")
        elif target.stat().st_nlink > 1:
            _overwrite(target, data)
        else:
            try:
                _rename_into_place(target, data)
            except PermissionError:
                # We may write the file, but not make one with its owner or in its folder.
                _overwrite(target, data)
    except OSError as error:
        raise GrammarError(f"{path}: {error.strerror}") from None


def _rename_into_place(target: Path, data: bytes) -> None:
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".grammar-ls-") as folder:
        new = Path(folder, target.name)
        _write_through(new, "wb", data)
        if target.exists():
            old, fresh = target.stat(), new.stat()
            if (old.st_uid, old.st_gid) != (fresh.st_uid, fresh.st_gid):
                os.chown(new, old.st_uid, old.st_gid)
            shutil.copystat(target, new)
            os.utime(new)
        new.replace(target)


def _overwrite(target: Path, data: bytes) -> None:
    """Writes in place. The file grows first, so a full disk shows before any old byte is lost."""
    old = target.read_bytes()
    try:
        _write_through(target, "ab", data[len(old) :])
        _write_through(target, "r+b", data)
    except BaseException:
        os.truncate(target, len(old))
        if target.read_bytes() != old:
            _write_through(target, "r+b", old)
        raise
    os.truncate(target, len(data))


def _write_through(path: Path, mode: str, data: bytes) -> None:
    with path.open(mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
