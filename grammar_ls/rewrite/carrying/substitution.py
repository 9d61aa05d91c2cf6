"""Writes the expression of an action `$$ = expression;` where its value is used."""

import re
from collections.abc import Callable

from grammar_ls.syntax.dialects.yacc.actions.c_code import (
    ASSIGNMENTS,
    CONTROL,
    Code,
    CToken,
    declared_in,
    enclosing,
    has_assignment,
    may_change,
    outermost,
    partner,
    statement_around,
    text_at,
    words_of,
)
from grammar_ls.syntax.dialects.yacc.actions.host import Host

TypeOf = Callable[[CToken], str | None]
"""The type of the value that a reference names."""

_ARITHMETIC = ("int", "long", "unsigned", "unsignedint", "unsignedlong", "longlong", "double")
_SMALL_NUMBER = re.compile(r"[0-9]{1,9}")
_CONDITIONAL = CONTROL | {"&&", "||", "?", "sizeof", "#", "{"}


def is_atom(value: Code) -> bool:
    """Whether it is one literal or one name, such as `Operator::PLUS`."""
    joints = value[1::2]
    return not value[0].sigil and len(value) % 2 == 1 and all(t.text == "::" for t in joints)


def may_stand_at(
    host: Host, value: Code, wanted: str | None, code: Code, index: int, type_of: TypeOf
) -> bool:
    """Whether the expression gives at `index` what a variable of the `wanted` type would."""
    before, after = text_at(code, index - 1), text_at(code, index + 1)
    if not wanted or may_change(code, index) or after in (".", "->", "[") or before == "sizeof":
        return False
    if declared_in(code) and words_of(code) & host.definitions.words_behind(value):
        return False
    calls = [text_at(code, at - 1) for at in enclosing(code, index) if code[at].text == "("]
    # A macro may use its argument twice, and a C++ function may take it by reference.
    for name in (name for name in calls if name.isidentifier() and name not in CONTROL):
        is_plain = is_atom(value) and not name.isupper() and name not in host.definitions.macros
        if not (is_plain or host.definitions.is_function(name)):
            return False
        if host.is_cpp and not is_plain:
            return False
    wanted = wanted.replace(" ", "")
    is_assigned = (before, after) == ("=", ";") and text_at(code, index - 3) in ("", ";", "{", "}")
    if is_assigned and (type_of(code[index - 2]) or "").replace(" ", "") == wanted:
        return True
    is_argument = before in ("(", ",", "=") and after in (")", ",", ";")
    return _has_type(host, value, wanted, type_of) or (
        is_argument and not host.is_cpp and _converts_alike(value, wanted)
    )


def _has_type(host: Host, value: Code, wanted: str, type_of: TypeOf) -> bool:
    first = value[0]
    if text_at(value, 1) == "(" and partner(value, 1) == len(value) - 1:
        definitions = host.definitions
        result = definitions.result_types.get(first.text)
        return result == wanted and first.text not in definitions.macros
    if first.text == "new" and text_at(value, 2) == "(" and partner(value, 2) == len(value) - 1:
        return wanted in (f"{word}{value[1].text}*" for word in ("", "class", "struct"))
    if is_atom(value) and value[1:]:
        return "".join(token.text for token in value[:-2]) == wanted and value[-1].text.isupper()
    if len(value) == 1 and wanted == "bool":
        return first.text in ("true", "false")
    types = {(type_of(token) or "").replace(" ", "") for token in value if token.sigil}
    others = [token.text for token in value if not token.sigil]
    is_sum = all(text in "+-*/%()" or _SMALL_NUMBER.fullmatch(text) for text in others)
    return wanted in _ARITHMETIC and is_sum and (types or {"int"}) == {wanted}


def _converts_alike(value: Code, wanted: str) -> bool:
    """Whether a constant, as an argument in C, is passed as a variable with its value would be."""
    text = value[0].text if len(value) == 1 else ""
    if text == "NULL":
        return wanted.endswith("*")
    if text.startswith('"'):
        return wanted in ("char*", "constchar*", "charconst*")
    return wanted in ("int", "char") and len(text) == 3 and text[0] == "'" and text.isascii()


def runs_first(host: Host, value: Code, code: Code, index: int) -> bool:
    """Whether the expression, written at `index`, surely runs once and passes no other effect."""
    effect = host.definitions.effect(value)
    if has_assignment(value):
        return False
    if not effect:
        return True
    statement = statement_around(code, index)
    if any(token.text in _CONDITIONAL for token in code[: statement.stop]):
        return False
    if text_at(code, statement.stop) == "}":
        return False
    # What takes the value as an operand runs after it in any case.
    later = {at - 1 for at in enclosing(code, index) if at and code[at - 1].is_word}
    outer = (at for at in outermost(code) if statement.start < at < index)
    later |= {at for at in outer if code[at].text in ASSIGNMENTS}
    rest = tuple(
        CToken("", "+") if at in later else token for at, token in enumerate(code[: statement.stop])
    )
    return effect.commutes_with(host.definitions.effect((*rest, CToken("", ";"), CToken("", ""))))


def as_operand(value: Code, code: Code, index: int) -> Code:
    """The expression, in parentheses unless it needs none at `index`."""
    is_call = value[0].is_word and text_at(value, 1) == "(" and partner(value, 1) == len(value) - 1
    is_alone = text_at(code, index - 1) in ("(", ",", "=", "[")
    is_alone &= text_at(code, index + 1) in (")", ",", ";", "]")
    if len(value) == 1 or is_atom(value) or is_call or is_alone:
        return value
    return (CToken("", "("), value[0]._replace(gap=""), *value[1:], CToken("", ")"))
