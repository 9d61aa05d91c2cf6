"""What the rest of the grammar needs from a rule, and what its actions do."""

import re
from collections.abc import Callable, Iterator

from grammar_ls.base.graphs import shortest_path
from grammar_ls.rewrite.carrying.production import Production, tag_of, taken_apart
from grammar_ls.rewrite.engine.original import Original
from grammar_ls.rewrite.engine.rhs import names_used
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, first_assignment, text_at
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.dialects.yacc.actions.layout import body_of
from grammar_ls.syntax.dialects.yacc.actions.side_effects import SideEffect
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Name

_LOOKS_BACK = re.compile(r"[$@](?:<[^\n>]*>)?(?:0|-[0-9])")


def is_valued(working: WorkingGrammar, host: Host, rule: str) -> bool:
    """Whether the rule has a type, or an action may read its value."""

    def passes_on(user: Production, place: int) -> bool:
        return place == 0 and not (user.final and first_assignment(user.final.code))

    return bool(tag_of(working, host, Name(rule))) or _is_read(working, host, rule, "$", passes_on)


def is_located(working: WorkingGrammar, host: Host, rule: str) -> bool:
    """Whether an action may read the rule's location."""

    def passes_on(user: Production, place: int) -> bool:
        return place in (0, len(user.slots) - 1) or host.has_own_locations

    return _is_read(working, host, rule, "@", passes_on)


def _is_read(
    working: WorkingGrammar,
    host: Host,
    rule: str,
    sigil: str,
    passes_on: Callable[[Production, int], bool],
) -> bool:
    if sigil not in host.sigils:
        return False

    def uses(name: str) -> Iterator[tuple[Production, int]]:
        use = Name(name)
        for user in dict.fromkeys([*working.original.users.get(name, ()), *working.changes]):
            for rhs in working.alternatives(user):
                if use in rhs:
                    production = taken_apart(working, host, user, rhs)
                    slots = enumerate(production.slots)
                    yield from ((production, at) for at, slot in slots if slot.content == use)

    def is_read(name: str) -> bool:
        return any(
            user.references(sigil, place + 1)
            or (sigil == "@" and passes_on(user, place) and user.references(sigil, None))
            for user, place in uses(name)
        )

    def heirs(name: str) -> list[str]:
        return [user.rule for user, place in uses(name) if passes_on(user, place)]

    try:
        return bool(reaches(working)) or shortest_path([rule], heirs, is_read) is not None
    except DeclinedError:
        return True


def clashes_with(working: WorkingGrammar, host: Host, rule: str, effect: SideEffect) -> bool:
    """Whether parsing the rule may run an action that must keep its order with such code."""

    def used(name: str) -> list[str]:
        names = names_used(working.alternatives(name))
        return [n for n in names if n in working.helpers or n in working.original.parser_rules]

    def clashes(name: str) -> bool:
        return any(
            not effect.commutes_with(host.effect_of(item.spelling))
            for rhs in working.alternatives(name)
            for item in rhs
            if isinstance(item, Annotation) and "{" in item.spelling
        )

    return bool(effect) and shortest_path([rule], used, clashes) is not None


def looks_back(code: Code) -> Iterator[tuple[int, str]]:
    """For each `$0`, `$-1` and the like, how many slots before the production it lies."""
    for index, token in enumerate(code):
        if token.target is not None and token.target <= 0:
            # Where the text before a rule ends does not depend on how it was parsed.
            is_end = text_at(code, index + 2).startswith(("last_", "end"))
            is_end |= (text_at(code, index - 2), text_at(code, index - 1)) == ("=", "{")
            if not (token.refers("@", 0) and is_end):
                yield 1 - token.target, token.text


def reaches(working: WorkingGrammar) -> dict[str, tuple[int, str]]:
    """For the file's rules under which an action looks back, how far, and by which reference."""
    return working.original.memoized(_reaches, working.original)


def _reaches(original: Original) -> dict[str, tuple[int, str]]:
    found: dict[str, tuple[int, str]] = {}
    pending = list(original.names) if _LOOKS_BACK.search(original.tree.text) else []
    while pending:
        name = pending.pop()
        farthest = max(_reaches_in(original, name, found), default=(0, ""))
        if farthest[0] > found.get(name, (0, ""))[0]:
            found[name] = farthest
            pending += original.users[name]
    return found


def _reaches_in(
    original: Original, rule: str, known: dict[str, tuple[int, str]]
) -> Iterator[tuple[int, str]]:
    for rhs in original.alternatives(rule):
        place = 0
        for item in rhs:
            if isinstance(item, Annotation):
                if "{" in item.spelling and _LOOKS_BACK.search(item.spelling):
                    yield from looks_back(body_of(item))
                place += item.kind is AnnotationKind.MID_RULE_ACTION
            else:
                if isinstance(item, Name) and item.name in known:
                    yield known[item.name][0] - place, known[item.name][1]
                place += 1


def refuse_to_shift(working: WorkingGrammar, user: Production, place: int) -> None:
    """Declines if a rule after the slot at `place` looks back at it, or past it."""
    for at, slot in enumerate(user.slots):
        if at > place and isinstance(slot.content, Name):
            name = working.owner(slot.content.name)
            distance, spelling = reaches(working).get(name, (0, ""))
            if at - distance <= place:
                raise DeclinedError(
                    f"An action under `{name}` uses `{spelling}`, which would mean another symbol."
                )
