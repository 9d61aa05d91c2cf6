"""Unified diffs that `patch` takes."""

import os
import re
from difflib import diff_bytes, unified_diff

_NEEDS_QUOTES = re.compile(rb'[\x00-\x1f"\\]')


def diff_of(name: str, old: bytes, new: bytes) -> bytes:
    """The diff is of bytes, since it must match the file whatever its encoding."""
    label = _label(os.fsencode(name))
    lines = diff_bytes(unified_diff, _lines(old), _lines(new), label, label)
    no_newline = b"\n\\ No newline at end of file\n"
    return b"".join(line if line.endswith(b"\n") else line + no_newline for line in lines)


def _lines(data: bytes) -> list[bytes]:
    """For `patch`, only a line feed ends a line."""
    return re.findall(rb"[^\n]*\n|[^\n]+", data)


def _label(name: bytes) -> bytes:
    if _NEEDS_QUOTES.search(name) or name != name.strip():
        return b'"%s"' % _NEEDS_QUOTES.sub(lambda found: b"\\%03o" % found[0][0], name)
    # Without a tab, the name would end at its first space.
    return name + b"\t" * (b" " in name)
