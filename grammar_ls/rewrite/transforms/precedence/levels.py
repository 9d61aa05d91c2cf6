"""Splits an ambiguous operator rule into one rule for each level of precedence.

Either way the language is operands, each with its unary operators, joined by binary ones. So the
unary operators bind tightest, and none is made non-associative: either would lose sentences.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    distinct,
    plain_name,
    without_annotations,
)
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.precedence.operators import (
    POWER,
    SIDE_BY_SIDE,
    OperatorClass,
    class_of_sign,
    common_class,
    in_usual_order,
    is_unary_operator,
    order_in_words,
)
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import Choice, Expression, Name
from grammar_ls.syntax.tree import Associativity, SyntaxTree


@dataclass(frozen=True)
class OperatorLevel:
    """Binary operators that bind equally tightly."""

    operators: tuple[Rhs, ...]
    """What stands between the two operands."""
    operator_class: OperatorClass | None

    @property
    def groups_right(self) -> bool:
        return self.operator_class is not None and self.operator_class.groups_right


@dataclass(frozen=True)
class OperatorRule:
    """A rule's alternatives by kind: `E + E`, `- E`, `E !`, and operands such as `( E )`."""

    levels: list[OperatorLevel]
    """Loosest first."""
    prefixes: list[Rhs]
    postfixes: list[Rhs]
    operands: list[Rhs]

    @property
    def has_signed_power(self) -> bool:
        """Whether `-a^b` is `-(a^b)`, as is the custom."""
        is_power = len(self.levels) > 1 and self.levels[-1].operator_class is POWER
        return is_power and bool(self.prefixes)

    def order(self, tree: SyntaxTree) -> str:
        """The levels in words."""

        def labels(operators: Iterable[Rhs], kind: str = "") -> list[str]:
            return [f"{kind}`{excerpt(op[0], tree)}`" if op else SIDE_BY_SIDE for op in operators]

        left, right = Associativity.LEFT, Associativity.RIGHT
        levels = [(labels(x.operators), right if x.groups_right else left) for x in self.levels]
        if self.prefixes:
            place = len(levels) - self.has_signed_power
            levels.insert(place, (labels(self.prefixes, "unary "), right))
        if self.postfixes:
            levels.append((labels(self.postfixes), left))
        is_usual = all(level.operator_class for level in self.levels)
        return order_in_words(levels, is_usual, is_usual)


def operator_rule(working: WorkingGrammar, rule: str) -> OperatorRule | None:
    """The rule's operators, without annotations. None if it has no alternative like `E + E`."""
    binary: list[Rhs] = []
    found = OperatorRule([], [], [], [])
    for annotated in working.alternatives(rule):
        rhs = without_annotations(annotated)
        begins, ends = (bool(rhs) and plain_name(rhs[at]) == rule for at in (0, -1))
        if begins and ends:
            binary += _operators(working, rhs[1:-1]) if len(rhs) > 1 else []
        elif begins:
            found.postfixes.append(rhs[1:])
        elif ends:
            found.prefixes.append(rhs[:-1])
        else:
            found.operands.append(annotated)
    found.levels.extend(_levels(working, distinct(binary)))
    return found if binary else None


def _operators(working: WorkingGrammar, middle: Rhs) -> list[Rhs]:
    """The operators in the middle of `E op E`: several if `op` lists those of several levels."""
    if len(middle) != 1:
        return [middle]
    name = working.rule_named_by(middle[0])
    if name is None and not isinstance(middle[0], Choice):
        return [middle]
    listed = working.alternatives(name) if name else alternatives_of(middle[0])
    classes = {_class_of(working, rhs) for rhs in listed} - {None}
    if not classes or common_class(classes):
        return [middle]
    if name:
        working.expanded.add(name)
    return listed


def _levels(working: WorkingGrammar, operators: list[Rhs]) -> list[OperatorLevel]:
    by_class: dict[OperatorClass | Rhs, list[Rhs]] = {}
    keys = [_class_of(working, rhs) or rhs for rhs in operators]
    for key, rhs in zip(keys, operators, strict=True):
        by_class.setdefault(key, []).append(rhs)
    return [
        OperatorLevel(tuple(by_class[key]), key if isinstance(key, OperatorClass) else None)
        for key in in_usual_order(keys)
    ]


def _class_of(working: WorkingGrammar, operator: Rhs) -> OperatorClass | None:
    """The class of the first sign, as in `? E :`. A group or a rule has one if its signs agree."""
    if not operator:
        return None
    name, analysis = working.rule_named_by(operator[0]), working.original.analysis
    listed = working.alternatives(name) if name else alternatives_of(operator[0])
    bare = map(without_annotations, listed)
    return common_class({class_of_sign(analysis, r[0]) if len(r) == 1 else None for r in bare})


def split_into_levels(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Gives each level of operators a rule, in the usual order where they are well known.

    Example, with `rule="E"`:
        E → E * E | E + E | ( E ) | id
    becomes
        E → E + T | T
        T → T * F | F
        F → ( E ) | id
    """
    found = operator_rule(working, rule)
    if found is None:
        return working
    _check(working, rule, found)
    roles = [
        level.operator_class.role if level.operator_class else "level" for level in found.levels[1:]
    ]
    roles += ["unary"] * bool(found.prefixes) + ["postfix"] * bool(found.postfixes) + ["primary"]
    levels = list(found.levels)
    # The exponent may have a sign, so no sentence is lost.
    is_signed_power = found.has_signed_power
    if is_signed_power:
        roles[len(levels) - 2 : len(levels)] = "unary", POWER.role
    names = [Name(rule), *_new_rules(working, rule, roles)]
    layers = pairwise(names)
    for level in levels[: -1 if is_signed_power else None]:
        this, tighter = next(layers)
        left, right = (tighter, this) if level.groups_right else (this, tighter)
        _set(working, this, [(left, *rhs, right) for rhs in level.operators], tighter)
    if found.prefixes:
        unary, tighter = next(layers)
        _set(working, unary, [(*rhs, unary) for rhs in found.prefixes], tighter)
        if is_signed_power:
            this, tighter = next(layers)
            _set(working, this, [(tighter, *rhs, unary) for rhs in levels[-1].operators], tighter)
    if found.postfixes:
        this, tighter = next(layers)
        _set(working, this, [(this, *rhs) for rhs in found.postfixes], tighter)
    working.set(names[-1].name, found.operands)
    return working


def _check(working: WorkingGrammar, rule: str, found: OperatorRule) -> None:
    if not found.operands:
        raise DeclinedError(
            f"`{rule}` derives no sentence. Give it an alternative with no operator."
        )
    if working.is_nullable(rule):
        raise DeclinedError(f"`{rule}` can be empty, so its operators have no clear operands.")
    for rhs in found.prefixes:
        if not is_unary_operator([_spelled(item) for item in rhs]):
            raise DeclinedError(
                f"An alternative of `{rule}` begins with `{_spelled(rhs[0])}` and ends with "
                f"`{rule}`. It is not clear where that last `{rule}` should end, so rewrite "
                "this rule by hand."
            )


def _spelled(item: Expression) -> str:
    return getattr(item, "spelling", "")


def _new_rules(working: WorkingGrammar, rule: str, roles: list[str]) -> list[Name]:
    """A helper for each role: T and F, or term and factor, when there are just those two."""
    customary = {"E": ("T", "F")}.get(rule, ())
    if rule.lower() in ("exp", "expr", "expression"):
        case = str.upper if rule.isupper() else str.title if rule.istitle() else str.lower
        customary = (case("term"), case("factor"))
    preferred_names = customary[: len(roles)]
    if len(preferred_names) < len(roles):
        preferred_names = tuple(
            f"{rule}{level + 1}" for level in range(len(roles)) if len(rule) == 1
        )
    return [
        working.new_helper(
            rule,
            role,
            is_nullable=False,
            stays_a_rule=True,
            preferred_names=preferred_names[at : at + 1],
        )
        for at, role in enumerate(roles)
    ]


def _set(working: WorkingGrammar, name: Name, alternatives: list[Rhs], tighter: Name) -> None:
    working.set(name.name, [*alternatives, (tighter,)])
