"""Working copies of the text. They keep its length, so an offset in one is an offset in all."""

import re
from collections.abc import Iterable

from grammar_ls.base.lookalikes import with_plain_marks
from grammar_ls.syntax.expressions import Span

_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,20}+m")
_NOT_LINE_END = re.compile(r"[^\n]+")
_IN_BARS = re.compile(r"""\|(?<![^\s(\[]\|)(\|\||[^\s|"]{1,30}+)\|(?![^\s)\]?*+])""")
_EMPTY_IF_BARS = re.compile(r"(?:::?=|->|→|\s\|) ++\|[^\s|]{1,30}+\|\s")
_IN_GUILLEMETS = re.compile(r"""«(?<!["']«)(?!<\w)([^\s«»"]{1,30}+)»""")
_IN_SQUARES = re.compile(r"\[ ([^\s<>|]{1,60}+) \]")
_SQUARE_HEAD = re.compile(rf"\n{_IN_SQUARES.pattern} -?> \[ ")
_GUILLEMETS_AS_HEAD = re.compile(r"(?m)^\s?«.{1,80}?» *+(?:::?=|[-=]?>|[=→])")


def normalize(text: str) -> str:
    """The text with LF for line ends, ASCII for look-alike marks, and no colour codes."""
    text = text.replace("\r\n", " \n").replace("\r", "\n")
    text = _COLOUR_CODE.sub(_spaces, text)
    return with_plain_marks(text)


def with_usual_quotes(text: str) -> str:
    """The text with `"if"` for `«if»`, and for `|if|` where bars would leave empty alternatives."""
    if len(set(_IN_GUILLEMETS.findall(text))) > 1 and not _GUILLEMETS_AS_HEAD.search(text):
        text = _IN_GUILLEMETS.sub(r'"\1"', text)
    if _IN_BARS.search(text) and len(_EMPTY_IF_BARS.findall(text)) > 1:
        text = _IN_BARS.sub(r'"\1"', text)
    if len(_SQUARE_HEAD.findall(text)) > 1:  # Every symbol is written like `[ S ]`.
        text = _IN_SQUARES.sub(r"< \1 >", text)
    return text


def blanked(text: str, spans: Iterable[Span]) -> str:
    """The text with spaces in place of the spans, whose line ends stay."""
    pieces = []
    at = 0
    for start, end in sorted(spans):
        if end > at:
            start = max(start, at)
            pieces += [text[at:start], _NOT_LINE_END.sub(_spaces, text[start:end])]
            at = end
    return "".join([*pieces, text[at:]])


def _spaces(match: re.Match[str]) -> str:
    return " " * len(match[0])


def line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return len(text) if end < 0 else end


def trimmed(text: str, start: int, end: int) -> Span:
    """The span without the white space at its ends."""
    content = text[start:end].rstrip()
    return start + len(content) - len(content.lstrip()), start + len(content)
