"""Where a book means something else by a regular expression than Python does."""

import re
from collections.abc import Iterator

from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.regular.expressions.patterns import as_read
from grammar_ls.regular.expressions.typeset import with_plain_operators

_NOT_PLAIN = re.compile(r"\\.|\[\^?+\]?+(?:\\.|[^\]])*+\]", re.DOTALL)
_PLUS_AS_UNION = re.compile(r"\([^()|]*[^()|]\+[^()|?]+\)")
_DOTS = r"(?:\.{3,}|[…⋯]+|···)"
_RANGE = re.compile(rf"(?<![^(| ])(\w) *\|? *{_DOTS} *\|? *(\w)(?![^)| ])")
_ELLIPSIS = re.compile(rf"\| *{_DOTS}|{_DOTS} *\||[…⋯]")


def expression_notes(regex: str) -> Iterator[str]:
    read = as_read(regex)
    if changed := {old: new for old, new in zip(regex, read, strict=True) if old != new}:
        yield (
            f"The expression was read as {quoted(read)}. To mean {quoted_list(list(changed), 'or')}"
            " itself, put a backslash before it."
        )
    elif (plain := with_plain_operators(regex)) != regex:
        yield f"Its marks were read as characters, since {quoted(plain)} is no regular expression."
    bare = _NOT_PLAIN.sub("\0", read)
    if _ELLIPSIS.search(bare):
        yield _ellipsis_note(bare)
    if " " in bare:
        yield "A space in an expression stands for a space."
    if _PLUS_AS_UNION.search(bare) and "|" not in bare:
        yield "In an expression, `+` means one or more. For a choice, write `|`."


def _ellipsis_note(regex: str) -> str:
    meaning = "each `.` stands for any character" if "..." in regex else "`…` is just a character"
    ranges = [_as_class(match) for match in _RANGE.finditer(regex)]
    if found := "".join(filter(None, ranges)):
        return f"In an expression, {meaning}. For a range, write `[{found}]`."
    return f"In an expression, {meaning}. Write a range as a class, such as `[a-z]`."


def _as_class(match: re.Match[str]) -> str:
    """`a-z` for `a|b|...|y|z`."""
    first, last = ord(match[1]), ord(match[2])
    options = set(re.split(r"[ |]+", match.string[: match.start()].rpartition("(")[2]))
    options.update(re.split(r"[ |]+", match.string[match.end() :].partition(")")[0]))
    while chr(first - 1) in options:
        first -= 1
    while chr(last + 1) in options:
        last += 1
    return f"{chr(first)}-{chr(last)}" if first < last else ""
