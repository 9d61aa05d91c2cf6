"""A position in a text that moves token by token, past white space and comments.

There is no token list, because the meaning of a character depends on its place: `[` opens a class,
an option or arguments.
"""

import re
from typing import ClassVar

from grammar_ls.syntax.expressions import Name, Span
from grammar_ls.syntax.tree import Fault, ReadError

LINE_START = r"(?:\A\ufeff?|(?<=[\r\n]))"
REST_OF_LINE = re.compile(r"[^\r\n]*+")

_LINE_END = re.compile(r"[\r\n]")
_WORD = re.compile(r"\w{1,30}|\S")


class Cursor:
    """`at` is always the start of the next token, and `end` the end of the last."""

    COMMENT: ClassVar[re.Pattern[str]]
    SPACE: ClassVar[re.Pattern[str]] = re.compile(r"[\s\ufeff]*+")

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = self.end = 0
        self.comment = self.COMMENT
        self.comments: list[Span] = []
        self.errors: list[ReadError] = []
        self.unclosed_blocks = 0

    @property
    def next_character(self) -> Span:
        return self.at, self.at + 1

    @property
    def last_character(self) -> Span:
        return self.end - 1, self.end

    def advance(self, to: int) -> None:
        """Takes the text up to `to`, and passes over the space and comments after it."""
        text = self.text
        self.end = to
        at = _end_of(self.SPACE, text, to)
        while comment := self.comment.match(text, at):
            self.comments.append(comment.span())
            if comment.lastgroup == "unclosed":
                message = "This comment is never closed. End it with `*/`."
                self.errors.append(ReadError(message, (at, at + 2)))
            at = _end_of(self.SPACE, text, comment.end())
        self.at = at

    def skip_word(self) -> None:
        self.advance(_end_of(_WORD, self.text, self.at))

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.at):
            self.advance(match.end())
        return match

    def take_mark(self, mark: str) -> bool:
        if found := self.text.startswith(mark, self.at):
            self.advance(self.at + len(mark))
        return found

    def take_name(self, pattern: re.Pattern[str]) -> Name | None:
        match = self.take(pattern)
        return Name(match[0], match[0], match.span()) if match else None

    def expect_mark(self, mark: str) -> Span:
        start = self.at
        if not self.take_mark(mark):
            raise self.expected(f"`{mark}`")
        return start, self.end

    def expect_name(self, pattern: re.Pattern[str], what: str = "a name") -> Name:
        if name := self.take_name(pattern):
            return name
        raise self.expected(what)

    def take_closed(self, pattern: re.Pattern[str], what: str, closer: str) -> re.Match[str]:
        """Takes a string or the like, whose opening mark is at the cursor."""
        if match := self.take(pattern):
            return match
        span = (self.at, _end_of(REST_OF_LINE, self.text, self.at))
        raise Fault(f"This {what} is never closed. End it with `{closer}`.", span)

    def take_code(self, end: int | None, opener: str, closer: str) -> None:
        """Takes the code at the cursor, whose end was looked for."""
        if end is None:
            self.unclosed_blocks += 1
            message = f"This `{opener}` is never closed. End it with `{closer}`."
            raise Fault(message, (self.at, self.at + len(opener)))
        self.advance(end)

    def on_new_line(self) -> bool:
        return bool(_LINE_END.search(self.text, self.end, self.at))

    def column(self) -> int:
        """The column of the cursor, which must be the first token on its line."""
        gap = self.text[self.end : self.at]
        return len(gap[max(gap.rfind("\n"), gap.rfind("\r")) + 1 :].lstrip("\ufeff").expandtabs())

    def at_end(self) -> bool:
        return self.at >= len(self.text)

    def expected(self, what: str) -> Fault:
        if found := self.sees(_WORD):
            shown = found[0] if found[0].isprintable() else ascii(found[0])[1:-1]
            return Fault(f"Expected {what}, but found `{shown}`.", found.span())
        return Fault(f"Expected {what}, but the file ends.", (max(0, self.end - 1), self.end))


def _end_of(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at
