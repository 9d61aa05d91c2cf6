"""Which parser generator's notation a text is in, if any.

A file name is believed unless the content speaks against it. With no such name, a text is claimed
only on marks that the BNF family does not have.
"""

from __future__ import annotations

import re
from collections import Counter
from pathlib import PurePath

from grammar_ls.syntax.tree import Notation, ReadOptions

_ARROWS = {
    Notation.YACC: ":",
    Notation.ANTLR: ":",
    Notation.LARK: ":",
    Notation.PGEN: ":",
    Notation.ABNF: "=",
    Notation.GBNF: "::=",
}
DIALECTS = frozenset(_ARROWS)

_BY_SUFFIX = {
    **dict.fromkeys((".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc", ".bison"), Notation.YACC),
    **dict.fromkeys((".jison", ".mly"), Notation.YACC),
    ".g4": Notation.ANTLR,
    ".lark": Notation.LARK,
    ".pgen": Notation.PGEN,
    ".abnf": Notation.ABNF,
    ".gbnf": Notation.GBNF,
}
_SAMPLE = 60_000
"""Characters that are looked at, except for yacc's `%%`, which may follow a long prologue."""

_HEAD = re.compile(
    r"^[ \t]*+(?:(?P<bracketed><[^<>\n]++>)|[?!]{0,2}\w[\w.'-]*?(?:\{[\w, ]*+\}[.\d]*+)?)"
    r"[ \t]*+(?:\n[ \t]*+)?(?P<arrow>::=|:=|->|→|=>|=|:)",
    re.MULTILINE,
)
_YACC_SECTION = re.compile(r"%%[ \t]*+(?:[\r\n]|/[*/]|\Z)")
_YACC_HEAD = re.compile(r"[\w\]>)/]\s*+:(?![:=])")
_YACC_DECLARATION = re.compile(r"^[ \t]*%(?:token|left|right|nonassoc|union|start)\b", re.MULTILINE)
_OTHER_ARROW = re.compile(r"::=|->|→")
_YACC_RULE_PART = re.compile(r"\s%prec\s++[\w'\"]|\{\s*+\$\$\s*+=|[:|]\s*+%empty\b")
_ANTLR_RULE_PART = re.compile(
    r"^fragment\s++[A-Z]\w*+\s*+:|->[ \t]*+(?:skip|channel[ \t]*+\(\w++\))\s*+;", re.MULTILINE
)
_ANTLR_HEADER = re.compile(
    r"(?:\s|//[^\n]*+|/\*.*?\*/)*+(?:(?:lexer|parser)\s+)?grammar\s+\w+\s*;", re.DOTALL
)
_ABNF_MARKS = r"""(?mx)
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
_QUOTED = r""" "(?:\\.|[^"\\\n])*+"? | '(?:\\.|[^'\\\n])*+'? """


def detect(text: str, options: ReadOptions) -> Notation | None:
    """None for BNF, EBNF and textbook grammars."""
    if options.notation is not None:
        return options.notation if options.notation in DIALECTS else None
    named = _named(options)
    if named in (None, Notation.YACC) and _has_yacc_sections(text):
        return Notation.YACC
    sample = text[:_SAMPLE].removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if _ANTLR_HEADER.match(sample):
        return Notation.ANTLR
    if len(text) > _SAMPLE:
        sample = sample[: sample.rfind("\n") + 1]
    heads = Counter(
        "other" if head["bracketed"] else head["arrow"] for head in _HEAD.finditer(sample)
    )
    if named and (not heads or 4 * heads[_ARROWS[named]] >= heads.total()):
        return Notation.YACC if _is_misnamed_yacc(named, text) else named
    return _by_content(sample, heads.most_common(1)[0][0]) if heads else None


def _named(options: ReadOptions) -> Notation | None:
    by_language = next((n for n in DIALECTS if n == options.language_id), None)
    return by_language or _BY_SUFFIX.get(PurePath(options.file_name).suffix.lower())


def _has_yacc_sections(text: str) -> bool:
    for mark in _YACC_SECTION.finditer(text):
        before = text[max(0, mark.start() - 80) : mark.start()].rstrip(" \t\ufeff")
        if not before or before[-1] in "\r\n":
            if not (head := _YACC_HEAD.search(text, mark.end())):
                return not _OTHER_ARROW.search(text, mark.end())
            earlier = _OTHER_ARROW.search(text, mark.end(), head.start())
            return not (earlier and earlier[0] == "::=") or bool(_YACC_DECLARATION.search(text))
    return False


def _is_misnamed_yacc(named: Notation, text: str) -> bool:
    return _ARROWS[named] == ":" and _has_yacc_sections(text)


def _by_content(text: str, arrow: str) -> Notation | None:
    if arrow == "=" and _is_abnf(text):
        return Notation.ABNF
    if arrow == "::=" and _is_gbnf(text):
        return Notation.GBNF
    if arrow in (":=", "::=") and _is_abnf_but_for_its_arrow(text):
        return Notation.ABNF
    if arrow == ":":
        if _is_lark(text):
            return Notation.LARK
        if _YACC_DECLARATION.search(text):
            return Notation.YACC
        if ";" in text and _YACC_RULE_PART.search(text):
            return Notation.YACC
        if _ANTLR_RULE_PART.search(text):
            return Notation.ANTLR
        if _is_pgen(text):
            return Notation.PGEN
    return None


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
    """As in the RFCs on MIME. Only `/` for a bar, with repetition in front, gives it away."""
    marks = _abnf_marks(re.sub(r"::?=", "=", text))
    has_abnf_operators = marks["repeat"] and marks["slash"] and marks["string"]
    return bool(has_abnf_operators) and not (marks["bar"] or marks["against"])


def _abnf_marks(text: str) -> Counter[str | None]:
    return Counter(mark.lastgroup for mark in re.finditer(_ABNF_MARKS, text))


def _is_gbnf(text: str) -> bool:
    if not re.search(r"(?m)^[ \t]*+root[ \t]*+::=", text):
        return False
    pieces = re.compile(r'"(?:\\.|[^"\\\n])*+"?|\[(?:\\.|[^\]\\\n])*+\]?|#(?!x[0-9A-F])[^\n]*+')
    rest = re.sub(r"::=|\{[\d, ]++\}|< >", "", pieces.sub(" ", text))
    classes = [piece for piece in pieces.findall(text) if piece[0] == "["]
    if re.search(r"[^\w\s()|*+?.-]|\s-\s", rest) or any("#x" in piece for piece in classes):
        return False
    return any(re.match(r"\[\^|.*(?:\\|a-z|A-Z|\d-9)", piece) for piece in classes)


def _is_lark(text: str) -> bool:
    return bool(
        re.search(
            r"""(?mx) ^[ \t]*+ (?: %(?:import|ignore|declare|override|extend)[ \t]
            | [?!]{1,2}[a-z_]\w*+(?:\.\d++)?[ \t]*+:
            | _?[A-Z]\w*+(?:\.\d++)?[ \t]*+:[ \t]*+/[^/*\s][^\n]*/[imslux]*+[ \t]*+$ )""",
            text,
        )
        or (re.search(r"(?m)^start:", text) and re.search(r"(?m)[ \t]->[ \t]*+[a-z_]\w*+$", text))
    )


def _is_pgen(text: str) -> bool:
    """Every line outside brackets is `name: ...`, with pgen's operators and quotes alone."""
    plain = re.sub(rf"(?x) (?=['\"\#]) (?: {_QUOTED} | \#[^\n]*+ )", _as_pgen_word, text)
    if "'" not in text or not re.search(r"[\[*+]", plain):
        return False
    depth = rules = strays = 0
    for line in filter(str.strip, plain.split("\n")):
        head = re.match(r"(?:[a-z_]|[A-Z][a-z])\w*+:", line)
        rules += bool(head)
        body = line[head.end() :] if head else line
        strays += bool(not (head or depth > 0) or re.search(r"[^\w\s()\[\]|*+]", body))
        depth = (0 if head else depth) + sum(map(body.count, "([")) - sum(map(body.count, ")]"))
    return 20 * strays < rules and bool(re.search(r"\b[A-Z]{2,}\b", plain))


def _as_pgen_word(match: re.Match[str]) -> str:
    return "" if match[0][0] == "#" else " x "
