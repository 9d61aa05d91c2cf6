"""Small edits that put off a reduction, or part or join its contexts. Actions come along."""

from collections.abc import Callable, Collection, Iterable

from grammar_ls.rewrite.carrying import carrier
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_inside,
    distinct,
    in_every_choice,
    nodes_in,
    plain_name,
    without_annotations,
)
from grammar_ls.rewrite.engine.uses import Use, uses_in, uses_of
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Annotation, Choice, Expression, Literal, Name, Repeat

MOST_ALTERNATIVES = 200
_MARKS = {",": "comma", ";": "semicolon", ":": "colon", ".": "dot", "|": "bar", "=": "equals"}

_Change = Callable[[str, Rhs, int], list[Rhs]]
"""From a rule, a sequence in it and the index of a use, to the sequences that take its place."""


def inline_at(working: WorkingGrammar, *uses: Use) -> WorkingGrammar:
    """Writes a rule's alternatives in place of each use. A recursive rule is unrolled once.

    A use may also be a mid-rule action, which then moves as far back as the order of actions lets.

    Example, with `*uses("O")`:
        S → O i s | i e
        O → t | ε
    becomes
        S → t i s | i s | i e
    """
    named = filter(None, (working.rule_named_by(use.item) for use in uses))
    bodies = {name: working.expansion(name, carried=True) for name in named}

    def inlined(user: str, rhs: Rhs, index: int) -> list[Rhs]:
        if isinstance(rhs[index], Annotation):
            return [carrier.postponed(working, user, rhs, index)]
        inners = bodies[_rule_at(working, rhs[index])]
        return [carrier.spliced(working, user, rhs, index, inner) for inner in inners]

    return _changed_at(working, uses, inlined)


def copy_for(working: WorkingGrammar, *uses: Use) -> WorkingGrammar:
    """Gives these uses of one rule a copy of their own, which recurs to itself.

    Example, with `uses("A")[1]`:
        S → A x | y A
        A → a | A a
    becomes
        S → A x | y A'
        A → a | A a
        A' → a | A' a
    """
    rule = _rule_at(working, uses[0].item)
    alternatives = working.expansion(rule, carried=True)
    copy = carrier.sibling(working, rule, "copy", working.is_nullable(rule))
    carrier.fill(working, copy, rule, alternatives)
    return _redirected(working, [*uses, *uses_in(working, copy.name, rule)], copy)


def take_in_next(working: WorkingGrammar, *uses: Use) -> WorkingGrammar:
    """Joins each use and the token after it into a new rule, which is reduced one token later.

    Example, with `uses("L")[1]`:
        S → L r | L m r
        L → x | x m L
    becomes
        S → L r | L' r
        L → x | x m L
        L' → x m | x m L'
    """

    def joined(user: str, rhs: Rhs, index: int) -> list[Rhs]:
        rule = _rule_at(working, rhs[index])
        token = next(iter(without_annotations(rhs[index + 1 :])), None)
        if token is None or working.rule_named_by(token) or isinstance(token, Choice | Repeat):
            raise DeclinedError(f"No token follows {working.shown(rule)} here.")
        shorter = carrier.without_token(working, user, rhs, index)
        return [carrier.renamed(working, user, shorter, index, _ending_in(working, rule, token))]

    return _changed_at(working, uses, joined)


def _ending_in(working: WorkingGrammar, rule: str, token: Expression) -> Name:
    if (rule, token) not in working.derived:
        word = token.text if isinstance(token, Literal) else plain_name(token) or ""
        role = word.lower() if word.isidentifier() else _MARKS.get(word, "ended")
        helper = working.derived[rule, token] = carrier.sibling(working, rule, role, False)
        longer = []
        for rhs in working.expansion(rule, carried=True):
            longer.append(carrier.with_token(working, rule, rhs, token, helper))
        carrier.fill(working, helper, rule, longer)
    return working.derived[rule, token]


def split_off(
    working: WorkingGrammar, rule: str, numbers: Collection[int], *uses: Use
) -> WorkingGrammar:
    """Inlines the alternatives with these numbers, and leaves the others to a new rule.

    That is done at the uses, or with none given at all of them, and where the new rule would begin
    with the old one.

    Example, with `"R", [0]`:
        S → R s
        R → i | R l r
    becomes
        S → i s | R' s
        R' → i l r | R' l r
    """
    alternatives = working.expansion(rule, carried=True)
    inlined = [rhs for number, rhs in enumerate(alternatives) if number in numbers]
    others = [rhs for number, rhs in enumerate(alternatives) if number not in numbers]
    if len(others) == 1 and carrier.is_synonym(working, others[0]) and others[0][0] != Name(rule):
        inlined, others = alternatives, []
    key = (rule, *inlined)

    def split(user: str, rhs: Rhs, index: int) -> list[Rhs]:
        variants = [carrier.spliced(working, user, rhs, index, inner) for inner in inlined]
        if others:
            variants.append(carrier.renamed(working, user, rhs, index, working.derived[key]))
        return variants

    targets = list(uses) or [use for use in uses_of(working, rule) if use.rule != rule]
    if others and key not in working.derived:
        role = "longer" if any(map(without_annotations, inlined)) else "nonempty"
        is_nullable = any(map(working.can_be_empty, others))
        helper = working.derived[key] = carrier.sibling(working, rule, role, is_nullable)
        carrier.fill(working, helper, rule, others)
        inside = uses_in(working, helper.name, rule)
        targets += [use for use in inside if not uses or others[use.alternative][0] is use.item]
    return _changed_at(working, targets, split)


def split_empty(working: WorkingGrammar, rule: str, *uses: Use) -> WorkingGrammar:
    """Splits off the rule's empty alternative.

    Example, with `rule="L"`:
        S → b L
        L → L x | ε
    becomes
        S → b | b L'
        L' → x | L' x
    """
    alternatives = working.alternatives(rule)
    empty = [number for number, rhs in enumerate(alternatives) if not without_annotations(rhs)]
    if not empty:
        raise DeclinedError(f"{working.shown(rule)} has no empty alternative.")
    return split_off(working, rule, empty, *uses)


def merge_alike(working: WorkingGrammar, kept: str, other: str) -> WorkingGrammar:
    """Turns each use of `other` into one of `kept`, if both say and do the same.

    Example, with `kept="A", other="B"`:
        S → A x | B y
        A → a | A a
        B → a | B a
    becomes
        S → A x | A y
        A → a | A a
    """
    if kept == other or not carrier.are_alike(working, kept, other):
        raise DeclinedError(f"{working.shown(kept)} and {working.shown(other)} are not alike.")
    uses = [use for use in uses_of(working, other) if use.rule != other]
    return _redirected(working, uses, Name(kept))


def _rule_at(working: WorkingGrammar, item: Expression) -> str:
    if (rule := working.rule_named_by(item)) is None:
        raise DeclinedError("Only a rule can be rewritten, and not a token or a template.")
    return rule


def _redirected(working: WorkingGrammar, uses: Iterable[Use], to: Name) -> WorkingGrammar:
    return _changed_at(
        working, uses, lambda user, rhs, index: [carrier.renamed(working, user, rhs, index, to)]
    )


def _changed_at(working: WorkingGrammar, uses: Iterable[Use], change: _Change) -> WorkingGrammar:
    wanted: dict[str, dict[int, set[int]]] = {}
    for use in uses:
        wanted.setdefault(use.rule, {}).setdefault(use.alternative, set()).add(id(use.item))
    for user, places in wanted.items():
        new: list[Rhs] = []
        for number, rhs in enumerate(working.alternatives(user)):
            if number in places:
                new += _variants(working, user, rhs, places[number], change)
            else:
                new.append(rhs)
        working.set(user, distinct(new), carried=True)
    return working


def _variants(
    working: WorkingGrammar, user: str, rhs: Rhs, items: set[int], change: _Change
) -> list[Rhs]:
    """What becomes of an alternative in which the nodes with the identities `items` change."""

    def of_sequence(sequence: Rhs) -> list[Rhs]:
        variants = [sequence]
        # From the right, so that the indexes still hold, and each action finds its place at once.
        for index in reversed(range(len(sequence))):
            if id(sequence[index]) in items:
                variants = [new for old in variants for new in change(user, old, index)]
                working.budget.spend(len(variants))
                if len(variants) > MOST_ALTERNATIVES:
                    shown = working.shown(user)
                    raise DeclinedError(
                        f"{shown} would have over {MOST_ALTERNATIVES} alternatives."
                    )
        return variants

    for group in (item for item in rhs if isinstance(item, Choice | Repeat)):
        if any(id(node) in items for node in nodes_in(alternatives_inside(group))):
            carrier.refuse_annotated(working, user, rhs)
    return in_every_choice([rhs], lambda choice: [n for one in choice for n in of_sequence(one)])
