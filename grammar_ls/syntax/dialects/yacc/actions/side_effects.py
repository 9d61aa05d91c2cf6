"""What code may do beyond computing its own value, so that it is known what may change places.

The answer errs towards `WRITES`: a function counts as harmless only if the file defines it so, or
if it is one of the standard library's.
"""

import re
from collections.abc import Collection, Iterator
from enum import IntEnum
from typing import NamedTuple

from grammar_ls.syntax.dialects.yacc.actions.c_code import (
    ASSIGNMENTS,
    CONTROL,
    STEPS,
    TYPE_WORDS,
    Code,
    first_assignment,
    is_unary,
    locals_of,
    may_change,
    outermost,
    partner,
    statement_around,
    text_at,
    tokens_of,
    word_set,
    words_of,
)

_MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)(\([^()]*\))?((?:\\\r?\n|[^\r\n])*)", re.M)
_DIRECTIVE = re.compile(r"^[ \t]*#(?:\\\r?\n|[^\r\n])*", re.MULTILINE)
_ALLOCATORS = word_set("malloc calloc strdup strndup")
_READERS = _ALLOCATORS | word_set(
    "strlen strcmp strncmp strcasecmp strchr strrchr strstr memcmp atoi atol atof abs labs fabs"
    " pow sqrt toupper tolower va_start va_arg va_end std::string std::to_string std::move"
)
_FILLERS = word_set("strcpy strncpy strcat strncat memcpy memset sprintf snprintf")
"""They write only through their first argument."""
_CONSTANTS = frozenset(("true", "false", "nullptr", "sizeof"))
_ESCAPES = word_set("static goto throw new delete asm # YYABORT YYACCEPT YYERROR YYNOMEM")
_DEEPEST_CALL = 20


class SideEffect(IntEnum):
    NONE = 0
    """It depends on the values of its symbols alone."""
    READS = 1
    """It reads variables or memory, and writes only to what it has allocated."""
    WRITES = 2

    def commutes_with(self, other: SideEffect) -> bool:
        return not (self and other and SideEffect.WRITES in (self, other))


class _Definition(NamedTuple):
    parameters: set[str]
    body: Code


class Definitions:
    """The functions and macros in the code around a file's rules."""

    def __init__(self, blocks: list[str], actions: list[str]) -> None:
        self.macros: dict[str, list[_Definition]] = {}
        self.result_types: dict[str, str] = {}
        """Of the functions that are declared, without white space. Empty if overloads differ."""
        self._functions: dict[str, list[_Definition]] = {}
        self._effects: dict[str, SideEffect] = {}
        self._texts = [*blocks, *actions]
        self._constants: dict[str, bool] = {}
        self._depth = 0
        for block in blocks:
            for name, parameters, body in _MACRO.findall(block):
                macro = _Definition(words_of(tokens_of(parameters)), tokens_of(body))
                self.macros.setdefault(name, []).append(macro)
            self._read_functions(tokens_of(_DIRECTIVE.sub("", block)))

    def _read_functions(self, code: Code) -> None:
        start = 0
        for index in outermost(code):
            after = text_at(code, index + 1)
            if code[index].text in (";", "}"):
                start = index + 1
            elif code[index].text == ")" and after in ("{", ";"):
                opener = partner(code, index)
                name, head = text_at(code, opener - 1), code[start : opener - 1]
                result = "".join(
                    t.text for t in head if t.text not in ("static", "extern", "inline")
                )
                self.result_types[name] = result * (self.result_types.get(name, result) == result)
                if after == "{":
                    body = (*code[index + 2 : partner(code, index + 1)], *tokens_of(""))
                    # A C++ reference is the caller's variable.
                    copied = (at for at in range(opener, index) if code[at - 1].text != "&")
                    function = _Definition(
                        {code[at].text for at in copied if code[at].is_word}, body
                    )
                    self._functions.setdefault(name, []).append(function)

    def is_function(self, name: str) -> bool:
        """Whether the name is known to be no macro, which might evaluate an argument twice."""
        known = name in self.result_types or name in _READERS | _FILLERS or name.endswith("printf")
        return known and name not in self.macros

    def words_behind(self, code: Code) -> set[str]:
        """The code's words, and those of the macros that it uses."""
        words, pending = set[str](), list(words_of(code))
        while pending:
            if (word := pending.pop()) not in words:
                words.add(word)
                pending += [w for macro in self.macros.get(word, ()) for w in words_of(macro.body)]
        return words

    def effect(self, code: Code) -> SideEffect:
        """That of an action."""
        return SideEffect.WRITES if "return" in words_of(code) else self._effect(code, ())

    def _effect(self, code: Code, parameters: Collection[str]) -> SideEffect:
        worst = SideEffect.NONE
        for effect in self._effects_in(code, parameters):
            if (worst := max(worst, effect)) is SideEffect.WRITES:
                break
        return worst

    def _effects_in(self, code: Code, parameters: Collection[str]) -> Iterator[SideEffect]:
        declared = locals_of(code)
        own = {*declared, *parameters}
        if any(t.text == "&" and text_at(code, at + 1) in own for at, t in enumerate(code)):
            # It may be a C++ reference, which is another name for something else.
            own = declared = set()
        for index, token in enumerate(code):
            text, before, after = token.text, text_at(code, index - 1), text_at(code, index + 1)
            if (
                text in _ESCAPES
                or (text == "(" and before in (">", "]"))
                or (
                    text == "(" and index and (code[index - 1].sigil or _calls_pointer(code, index))
                )
            ):
                yield SideEffect.WRITES
            elif text in ASSIGNMENTS or text in STEPS:
                if not _writes_own(code, index, own, declared):
                    yield SideEffect.WRITES
            elif text in ("<<", ">>"):
                statement = statement_around(code, index)
                if all(code[at].text != "=" for at in range(statement.start, index)):
                    yield SideEffect.WRITES
            elif text in ("->", "[") or (text == "*" and is_unary(code, index)):
                yield SideEffect.READS
            elif not token.is_word or text in CONTROL | TYPE_WORDS | _CONSTANTS or after == "::":
                continue
            elif after == "(":
                yield self._call(code, index, declared)
            elif before in ("", ";", "{", "}", ")", "else") and after == ";":
                # A statement of one word is a macro.
                yield SideEffect.WRITES
            elif text in self.macros:
                yield self._named(text)
            elif before not in (".", "->") and text not in own and not self._is_constant(text):
                yield SideEffect.READS

    def _call(self, code: Code, index: int, declared: set[str]) -> SideEffect:
        name, before = code[index].text, text_at(code, index - 1)
        if before in (".", "->"):
            return SideEffect.READS if name in ("c_str", "size", "empty") else SideEffect.WRITES
        if before == "::":
            name = f"{text_at(code, index - 2)}::{name}"
        if name in self.macros or name in self._functions:
            return self._named(name)
        if name in _FILLERS:
            while text_at(code, index) in _FILLERS:
                index += 2
            path = [text_at(code, index + step) for step in (1, 2)]
            if path[0] in (",", "+") and _is_fresh(code, text_at(code, index), declared):
                return SideEffect.READS
        return SideEffect.READS if name in _READERS else SideEffect.WRITES

    def _named(self, name: str) -> SideEffect:
        if name not in self._effects:
            # The worst is assumed for recursion, and for very deep calls.
            self._effects[name] = SideEffect.WRITES
            if self._depth < _DEEPEST_CALL:
                self._depth += 1
                # A macro's parameter is its caller's variable.
                bodies = [(set[str](), macro.body) for macro in self.macros.get(name, ())]
                bodies += self._functions.get(name, ())
                self._effects[name] = max(self._effect(body, names) for names, body in bodies)
                self._depth -= 1
        return self._effects[name]

    def _is_constant(self, name: str) -> bool:
        """By custom a name in capitals is one, unless the file assigns to it."""
        if name.isupper() and name not in self._constants:
            codes = (tokens_of(text) for text in self._texts if name in text)
            self._constants[name] = not any(
                token.text == name and may_change(code, index)
                for code in codes
                for index, token in enumerate(code)
            )
        return self._constants.get(name, False)


def _calls_pointer(code: Code, index: int) -> bool:
    """Whether the `(` follows `(*function)`, and not a cast or a condition."""
    return code[index - 1].text == ")" and text_at(code, partner(code, index - 1) + 1) == "*"


def _writes_own(code: Code, index: int, own: set[str], declared: set[str]) -> bool:
    """Whether the operator at `index` changes a local, a `$n`, or memory that the code made."""
    if code[index].text in STEPS and is_unary(code, index):
        is_plain = text_at(code, index + 2) not in ("->", "[", ".")
        return is_plain and (text_at(code, index + 1) in own or bool(code[index + 1].sigil))
    root, hops = index - 1, 0
    while root > 0:
        if code[root].text == "]":
            root, hops = partner(code, root) - 1, hops + 1
        elif code[root - 1].text in (".", "->"):
            root, hops = root - 2, hops + (code[root - 1].text == "->")
        else:
            break
    if root < 0 or not (code[root].sigil or code[root].text in own):
        return False
    star = root - 1
    while text_at(code, star) == "*":
        hops += is_unary(code, star) and text_at(code, star - 1) != "*"
        star -= 1
    if hops and root - star > 2:
        return False
    return not hops or (hops == 1 and _is_fresh(code, code[root].text, declared))


def _is_fresh(code: Code, variable: str, declared: set[str]) -> bool:
    """Whether the variable only ever holds memory that this code allocates."""
    if not (first_assignment(code) if variable == "$$" else variable in declared):
        return False
    sources = []
    for index, token in enumerate(code):
        if token.text == variable and text_at(code, index + 1) == "=":
            start = partner(code, index + 2) + 1 if text_at(code, index + 2) == "(" else index + 2
            sources.append(text_at(code, start))
    is_array = any(
        token.text == variable and text_at(code, index - 1) == "char"
        for index, token in enumerate(code)
    )
    return is_array or (bool(sources) and all(source in _ALLOCATORS for source in sources))
