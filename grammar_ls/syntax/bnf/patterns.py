"""Regular expressions that several stages share. They are meant for normalized text."""

import re

from grammar_ls.syntax.expressions import Span

ARROW = (
    r"::?=+>|(?:::==|::-|(?<=[\s>]):==|:==(?! ++\|))(?=\s)"
    r"|: ?: ?=|∷=|[⩴≔]|[-—–─]{1,4}>|={1,3}>|→|- >"
)
"""A strong arrow, which is seldom anything else after a name at the start of a line."""
WEAK_ARROW = r":=|:-(?=\s)|::|<-|←|=|:"
"""An arrow that is just as likely a terminal, or a part of a sentence."""

NAME = r"[$@%&]?\w++(?:[-.]\w++)*+['*+^~`]*+"
ANGLE_NAME = r"<[^<>\n|]{1,120}+>'*+"
LABEL = (
    r"(?:\[ ?\w[\w.]{0,7} ?\]|\(\w?\d{1,4}\w?\)|[①-⒛]|[-*•·$](?=\s)"
    r"|\d{1,4}(?:\.\d{1,3})*+(?:[a-z]?[.)、:]|(?=[\s<])))"
)
"""A rule's number, or a bullet."""

PREPROCESSOR_WORD = r"(?:include|define|undef|if|ifn?def|else|elif|endif|pragma)\b"

ANGLE = re.compile(ANGLE_NAME)
WORD = re.compile(r"\w++(?:-\w++)*+'*+")
CHINESE = re.compile(r"[\u3040-\u9fff]")
ELLIPSIS = re.compile(r"\.{0,6}…[.…]*+|\.{2,}|\. \. \.")
CLASS_LIKE = r"""\[(?!"[^"\s]{0,40}+"|'[^'\s]{0,40}+')(?:[^\s\[\]]{121,}+|[^\s\]]{1,120}+)\]"""

REGEX_STRING = r"""(?<![^\s(\[{|=])[r#](?:"(?:\\.|[^"\\\n]){1,500}+"|'(?:\\.|[^'\\\n]){1,500}+')"""

_QUOTE_IN_QUOTES = (
    r"""\"{4}(?!")|(?<![\w'])'{4}(?!')|\"{3}(?![^\s|,;.)\]}*+?])"""
    r"""|(?<![\w'])'{3}(?![^\s|,;.)\]}*+?])"""
)
_NOT_A_PRIME = r"(?:(?<![\w'])|(?='[^\w\s']{1,3}'))"


def _string_pattern(has_escapes: bool) -> str:
    inside = r"(?:[^{0}\\\n]|\\.)*+" if has_escapes else r"[^{0}\n]*+"
    double, single = inside.format('"'), inside.format("'")
    unescaped = r"(?<!\\)" * has_escapes
    # The lookahead spares most places the slow alternatives.
    return f"(?=[\"']){unescaped}(?:{_QUOTE_IN_QUOTES}|\"{double}\"|{_NOT_A_PRIME}'{single}')"


STRING = {has_escapes: re.compile(_string_pattern(has_escapes)) for has_escapes in (False, True)}

_BACKSLASH_QUOTE = re.compile(r"""\\["']""")
_USUAL_ESCAPE = re.compile(r"\\(?:[\\nrt\"']|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4})")
_CLASS = re.compile(CLASS_LIKE)
_NAME_OR_STRING = re.compile(rf"{STRING[False].pattern}|\[.*?\]|\^\w+|(?P<name>[^\W\d][\w.-]*+)")


def detect_escapes(code: str) -> bool:
    """Whether a backslash escapes, as in `"\\""`, or is a character, as in `"\\"`."""
    if "\\" not in code:
        return False
    lines = [_CLASS.sub(" ", line) for line in code.split("\n") if _BACKSLASH_QUOTE.search(line)]
    raw, escaped = (sum(stray_quotes(line, way) for line in lines) for way in (False, True))
    if raw != escaped:
        return escaped < raw
    if any(re.search(r"""(?<![^\s(\[{|=])(["'])\\\1(?![^\s|,;)\]}])""", line) for line in lines):
        return False
    return bool(_USUAL_ESCAPE.search(code)) and "#x" not in code


def stray_quotes(line: str, has_escapes: bool) -> int:
    return len(re.findall(r"""\\|"|(?<![\w'])'""", STRING[has_escapes].sub(" ", line)))


def name_spans(code: str, start: int, end: int) -> list[Span]:
    """Where the names are in a declaration such as `%token NUM '+' ID`."""
    return [match.span() for match in _NAME_OR_STRING.finditer(code, start, end) if match["name"]]
