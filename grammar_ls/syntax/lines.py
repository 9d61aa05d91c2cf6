"""Offsets as lines and columns. Only CR, LF and CRLF end a line, as in the protocol."""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import accumulate

_LINE_END = re.compile(r"\r\n?|\n")


class Lines:
    """Lines and columns count from 0, and columns count code points."""

    def __init__(self, text: str) -> None:
        self.text = text
        if "\r" in text:
            self.starts = [0, *[match.end() for match in _LINE_END.finditer(text)]]
        else:
            # The same, three times as fast: this runs at every keystroke.
            self.starts = [0, *accumulate([len(line) + 1 for line in text.split("\n")[:-1]])]

    def line_of(self, offset: int) -> int:
        return max(0, bisect_right(self.starts, offset) - 1)

    def position(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, max(0, offset - self.starts[line])

    def content(self, line: int) -> str:
        """The line without its line end."""
        end = self.starts[line + 1] if line + 1 < len(self.starts) else len(self.text)
        return self.text[self.starts[line] : end].rstrip("\r\n")
