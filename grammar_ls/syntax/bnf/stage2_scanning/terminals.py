"""The meaning of strings, character classes and regular expressions."""

import re
import warnings

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.escapes import Escapes, character, checked_range
from grammar_ls.syntax.expressions import CharacterSet, Literal, Pattern, Prose, Span

_NUMERIC = r"x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|u\{[0-9A-Fa-f]{1,6}\}|0(?!\d)"
_IN_STRING = Escapes("bnrtfv", _NUMERIC, "\\\"'", keeps_unknown=True)
_IN_CLASS = Escapes("nrtfv", _NUMERIC)
_HEX = r"#x[0-9A-Fa-f]{1,8}"
_SHORTHANDS = {
    "\\d": ((0x30, 0x39),),
    "\\s": ((0x09, 0x0D), (0x20, 0x20)),
    "\\w": ((0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)),
}
_POSIX = {
    "alpha": "a-zA-Z",
    "alnum": "a-zA-Z0-9",
    "blank": "\t ",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": "!-/:-@[-`{-~",
    "space": "\t-\r ",
    "upper": "A-Z",
    "xdigit": "0-9a-fA-F",
}
_QUOTED_MEMBER = r"""["'](.)["'](?: ?(?:--?|\.{2,3}|…) ?["'](.)["'])?"""
_QUOTED_MEMBERS = re.compile(rf"(?>[ ,|]*{_QUOTED_MEMBER})++ *")
_DOTS = re.compile(r"(?<=[01aA]) ?(?:\.{2,3}|…) ?(?=[79fFzZ](?!\d))")
_DOTTED_RANGES = re.compile(rf"(?:[ ,]?[01aA]{_DOTS.pattern}.)++_?")
_RANGE = re.compile(r"[a-z]-[a-z]|[aA-Z]-[A-Z]|\d-\d|[ !]-~|[^\x00-\x7f]-[^\x00-\x7f]")

BARE_ESCAPE = (
    r"\\(?:[dwsDWSnrt](?![a-z])|[.+*?()\[\]{}^$/-]|p\{\w{1,40}\})"
    r"|%x[0-9A-F]{2,6}(?:-[0-9A-F]{2,6})?\b"
)
"""A piece of a regular expression among a rule's symbols, such as `\\d`, or ABNF's `%x20-7E`."""


def bare_escape(escape: str, spelling: str, span: Span) -> CharacterSet | Literal | Prose:
    if escape[0] == "%":
        content = escape.replace("%", "#").replace("-", "-#x")
        return CharacterSet(class_ranges(content, span, has_escapes=False), spelling, span)
    if escape[1] == "p":
        return Prose(escape, spelling, span)
    if escape.lower() in _SHORTHANDS:
        return CharacterSet(class_ranges(escape, span, has_escapes=True), spelling, span)
    return Literal(_IN_CLASS.decoded(escape, span), spelling, span)


def string_text(spelling: str, span: Span, has_escapes: bool) -> str:
    content = spelling[1:-1]
    if len(content) == 2 and content == spelling[0] * 2:
        return content[0]
    return _IN_STRING.decoded(content, span) if has_escapes else content


def hex_character(spelling: str, span: Span) -> str:
    return character(int(spelling[2:], 16), span)


def is_surely_a_class(content: str) -> bool:
    """Text in `[ ]` is a class such as `[a-z]`, and no option such as `[sign]` or `[init-list]`."""
    if content.isalnum() and re.search("01234|12345|abcde|ABCDE", content):
        return True
    if _DOTTED_RANGES.fullmatch(content):
        return content[0].isalpha() or content in ("0..9", "0...9", "0…9")
    if (
        re.search(_HEX, content)
        or re.match(r"\^\S", content)
        or re.fullmatch(r" ?(?:\\\w ?)+", content)
    ):
        return not re.match(r" +\S+ ", content)
    if re.match(r"""\s*+(?:"[^"]++"|'[^']++')""", content) or content.count(
        " "
    ) > 1 + content.count("-"):
        return False
    rest, ranges = _RANGE.subn("", content)
    is_words = re.fullmatch(r"[a-z]{2,}(?:-[a-z]+)+|[a-z](?:-[a-z]{2,})+", content) and not (
        re.fullmatch(r"(?:[a-z]-[a-z])+", content)
    )
    has_words = re.search(r"[^\W\d]{4}|<\w", rest)
    return (ranges > 0 and not is_words and not has_words) or bool(re.search(r"\\\S", content))


def class_ranges(content: str, span: Span, has_escapes: bool) -> Ranges:
    if _DOTTED_RANGES.fullmatch(content):
        content = re.sub("[ ,]", "", _DOTS.sub("-", content))
    content = content.replace("a-Z", "a-zA-Z")
    for name, posix in _POSIX.items() if "[:" in content else ():
        content = content.replace(f"[:{name}:]", posix)
    is_negated = len(content) > 1 and content[0] == "^"
    one = rf"{_HEX}|\\(?:{_NUMERIC}|.)|." if has_escapes else rf"{_HEX}|."

    def decoded(piece: str) -> str:
        if len(piece) == 1:
            return piece
        return hex_character(piece, span) if piece[0] == "#" else _IN_CLASS.decoded(piece, span)

    members: list[tuple[int, int]] = []
    for first, last in re.findall(rf"(?s)({one})(?:-({one}))?", content[is_negated:]):
        if shorthand := _SHORTHANDS.get(first.lower()):
            members += shorthand if first.islower() else charsets.complement(shorthand)
            members += charsets.of_characters(f"-{decoded(last)}" if last else "")
        elif last and decoded(first) > decoded(last) and not (first + last).isalnum():
            members += charsets.of_characters(f"{decoded(first)}-{decoded(last)}")
        else:
            members.append(checked_range(decoded(first), decoded(last or first), span))
    ranges = charsets.normalized(members)
    return charsets.complement(ranges) if is_negated else ranges


def without_separators(content: str) -> str:
    """The members of `[a-z, A-Z]` or `[+|-]`, where a mark stands between each two."""
    members = re.split(r" ?[,|] ?| ", content.strip())
    ranges = sum(len(member) == 3 and member[1] == "-" for member in members)
    singles = [member for member in members if len(member) == 1]
    is_listed = ranges > 1 or (len(members) > 1 and content.count("|") == len(members) - 1)
    if not is_listed or ranges + len(singles) < len(members) or "\\" in content:
        return content
    return "".join(sorted(members, key=lambda member: (member == "-", member == "^")))


def quoted_ranges(content: str) -> Ranges:
    """The members of `["a"-"z", "_"]` or `['a'..'z' | '_']`. Empty for anything else."""
    if not _QUOTED_MEMBERS.fullmatch(content):
        return ()
    members = re.findall(_QUOTED_MEMBER, content)
    if not any(last for _, last in members):
        return ()
    return charsets.normalized((ord(first), ord(last or first)) for first, last in members)


def negated_strings(content: str) -> Ranges:
    """The members of `[^ '"' '#']`. Empty for anything else."""
    if not (content.startswith("^ ") and _QUOTED_MEMBERS.fullmatch(content, 1)):
        return ()
    members = re.findall(_QUOTED_MEMBER, content)
    return charsets.complement(charsets.normalized((ord(a), ord(b or a)) for a, b in members))


def regular_expression(regex: str, spelling: str, span: Span) -> Pattern | Prose:
    """A pattern, or an opaque terminal if Python cannot compile the regular expression."""
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(regex)
    except re.error, RecursionError, OverflowError:
        return Prose(regex, spelling, span)
    return Pattern(regex, spelling, span)
