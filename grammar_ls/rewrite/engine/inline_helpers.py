"""Turns helper rules into groups, options and repetitions, as far as the notation has them."""

from collections import Counter, defaultdict
from functools import partial

from grammar_ls.base.limits import MAX_NESTING
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    as_one,
    choice_of,
    depth,
    distinct,
    in_every_choice,
    names_used,
    nodes_in,
    repeated,
    size,
    without_annotations,
)
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.expressions import Name, Repeat, Sequence

_LARGEST_COPIED = 8
"""Nodes in a helper that is written out at each of several uses."""
_LARGEST_MOVED = 2_000


def inline_helpers(working: WorkingGrammar) -> None:
    """Writes out each helper that reads better in place. Every helper must be in use."""
    uses: dict[str, Counter[str]] = defaultdict(Counter)

    def count(user: str, sign: int) -> None:
        for name in names_used(working.changes[user]):
            if name in working.helpers:
                uses[name][user] += sign

    def change(name: str, alternatives: list[Rhs]) -> None:
        count(name, -1)
        working.changes[name] = alternatives
        count(name, 1)

    for name in working.changes:
        count(name, 1)
    pending = list(working.helpers)
    while pending:
        name = pending.pop()
        if name not in working.changes or working.helpers[name].stays_a_rule:
            continue
        if uses[name][name] and (loop := _as_loop(working, name)):
            change(name, [loop])
        users = +uses[name]
        if name in users or not (bodies := _inlined(working, name, users)):
            continue
        for user, body in bodies.items():
            change(user, body)
        change(name, [])
        del working.changes[name]
        pending += [user for user in users if user in working.helpers and uses[user][user]]
    for name, alternatives in working.changes.items():
        # In brackets, direct left recursion would no longer be direct.
        if any(without_annotations(rhs)[:1] == (Name(name),) for rhs in alternatives):
            continue
        if name in working.helpers or not _has_empty_alternative(
            working.original.alternatives(name)
        ):
            working.changes[name] = in_every_choice(alternatives, partial(_as_option, working))


def _has_empty_alternative(alternatives: list[Rhs]) -> bool:
    return () in alternatives or Sequence(()) in nodes_in(alternatives)


def _as_loop(working: WorkingGrammar, name: str) -> Rhs | None:
    """A right-recursive helper as a repetition: `H → a H | b` is `{a} b`."""
    alternatives, itself = working.changes[name], (Name(name),)
    iterations = [rhs[:-1] for rhs in alternatives if rhs[-1:] == itself]
    bases = [rhs for rhs in alternatives if rhs[-1:] != itself]
    if (
        not bases
        or not all(iterations)
        or not iterations
        or name in names_used([*iterations, *bases])
    ):
        return None
    loop = repeated(iterations, Repeat(itself[0], 0, None))
    ending = as_one_rhs(working, bases)
    if ending is None or not working.original.can_write(loop[0]) or not _is_shallow(loop):
        return None
    return loop + ending


def as_one_rhs(working: WorkingGrammar, alternatives: list[Rhs]) -> Rhs | None:
    """The alternatives as one sequence, with a group or an option if the notation has it."""
    if len(alternatives) == 1:
        return alternatives[0]
    original = working.original
    if () in alternatives and original.has_options:
        rhs = repeated(alternatives, Repeat(Name(""), 0, 1))
    else:
        rhs = (choice_of(alternatives),)
    return rhs if all(map(original.can_write, rhs)) and _is_shallow(rhs) else None


def _is_shallow(rhs: Rhs) -> bool:
    return all(depth(item) < MAX_NESTING // 2 for item in rhs)


def _inlined(
    working: WorkingGrammar, name: str, users: Counter[str]
) -> dict[str, list[Rhs]] | None:
    """The users' alternatives with the helper written out, if that is the better way."""
    alternatives, use = working.changes[name], Name(name)
    extent = size(alternatives)
    largest = _LARGEST_COPIED if working.original.has_loops and len(alternatives) == 1 else 2
    if extent > (_LARGEST_MOVED if users.total() == 1 else largest):
        return None
    as_part = as_one_rhs(working, alternatives)

    def written_out(rhs: Rhs) -> list[Rhs]:
        if rhs == (use,):
            return alternatives
        if as_part is None or use not in rhs:
            return [rhs]
        result: Rhs = ()
        for item in rhs:
            result = _joined(working, result, as_part) if item == use else (*result, item)
        return [result]

    def in_choice(choice: list[Rhs]) -> list[Rhs]:
        if not any(use in rhs for rhs in choice):
            return choice
        return distinct(new for rhs in choice for new in written_out(rhs))

    bodies = {user: in_every_choice(working.changes[user], in_choice) for user in users}
    is_gone = all(name not in names_used(body) for body in bodies.values())
    can_write = working.original.writer.can_write
    is_legal = all(
        can_write(i)
        for body in bodies.values()
        for rhs in body
        for i in rhs
        if isinstance(i, Repeat)
    )
    return bodies if is_gone and is_legal else None


def _joined(working: WorkingGrammar, before: Rhs, after: Rhs) -> Rhs:
    """One sequence after the other, with `x x*` written as `x+`."""
    loop = after[0] if after else None
    if (
        working.original.has_plus
        and isinstance(loop, Repeat)
        and (loop.least, loop.most) == (0, None)
    ):
        iterations = alternatives_of(loop.item)
        once = iterations[0] if len(iterations) == 1 else (loop.item,)
        if once and before[-len(once) :] == once:
            return (*before[: -len(once)], Repeat(loop.item, 1, None), *after[1:])
    return before + after


def _as_option(working: WorkingGrammar, alternatives: list[Rhs]) -> list[Rhs]:
    """`a | ε` as `a?`, which reads better where the file has no sign for nothing."""
    original = working.original
    if () in alternatives and original.has_options and original.writer.style.empty in ("", '""'):
        option = Repeat(as_one([rhs for rhs in alternatives if rhs]), 0, 1)
        if len(alternatives) > 1 and original.can_write(option):
            return [repeated(alternatives, option)]
    return alternatives
