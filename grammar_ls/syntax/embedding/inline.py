"""Markdown's and HTML's marks inside a line, as plain text."""

import html
import re
from collections.abc import Iterator

from grammar_ls.syntax.embedding import latex
from grammar_ls.syntax.embedding.blocks import Atom, Face, as_terminal, plain_text
from grammar_ls.syntax.expressions import Span

_ENTITY = r"&(?:[A-Za-z]{2,12}|#\d{1,6}|#[xX][0-9A-Fa-f]{1,5});"
_ESCAPE = r"\\[!-/:-@\[-`{-~]"
# `<b>` alone may be a rule's name, so only a tag that is closed again is markup.
_ELEMENT = (
    r"<(?P<tag>b|i|em|strong|code|tt|kbd|samp|var|u|ins|mark|font|span|a)"
    r"(?: [^<>]*=[^<>]*)?>(?P<inner>.*?)</(?P=tag)>"
)
_HTML = (
    r"(?P<blank>(?:&(?:nbsp|emsp|ensp|thinsp);)++|</?br ?/?>|\u200b++"
    r"|<t[rd]>(?=.*</t[rd]>)|</t[rd]>|<a (?:name|id)=[^<>]++>(?:</a>|(?<=/>)))"
    r"|(?P<postfix><su[bp]>[_*]?(?:opt|\\?[?*+]|&ast;)[_*]?</su[bp]>|~opt~|_\?_)"
    r"|<<(?P<twice>[^\W\d][\w-]*+)>>"
    r"|(?:&lt;|\\?<)(?P<angle>[^\W\d](?:[\w '*-]|\\_){0,80}+)(?:&gt;|\\?>)(?!.*</(?P=angle)>)"
    rf"|{_ELEMENT}|(?P<base>\w++)<sub>(?!opt<)(?P<index>\w+)</sub>"
)
_EMPHASIS = (
    r"(?P<aside>(?<=\s)(?P<mark>[*_])(?:\(\w[^|()]*+\)|// [^|]*?)(?P=mark)(?=\s*+(?:$|<br|\\$))"
    r"|(?<=\s)==[^=\s][^=|]*+==(?=\s*+$)|~~[^~\s][^~]*+~~(?:\s*+\|)?)"
    r"|(?<![\w*])(?P<stars>\*\*\*(?=\w)|\*\*|__(?=[^\W_]\w*?__))(?P<bold>\S|\S.*?\S)(?P=stars)(?!\*)"
    r"|(?<![^\s(\[{|;>])(?P<star>[*_])"
    r"(?P<italic>[^\W_](?:(?:[\w '-]|\\_)*?[\w'])?|(?:\\?<|&lt;)[\w -]++(?:\\?>|&gt;)|`[^`]++`)"
    r"(?P=star)(?![^\W_])"
    r"|(?P<ticks>`++)(?P<code>.+?)(?P=ticks)"
    r"|\[(?P<link>[^\[\]]+)\]\((?:#|https?:|[\w./-]+\.md)[^()\s]*\)"
    r"|\$(?P<formula>(?=[^$]*\\[A-Za-z])[^$]+|[^$\s]{1,30})\$"
)
_QUOTED = (
    r"""(?P<quoted>"\\""(?!\S)|\[\^"\]|"""
    r""""(?! <b>| \*\w)[^"]{1,80}"|(?:(?<![\w'])|(?='<\w+>))'[^']{1,80}')"""
)
_SET_OFF = re.compile(rf"{_ELEMENT}|\*\*(?P<bold>[^*]+)\*\*")
_IN_HTML = re.compile(rf"{_HTML}|{_QUOTED}|(?:[^\s\w<&|]*+(?:{_ENTITY}))++[^\s\w<&|]*+")
_IN_MARKDOWN = re.compile(
    rf"{_HTML}|{_EMPHASIS}|{_QUOTED}|\w++(?:\\_\w*+)++|\\\|(?!\\?\|)"
    rf"|(?:[-=:<>!|]*+(?:{_ENTITY}|{_ESCAPE}))++[-=:>]*+"
)
_SIGN = re.compile(rf"{_ENTITY}|{_ESCAPE}")


def atoms(text: str, span: Span, is_html: bool) -> Iterator[Atom]:
    for found in (_IN_HTML if is_html else _IN_MARKDOWN).finditer(text, *span):
        plain = _plain(found, is_html)
        if plain != found[0] and len(plain) <= len(found[0]):
            yield Atom(found.span(), plain, _face(found))


def _face(found: re.Match[str]) -> Face:
    parts = found.groupdict()
    if parts.get("aside"):
        return Face.ASIDE
    if parts.get("code") or parts["tag"] in ("code", "tt", "kbd"):
        return Face.CODE
    return Face.BOLD if parts.get("bold") or parts["tag"] in ("b", "strong") else Face.PLAIN


def _plain(found: re.Match[str], is_html: bool) -> str:
    parts = found.groupdict()
    if parts["blank"] or parts.get("aside"):
        return ""
    if parts["postfix"]:
        return "?" if "opt" in parts["postfix"] else re.sub(r"[^?*+]", "", _signs(found[0]))[-1]
    if name := _signs(parts["angle"] or parts["twice"] or ""):
        return f"<{name.strip('*')}>" if name[-1] == "*" else f"<{name}>"
    if parts["base"]:
        return f"{parts['base']}_{parts['index']}"
    if parts["quoted"]:
        inside = _SET_OFF.fullmatch(found[0][1:-1])
        string = found[0][0] + (inside["inner"] or inside["bold"]) + found[0][-1] if inside else ""
        # A backslash before a quote or a letter is more often the grammar's own than Markdown's.
        escape = _ENTITY if is_html else rf"{_ENTITY}|(?<!\\)\\[][*_<>|`=#~$(){{}}+!.-]"
        return re.sub(escape, _sign, string or found[0])
    if formula := parts.get("formula"):
        return plain_text(formula, latex.atoms(formula, (0, len(formula))))
    if code := parts.get("code"):
        return as_terminal(code.strip())
    inner = parts["inner"] or parts.get("bold") or parts.get("italic") or parts.get("link")
    if inner is None:
        return _signs(found[0])
    return as_terminal(plain_text(inner, atoms(inner, (0, len(inner)), is_html)))


def _signs(text: str) -> str:
    return _SIGN.sub(_sign, text)


def _sign(found: re.Match[str]) -> str:
    sign = found[0][1] if found[0][0] == "\\" else html.unescape(found[0])
    return " " if sign.isspace() else sign
