"""The steps from which transforms build alternatives whose actions and precedence still hold.

Each works on plain rules in any notation, carries Bison's C and C++, and declines all other code.
Store the results with `carried=True`.
"""

from collections.abc import Callable

from grammar_ls.rewrite.carrying import flow
from grammar_ls.rewrite.carrying.production import (
    Production,
    SemanticAction,
    Slot,
    put_together,
    slot_at,
    tag_of,
    taken_apart,
)
from grammar_ls.rewrite.carrying.ranks import level_of, ranked_like
from grammar_ls.rewrite.carrying.refusals import (
    refuse_destructors,
    refuse_inner_workings,
    refuse_own_destructor,
    refuse_to_copy,
    refuse_to_delay,
)
from grammar_ls.rewrite.carrying.splice import Splice
from grammar_ls.rewrite.engine.rhs import Rhs, choice_of, nodes_in, plain_name
from grammar_ls.rewrite.engine.safety import moved_annotation
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Expression,
    Literal,
    Name,
    mapped,
)


def _carried(
    working: WorkingGrammar,
    sources: list[tuple[str, Rhs]],
    bare: Callable[[], Rhs],
    with_code: Callable[[Host], Production],
) -> Rhs:
    """The new alternative that is made of the `sources`. `bare` makes it with no regard to code."""
    host = working.original.host
    nodes = nodes_in(rhs for _, rhs in sources)
    marks = [node.spelling for node in nodes if isinstance(node, Annotation)]
    if host and (marks or host.has_values):
        try:
            new = put_together(working, host, with_code(host))
        except DeclinedError as reason:
            _refuse(working, reason)
        else:
            working.rewritten_code.update(marks)
            return new
    else:
        for rule, rhs in sources:
            refuse_annotated(working, rule, rhs)
    return _without_code(bare()) if marks else bare()


def _refuse(working: WorkingGrammar, reason: DeclinedError) -> None:
    if not working.by_hand:
        raise reason
    working.obstacles.append(str(reason))


def _without_code(rhs: Rhs) -> Rhs:
    """All that has a bearing on the parse table."""
    return tuple(
        Annotation(item.kind, "{}") if isinstance(item, Annotation) and not item.subject else item
        for item in rhs
        if not isinstance(item, Annotation)
        or item.kind in (AnnotationKind.MID_RULE_ACTION, AnnotationKind.PRECEDENCE)
    )


def refuse_annotated(working: WorkingGrammar, rule: str, rhs: Rhs) -> None:
    """Declines if the alternative has an annotation. For a change that cannot carry any."""
    for node in nodes_in([rhs]):
        if isinstance(node, Annotation):
            _refuse(working, moved_annotation(working, rule, node))


def spliced(working: WorkingGrammar, user: str, rhs: Rhs, index: int, inner: Rhs) -> Rhs:
    """The alternative with `inner`, an alternative of the rule at `index`, in that rule's place."""
    rule = plain_name(rhs[index]) or user

    def with_code(host: Host) -> Production:
        outer = taken_apart(working, host, user, rhs)
        part = taken_apart(working, host, rule, inner, len(outer.slots) + 1)
        for production in (part, outer):
            refuse_inner_workings(working, host, production)
        refuse_to_copy(working, host, part)
        if len(working.alternatives(rule)) > 1:
            refuse_to_copy(working, host, outer)
        Splice(working, host, outer, slot_at(rhs, index), part).run()
        return outer

    def bare() -> Rhs:
        symbols = (item for item in inner if not (isinstance(item, Annotation) and item.subject))
        return (*rhs[:index], *symbols, *rhs[index + 1 :])

    new = _carried(working, [(user, rhs), (rule, inner)], bare, with_code)
    if level_of(working, rhs) is None and slot_at(rhs, index) + 1 == slot_at(rhs, len(rhs)):
        # The two reductions become one, and it is the inner one that had a precedence.
        return ranked_like(working, new, inner)
    return ranked_like(working, new, rhs)


def postponed(working: WorkingGrammar, user: str, rhs: Rhs, index: int) -> Rhs:
    """The alternative with the mid-rule action at `index` as late as it may be."""

    def with_code(host: Host) -> Production:
        outer, place = taken_apart(working, host, user, rhs), slot_at(rhs, index)
        action = outer.slots[place].content
        assert isinstance(action, SemanticAction)
        refuse_inner_workings(working, host, outer)
        outer.slots[place].content = SemanticAction([], tag=action.tag)
        Splice(working, host, outer, place, Production(user, [], action)).run()
        return outer

    return _carried(working, [(user, rhs)], lambda: rhs[:index] + rhs[index + 1 :], with_code)


def renamed(working: WorkingGrammar, user: str, rhs: Rhs, index: int, name: Name) -> Rhs:
    """The alternative with another rule of the same type at `index`."""
    new = (*rhs[:index], Name(name.name, span=rhs[index].span), *rhs[index + 1 :])

    def with_code(host: Host) -> Production:
        production = taken_apart(working, host, user, rhs)
        production.slots[slot_at(rhs, index)].content = Name(name.name, span=rhs[index].span)
        return production

    host = working.original.host
    if host and host.other_language and not host.names_symbols(rhs):
        return new
    return _carried(working, [(user, rhs)], lambda: new, with_code)


def without_token(working: WorkingGrammar, user: str, rhs: Rhs, index: int) -> Rhs:
    """The alternative without the token that follows the rule at `index`, which takes it in."""
    at = next(at for at in range(index + 1, len(rhs)) if not isinstance(rhs[at], Annotation))
    if slot_at(rhs, at) > slot_at(rhs, index) + 1:
        raise DeclinedError(f"An action stands before the token in {working.shown(user)}.")

    def with_code(host: Host) -> Production:
        production, place = taken_apart(working, host, user, rhs), slot_at(rhs, at)
        rule, token = production.slots[place - 1 : place + 1]
        refuse_inner_workings(working, host, production)
        refuse_destructors(working, host, [token])
        flow.refuse_to_shift(working, production, place)
        for sigil, slot in (("$", token), ("@", token), ("@", rule)):
            for use in production.references(sigil, slot.identity):
                raise DeclinedError(
                    f"{working.shown(user)} has an action with `{use.text}`, which would be lost"
                    " when the token moves into the rule before it."
                )
        name = plain_name(rhs[index]) or user
        if place == 1 and working.is_nullable(name) and _is_located(working, host, production):
            raise DeclinedError(f"The location of {working.shown(user)} would begin elsewhere.")
        del production.slots[place]
        return production

    new = _carried(working, [(user, rhs)], lambda: rhs[:at] + rhs[at + 1 :], with_code)
    return ranked_like(working, new, rhs) if working.original.host else new


def _is_located(working: WorkingGrammar, host: Host, production: Production) -> bool:
    return bool(production.references("@", None)) or flow.is_located(working, host, production.rule)


def with_token(working: WorkingGrammar, rule: str, rhs: Rhs, token: Expression, new: Name) -> Rhs:
    """An alternative of `rule` for `new`, which also takes in the token that follows."""
    recurs = slot_at(rhs, len(rhs)) > 0 and _without_marks(rhs)[-1] == Name(rule)

    def with_code(host: Host) -> Production:
        production = taken_apart(working, host, rule, rhs)
        slots, final = production.slots, production.final
        refuse_inner_workings(working, host, production)
        for target in (None, len(slots)) if recurs else (None,):
            for use in (t for t in (final.code if final else ()) if t.refers("@", target)):
                raise DeclinedError(
                    f"{working.shown(rule)} has an action with `{use.text}`, which would then take"
                    " in one more token."
                )
        if final:
            refuse_to_delay(working, host, rule, final.code)
            if host.definitions.effect(final.code):
                working.delayed.add(working.owner(rule))
        elif not slots and tag_of(working, host, Name(rule)):
            # Or the token's value would become the rule's.
            production.final = SemanticAction([])
        if recurs:
            slots[-1].content = Name(new.name)
        elif isinstance(token, Name | Literal):
            slots.append(Slot(len(slots) + 1, token))
        return production

    def bare() -> Rhs:
        items = _without_marks(rhs)
        return (*items[:-1], Name(new.name)) if recurs else (*items, token)

    return _carried(working, [(rule, rhs)], bare, with_code)


def _without_marks(rhs: Rhs) -> Rhs:
    """The symbols and the mid-rule actions."""
    return tuple(item for item in rhs if slot_at((item,), 1))


def is_synonym(working: WorkingGrammar, rhs: Rhs) -> bool:
    """Whether the alternative is one symbol, whose value it hands on."""
    host = working.original.host
    if host and len(rhs) == 2 and isinstance(rhs[1], Annotation):
        rhs = rhs[:1] if host.canonical(rhs[1].spelling) == "{ $$ = $1 ; }" else rhs
    return len(rhs) == 1 and isinstance(rhs[0], Name | Literal)


def sibling(working: WorkingGrammar, rule: str, role: str, is_nullable: bool) -> Name:
    """A new rule with the type of `rule`, to `fill`."""
    helper = working.new_helper(rule, role, is_nullable, stays_a_rule=True)
    model = working.helpers[rule].typed_like if rule in working.helpers else rule
    working.helpers[helper.name] = working.helpers[helper.name]._replace(typed_like=model)
    return helper


def fill(working: WorkingGrammar, helper: Name, rule: str, alternatives: list[Rhs]) -> None:
    """Gives a `sibling` copies of alternatives of its rule."""

    def copy(rhs: Rhs) -> Rhs:
        def with_code(host: Host) -> Production:
            production = taken_apart(working, host, rule, rhs)
            refuse_to_copy(working, host, production)
            refuse_own_destructor(working, host, rule)
            production.rule = helper.name
            return production

        return _carried(working, [(rule, rhs)], lambda: rhs, with_code)

    working.set(helper.name, list(map(copy, alternatives)), carried=True)


def are_alike(working: WorkingGrammar, one: str, other: str) -> bool:
    """Whether two rules have the same alternatives, actions and type."""
    host = working.original.host

    def unified(item: Expression) -> Expression:
        if host and isinstance(item, Annotation) and not item.subject:
            return Annotation(item.kind, host.canonical(item.spelling))
        return Name(one) if item == Name(other) else item

    def body(rule: str, has_code: bool = True) -> set[Expression]:
        alternatives = working.expansion(rule, carried=True)
        kept = alternatives if has_code else map(_without_code, alternatives)
        return {mapped(choice_of([rhs]), unified) for rhs in kept}

    def same_values(host: Host) -> Production:
        shown = f"{working.shown(one)} and {working.shown(other)}"
        if body(one) != body(other):
            raise DeclinedError(f"{shown} have different actions.")
        if tag_of(working, host, Name(one)) != tag_of(working, host, Name(other)):
            raise DeclinedError(f"{shown} have values of different types.")
        for rule in (one, other):
            refuse_own_destructor(working, host, rule)
            for rhs in working.alternatives(rule):
                refuse_to_copy(working, host, taken_apart(working, host, rule, rhs))
        return Production(one, [])

    if body(one, has_code=False) != body(other, has_code=False):
        return False
    sources = [(rule, rhs) for rule in (one, other) for rhs in working.alternatives(rule)]
    _carried(working, sources, tuple, same_values)
    return True
