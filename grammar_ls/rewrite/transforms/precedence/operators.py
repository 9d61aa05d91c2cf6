"""The usual precedence of well-known operators, by their signs and their token names."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.syntax.expressions import Literal, Name, Node
from grammar_ls.syntax.tree import Associativity, SyntaxTree


class OperatorClass(NamedTuple):
    """Well-known operators of one level, such as `+` and `-`."""

    rank: float
    """Higher binds tighter."""
    role: str
    groups_right: bool


# Loosest first: the role, whether it groups to the right, and the signs and token names.
_TABLE = (
    ("list", False, ", ; comma semicolon"),
    ("assignment", True, ":= += -= *= /= %= &= |= ^= <<= >>= <- ← assign assignment asgn"),
    ("conditional", True, "? question"),
    ("equivalence", False, "<-> <=> ↔ ⇔ iff"),
    ("implication", True, "-> => → ⇒ implies arrow"),
    ("or", False, "|| ∨ or oror lor logor logicalor"),
    ("xor", False, "⊕ xor"),
    ("and", False, "&& ∧ and andand land logand logicaland"),
    ("bitor", False, "| ∪ pipe bar bitor bor bitwiseor"),
    ("bitxor", False, "bitxor bxor bitwisexor"),
    ("bitand", False, "& ∩ amp amper ampersand bitand band bitwiseand"),
    ("equality", False, "= == != <> ~= === !== ≠ eq ne equal equals eqeq equalequal"),
    ("comparison", False, "< > <= >= ≤ ≥ le ge leq geq rel cmp"),
    ("shift", False, "<< >> >>> shl shr lshift rshift shiftleft shiftright leftshift rightshift"),
    ("sum", False, "+ - − plus minus add sub"),
    ("product", False, "* / % // × ÷ · times star mul mult multiply div divide slash mod modulo"),
    ("product", False, "asterisk idiv module modulus rem percent"),
    ("power", True, "^ ** ↑ pow power caret"),
)
_ROLES = list(dict.fromkeys(role for role, _, _ in _TABLE))
_CLASSES = {
    sign: OperatorClass(_ROLES.index(role), role, groups_right)
    for role, groups_right, signs in _TABLE
    for sign in signs.split()
}
POWER = _CLASSES["^"]
SIDE_BY_SIDE = "a sequence with no operator"
"""The label of an operator that has no sign."""
_DOUBLE_EQUALS = {"==", "eqeq", "equalequal"}
_IN_COMPANY = {
    "=": ({"eq", "equal", "equals", *_DOUBLE_EQUALS}, "assign"),
    **dict.fromkeys(("eq", "equal", "equals"), (_DOUBLE_EQUALS, "assign")),
    **dict.fromkeys(("^", "caret"), ({"&", "amp", "ampersand", "bitand"}, "bitxor")),
}
"""A sign's other meaning, in a grammar that has one of these signs too."""
_EQUAL = "(?:eq|equ|equals?|equiv)"
_COMPOUNDS = {
    rf"(?:less|greater|more|smaller|bigger|lt|gt|ls)(?:than)?(?:e|(?:or)?{_EQUAL})?(?:than)?": "<",
    rf"(?:not|n|bang|{_EQUAL}){_EQUAL}": "!=",
    rf"(?:plus|minus|add|sub|mult?|times|star|div|slash|mod|and|or|xor)(?:{_EQUAL}|assign)": ":=",
}
"""Token names of several words, each with a sign of its class."""
_AFFIXES = re.compile(r"^(?:t|tk|tok|token|op|kw)_|_?(?:op|operator|tok|token|sym|sign)$|_t$")
_OPEN_ENDED_KEYWORDS = {"return", "throw", "raise", "yield", "print", "assert"}


def _word(tree: SyntaxTree, sign: Node | None) -> str | None:
    """The sign as the table has it."""
    if isinstance(sign, Literal) and sign.text.lower() in _CLASSES:
        return sign.text.lower()
    if not isinstance(sign, Name | Literal):
        return None
    name = sign.name if isinstance(sign, Name) else tree.aliases.get(sign.spelling, "")
    texts = [spelling[1:-1] for spelling, token in tree.aliases.items() if token == name]
    parts = _AFFIXES.sub("", name.lower()).split("_")
    names = ["".join(parts), "".join(parts).removeprefix("t")]
    # A first word may be a mere prefix, but `NOT_LESS` is not what its last word says.
    if parts[0] not in _CLASSES and parts[0] != "not":
        names.append("".join(parts[1:]))
    for word in (*texts, *names):
        if word in _CLASSES:
            return word
        if like := next((s for form, s in _COMPOUNDS.items() if re.fullmatch(form, word)), None):
            return like
    return None


def class_of_sign(analysis: Analysis, sign: Node | None) -> OperatorClass | None:
    word = _word(analysis.tree, sign)
    if word in _IN_COMPANY:
        company, meaning = _IN_COMPANY[word]
        if any(_word(analysis.tree, one.node) in company for one in analysis.written.terminals):
            word = meaning
    return _CLASSES[word] if word else None


def common_class(classes: set[OperatorClass | None]) -> OperatorClass | None:
    """The class of operators that are listed together. `==` and `<` often share a level."""
    if classes == {_CLASSES["=="], _CLASSES["<"]}:
        return _CLASSES["<"]
    return next(iter(classes)) if len(classes) == 1 else None


def is_unary_operator(prefix: Sequence[str]) -> bool:
    """Whether the words are a sign or a cast. `if E then` is not meant to bind tightly."""
    first = prefix[0].strip("'\"").lower() if prefix else ""
    return first not in _OPEN_ENDED_KEYWORDS if len(prefix) == 1 else first in ("(", "lparen")


def in_usual_order[Key: Hashable](
    operators: Iterable[OperatorClass | Key],
) -> list[OperatorClass | Key]:
    """Loosest first. An operator with no class comes just after the one written before it."""
    ranks: dict[OperatorClass | Key, float] = {}
    rank = -1.0
    for one in operators:
        rank = ranks.setdefault(one, one.rank if isinstance(one, OperatorClass) else rank)
    return sorted(ranks, key=ranks.__getitem__)


def order_in_words(
    levels: list[tuple[list[str], Associativity]], is_usual: bool, is_known: bool
) -> str:
    """Levels of labelled operators: "usual order, loosest first: `+` `-` then `*`"."""
    if len(levels) == 1:
        labels, side = levels[0]
        if len(labels) > 1:
            return f"{' '.join(labels)} on one level, which {_SIDES[side]}"
        return f"{labels[0]} {_SIDES[side]}"
    words = [
        " ".join(labels) + f" ({_SIDES[side]})" * _is_remarkable(labels, side)
        for labels, side in levels
    ]
    order = "usual order, " if is_usual else "" if is_known else "order as written, "
    return f"{order}loosest first: {' then '.join(words)}"


_SIDES = {
    Associativity.LEFT: "groups left",
    Associativity.RIGHT: "groups right",
    Associativity.NONASSOC: "does not chain",
    Associativity.NONE: "has no associativity",
}


def _is_remarkable(labels: list[str], side: Associativity) -> bool:
    """Whether a level has a binary operator that does not group to the left."""
    is_prefix = all(label.startswith("unary") or label.endswith("…`") for label in labels)
    return side is not Associativity.LEFT and not is_prefix
