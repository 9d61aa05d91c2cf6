"""Tells an RFC's own words, and the furniture of its pages, from the ABNF among them."""

import re
from functools import cached_property

NAME = r"[^\W\d_][\w-]*+"
HEAD = rf"{NAME}[ \t]*+(?:(?:\r\n?|\n)[ \t]*+=(?!/)|:{{0,2}}=)"
PAGE_BREAK = (
    r"(?<![^\r\n\f])(?:[^\r\n;=]{0,90}\[Page [0-9]++\]"
    r"|(?:RFC [0-9]++|(?i:Internet[- ]Draft)) {2}[^\r\n=]{0,90} [0-9]{4})"
    r"(?=[ \t]*+(?:[\r\n\f]|\Z))"
)

_PARAGRAPH = re.compile(rf"[^\r\n]*+(?:(?:\r\n?|\n)[ \t]*+(?!{HEAD})[^\s;][^\r\n]*+)*+")
_NOT_WORDS = re.compile(r'"[^"\r\n]*+"|<[^<>]*+>|;[^\r\n]*+|%[bdxBDX][\w.-]++')
_SENTENCE = re.compile(
    r"[^\W\d][)\]]?[.,:?](?:\s|\Z)|\A(?:[A-Z]\.)?[0-9.]*[0-9]\.?\s++[A-Z]"
    r"|\A(?:Figure|Table) [0-9]++[:.]|\AAppendix [A-Z]\.|\Ao  |[0-9]\][.,](?:\s|\Z)"
)
_LINE_OF_PROSE = re.compile(r"(?<![^\r\n])[ \t]*+(?:[A-Za-z]++,? ){5,20}[A-Za-z]++[.:]")
_BARE_WORDS = re.compile(r"[\w\s()-]++")
_MOST_BARE_NAMES = 4


class RfcText:
    def __init__(self, text: str) -> None:
        self._text = text

    def end_of_prose(self, start: int, may_be_names: bool) -> int | None:
        """Where the paragraph at `start` ends, unless it is ABNF.

        `may_be_names`: it stands where it could go on with a rule, so a few bare words are names.
        """
        match = _PARAGRAPH.match(self._text, start)
        paragraph = match[0].rstrip() if match else ""
        is_prose = bool(_SENTENCE.search(_NOT_WORDS.sub(" ", paragraph).strip()))
        if not is_prose and (words := _BARE_WORDS.match(paragraph)) and self._has_prose:
            unknown = [word for word in re.findall(NAME, words[0]) if word not in self._names]
            is_bare = words[0] == paragraph
            is_prose = len(unknown) > _MOST_BARE_NAMES or (is_bare and not may_be_names)
        return start + len(paragraph) if is_prose else None

    @cached_property
    def _has_prose(self) -> bool:
        """Without it, a line of bare words is a rule that lacks its `=`."""
        return bool(_LINE_OF_PROSE.search(self._text) or re.search(PAGE_BREAK, self._text))

    @cached_property
    def _names(self) -> set[str]:
        return set(re.findall(rf"(?<![\w-])(?={HEAD}){NAME}", self._text))
