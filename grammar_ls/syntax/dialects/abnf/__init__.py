"""ABNF, the notation of RFCs, as RFC 5234 and 7405 define it."""

import re
from collections import Counter

_MARKS = r"""(?mx)
      (?P<string> "[^"\n]*+" ) | '[^'\n]*+' | <[^<>\n]*+> | //[^\n]*+ | ^[ \t]*+\#[ \t][^\n]*+
    | (?P<head> ^[ \t]*+[\w-]++(?=[ \t]*+=) )
    | (?P<repeat> (?<=[ \t(\[=])\d*+[*\#]\d*+(?=[\w("%]) | (?<=[ \t(\[=])\d++\*\d*+(?=<) )
    | (?P<sure> %[xdb][0-9A-Fa-f] | %[si](?=") | =/(?![*/])
        | \b(?:ALPHA|DIGIT|CRLF|DQUOTE|HEXDIG|WSP|VCHAR)\b(?![ \t]*+[,;.|}]) )
    | (?P<terminator> ;[ \t]*+$ | (?<=[ \t"\]}])\.[ \t]*+$ ) | ;[^\n]*+
    | (?P<against> \(\*(?=[\s*]) | /\* | [{}+] | ,(?=[ \t]*+["'(\[]) )
    | (?P<slash> / )
    | (?P<bar> \| )
"""


def recognizes(text: str, arrow: str) -> bool:
    if arrow in (":=", "::="):
        return _is_abnf_but_for_its_arrow(text)
    return arrow == "=" and _is_abnf(text)


def _is_abnf(text: str) -> bool:
    marks = _abnf_marks(text)
    sure = marks["sure"] + marks["repeat"]
    if sure > 2 and marks["slash"] > marks["bar"] and re.search(r"\[Page [0-9]++\]", text):
        # The prose on an RFC's pages is full of other notations' marks.
        return True
    if 2 * marks["terminator"] > marks["head"] and sure < max(2, marks["head"] // 4):
        return False
    if marks["bar"] > marks["slash"]:
        # RFC 2616 and its like write `|`, but repeat in front as ABNF does.
        return marks["repeat"] > max(1, marks["against"])
    return bool(sure or marks["string"]) and sure + marks["slash"] > 2 * marks["against"]


def _is_abnf_but_for_its_arrow(text: str) -> bool:
    """Whether `/` for a bar and repetition in front give ABNF away, as in the RFCs on MIME."""
    marks = _abnf_marks(re.sub(r"::?=", "=", text))
    has_abnf_operators = marks["repeat"] and marks["slash"] and marks["string"]
    return bool(has_abnf_operators) and not (marks["bar"] or marks["against"])


def _abnf_marks(text: str) -> Counter[str | None]:
    return Counter(mark.lastgroup for mark in re.finditer(_MARKS, text))
