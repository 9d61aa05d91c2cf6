"""Offsets as lines and columns. Only CR, LF and CRLF end a line, as in the protocol."""

import re
from bisect import bisect_right
from itertools import accumulate

_LINE_END = re.compile(r"\r\n?|\n")


class Lines:
    """Lines and columns count from 0, and columns count code points."""

    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or _starts(text)

    def replaced(self, start: int, end: int, new: str) -> Lines:
        """The lines after an edit, of which only those that it touches are searched again."""
        text, growth = self.text[:start] + new + self.text[end:], len(new) - (end - start)
        # One character further back, as the edit may join or part a CR and an LF.
        above = self.starts[: self.line_of(start - 1) + 1]
        below = [offset + growth for offset in self.starts[self.line_of(end) + 1 :]]
        touched = _LINE_END.finditer(text, above[-1], below[0] if below else len(text))
        return Lines(text, [*above, *(match.end() for match in touched), *below[1:]])

    def line_of(self, offset: int) -> int:
        return max(0, bisect_right(self.starts, offset) - 1)

    def position(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, max(0, offset - self.starts[line])

    def content(self, line: int) -> str:
        """The line without its line end."""
        end = self.starts[line + 1] if line + 1 < len(self.starts) else len(self.text)
        return self.text[self.starts[line] : end].rstrip("\r\n")


def _starts(text: str) -> list[int]:
    # Splitting at one character is several times quicker than a pattern.
    lines = text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
    return list(accumulate([len(line) + 1 for line in lines[:-1]], initial=0))


def line_start(text: str, offset: int) -> int:
    after_feed = text.rfind("\n", 0, offset) + 1
    return max(after_feed, text.rfind("\r", after_feed, offset) + 1)


def line_end(text: str, offset: int) -> int:
    found = _LINE_END.search(text, offset)
    return found.start() if found else len(text)


def breaks_line(text: str) -> bool:
    return "\n" in text or "\r" in text


def last_line(text: str) -> str:
    return text[line_start(text, len(text)) :].lstrip("\ufeff")


def blanked(text: str) -> str:
    """White space as wide as the text."""
    return re.sub(r"[^\t]", " ", text)
