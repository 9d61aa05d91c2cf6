"""C and C++ as tokens, and what can be told from them without a parser."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

_TOKEN = re.compile(
    r"""(?P<gap>(?:\s++|//(?:\\\r?\n|[^\r\n])*+|/\*.*?\*/)*+)(?P<text>
    (?P<sigil>[$@])(?:<(?P<tag>(?:->|[^\n>])++)>)?(?P<name>\$|-?[0-9]++|[A-Za-z_]\w*+|\[[\w.-]++\])
    |R"(?P<fence>\w*+)\(.*?\)(?P=fence)"|"(?:[^"\\\r\n]|\\\r\n|\\.)*+"|'(?:[^'\\\r\n]|\\.)++'
    |\.?[0-9](?:[eEpP][-+]|[\w.]|'\w)*+|\w++
    |->|::|\+\+|--|&&|\|\||<<=?|>>=?|[-+*/%&|^!=<>]=|.|\Z)""",
    re.DOTALL | re.VERBOSE,
)


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


ASSIGNMENTS = word_set("= += -= *= /= %= &= |= ^= <<= >>=")
STEPS = frozenset(("++", "--"))
CONTROL = word_set(
    "if else for while do switch case default break continue goto return try catch throw"
)
TYPE_WORDS = word_set(
    "void char short int long float double signed unsigned bool const volatile struct union"
    " enum auto register static extern typedef size_t va_list"
)
OPERATOR_WORDS = frozenset(("sizeof", "new", "delete"))
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_TYPE = r"(?:\w+ (?:(?:::|[*&]|&&|<[^;=(){}]*>) )*)"
_DECLARATION = re.compile(
    rf"(?:^|(?<=[;{{}}] )|(?<=for \( ))(?!(?:{'|'.join(sorted(CONTROL | OPERATOR_WORDS))}) )"
    rf"(?=[A-Za-z_]){_TYPE}{{1,8}}(?:\( \* )?(?P<name>[A-Za-z_]\w*) (?=[=;,\[(){{:])"
)


class CToken(NamedTuple):
    gap: str
    """The white space and comments before it."""
    text: str
    sigil: str = ""
    """`$` or `@`, if the token is a reference."""
    tag: str = ""
    """The type that the reference spells out, as in `$<tag>1`."""
    name: str = ""
    """What follows the sigil and the tag: `$`, a number or a name."""
    target: int | None = None
    """Once it is resolved, the identity of what it refers to. None for the action's own result."""

    @property
    def is_word(self) -> bool:
        return self.text.isidentifier()

    def refers(self, sigil: str, target: int | None) -> bool:
        return self.sigil == sigil and self.target == target


Code = tuple[CToken, ...]
"""Whole code ends in a token with no text, which holds the last gap."""


@lru_cache(maxsize=4096)
def tokens_of(text: str) -> Code:
    """The code, with numbered references resolved to their numbers."""
    found = []
    for match in _TOKEN.finditer(text):
        gap, token, sigil, tag, name = match.group("gap", "text", "sigil", "tag", "name")
        if sigil:
            target = int(name[:9]) if name[-1].isdigit() and name[0] in "-0123456789" else None
            found.append(CToken(gap, token, sigil, tag or "", name.strip("[]"), target))
        else:
            found.append(CToken(gap, token))
        if not token:
            break
    return tuple(found)


def text_of(code: Code) -> str:
    return "".join(token.gap + token.text for token in code)


def words_of(code: Code) -> set[str]:
    return {token.text for token in code if token.is_word}


def text_at(code: Code, index: int) -> str:
    return code[index].text if 0 <= index < len(code) else ""


def is_blank(code: Code) -> bool:
    return not any(token.gap.strip() or token.text.strip(";") for token in code)


def partner(code: Code, index: int) -> int:
    """The index of the bracket that matches the one at `index`, or else of that end of the code."""
    step, depth = (1 if code[index].text in _OPENERS else -1), 0
    while 0 <= index < len(code):
        depth += (code[index].text in _OPENERS) - (code[index].text in _CLOSERS)
        if not depth:
            return index
        index += step
    return index - step


def outermost(code: Code) -> Iterator[int]:
    """The indexes of the tokens outside all brackets, and of the outermost closing brackets."""
    index = 0
    while index < len(code):
        if code[index].text in _OPENERS:
            index = partner(code, index)
        yield index
        index += 1


def enclosing(code: Code, index: int) -> Iterator[int]:
    """The indexes of the brackets that are open at `index`, innermost first."""
    while (index := index - 1) >= 0:
        if code[index].text in _CLOSERS:
            index = partner(code, index)
        elif code[index].text in _OPENERS:
            yield index


def statement_around(code: Code, index: int) -> range:
    """The outermost statement, up to its `;`. A block counts as ending one."""
    ends = [at for at in outermost(code) if code[at].text in (";", "}", "")]
    start = max((at + 1 for at in ends if at < index), default=0)
    return range(start, next((at for at in ends if at >= index), len(code)))


def declarations(code: Code) -> Iterator[int]:
    """The indexes of the names that the code declares."""
    outline = " ".join(t.text if t.text[-1:] not in "\"'" and not t.sigil else "0" for t in code)
    for match in _DECLARATION.finditer(outline + " "):
        yield (first := outline.count(" ", 0, match.start("name")))
        for index in (first + at for at in outermost(code[first:])):
            if code[index].text == ";":
                break
            if code[index].text == ",":
                yield from islice((at for at in range(index, len(code)) if code[at].is_word), 1)


def declared_in(code: Code) -> set[str]:
    return {code[index].text for index in declarations(code)}


def locals_of(code: Code) -> set[str]:
    """The declared names that nowhere in the code mean something from outside."""
    scopes: dict[str, list[range]] = {}
    for index in declarations(code):
        end = next((partner(code, at) for at in enclosing(code, index)), len(code))
        if text_at(code, end) == ")":
            # It is declared in the head of a `for`.
            is_block = text_at(code, end + 1) == "{"
            ends = (at for at in range(end, len(code)) if code[at].text == ";")
            end = partner(code, end + 1) if is_block else next(ends, end)
        scopes.setdefault(code[index].text, []).append(range(index, end))
    outside = {
        token.text
        for index, token in enumerate(code)
        if token.text in scopes
        and text_at(code, index - 1) not in (".", "->")
        and not any(index in scope for scope in scopes[token.text])
    }
    return scopes.keys() - outside


def is_unary(code: Code, index: int) -> bool:
    """Whether the operator may have no left operand. After `)` it may follow a cast."""
    before = code[index - 1] if index else CToken("", "(")
    if before.is_word:
        return before.text in CONTROL | OPERATOR_WORDS
    return not (before.sigil or before.text[-1].isalnum() or before.text[-1] in "]'\"")


def may_change(code: Code, index: int) -> bool:
    """Whether the variable at `index`, or a field of it, is assigned or has its address taken."""
    start, end = index - 1, index + 1
    while True:
        if text_at(code, end) == ".":
            end += 2
        elif (text_at(code, start), text_at(code, end)) == ("(", ")") and is_unary(code, start):
            start, end = start - 1, end + 1
        else:
            break
    before, after = text_at(code, start), text_at(code, end)
    if after in ASSIGNMENTS | STEPS or before in STEPS or after == "(":
        return True
    return before == "&" and is_unary(code, start) and after != "->"


def first_assignment(code: Code) -> range | None:
    """The statement `$$ = ...`, if it surely runs before anything else can touch `$$`."""
    mentions = [index for index, token in enumerate(code) if token.refers("$", None)]
    if not mentions:
        return None
    statement = statement_around(code, mentions[0])
    is_plain = statement.start == mentions[0] and text_at(code, mentions[0] + 1) == "="
    may_be_skipped = any(token.text in ("break", "goto", "#") for token in code[: statement.start])
    if not is_plain or may_be_skipped or any(at in statement for at in mentions[1:]):
        return None
    return statement


def assigned_value(code: Code) -> Code | None:
    """The expression, if the code is `$$ = expression;` and no more, not even a comment."""
    statement = first_assignment(code)
    if not statement or statement.start or not is_blank(code[statement.stop :]):
        return None
    value = code[2 : statement.stop]
    if any(token.gap.strip() or token.text in ("{", "#") for token in code):
        return None
    return value if value and not has_comma(value) else None


def has_comma(code: Code) -> bool:
    return any(code[index].text == "," for index in outermost(code))


def has_assignment(code: Code) -> bool:
    return any(token.text in ASSIGNMENTS or token.text in STEPS for token in code)


def leaves_early(code: Code) -> bool:
    """Whether a `break` or a `continue` belongs to no loop or switch of the code itself."""

    def is_caught(index: int) -> bool:
        for brace in enclosing(code, index):
            head = partner(code, brace - 1) - 1 if text_at(code, brace - 1) == ")" else brace - 1
            if text_at(code, head) in ("for", "while", "do", "switch"):
                return True
        return False

    return any(t.text in ("break", "continue") and not is_caught(at) for at, t in enumerate(code))


def has_label(code: Code) -> bool:
    return any(
        token.is_word
        and token.text not in ("default", "public", "private")
        and text_at(code, index + 1) == ":"
        and text_at(code, index - 1) in ("", ";", "{", "}")
        for index, token in enumerate(code)
    )
