"""Turns a list that is written with recursion into a repetition, and back."""

from typing import NamedTuple

from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    distinct,
    in_every_choice,
    names_used,
    nodes_in,
    plain_name,
)
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.left_recursion.elimination import eliminate_at
from grammar_ls.rewrite.transforms.nonempty import Nonempty, refuse_to_expand
from grammar_ls.syntax.expressions import Choice, Expression, Name, Repeat

_LEFT, _RIGHT = 0, -1
"""The sides of an alternative, as indexes."""


class _ListParts(NamedTuple):
    iterations: list[Rhs]
    """The recursive alternatives, without the rule's name."""
    bases: list[Rhs]


def is_recursive_list(working: WorkingGrammar, rule: str) -> bool:
    """Whether the rule uses itself, and only ever first or only ever last."""
    if not working.original.has_loops or rule not in working.original.uses[rule]:
        return False
    return any(_list_parts(working, rule, side) for side in (_LEFT, _RIGHT))


def recursion_to_repetition(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Writes a rule that is recursive at one end with a repetition.

    Example, with `rule="list"`:
        list ::= 'x' (',' list)?
    becomes
        list ::= 'x' (',' 'x')*
    """
    if not is_recursive_list(working, rule):
        return working
    if (parts := _list_parts(working, rule, _RIGHT)) is None:
        return eliminate_at(working, rule)
    nonempty = Nonempty(working)
    iterations, bases = nonempty.of_all(parts.iterations), parts.bases
    nonempty.finish()
    first = bases[0]
    after: Rhs
    if len(bases) == 1 and all(rhs[: len(first)] == first for rhs in iterations):
        # `x {"," x}` says the same as `{x ","} x`, and one token decides it.
        iterations = [rhs[len(first) :] + first for rhs in iterations]
        before, after = first, ()
    else:
        before, after = (), (working.add_helper(rule, "end", bases),)
    loop = working.new_helper(rule, "tail", is_nullable=True)
    working.set(loop.name, [*((*rhs, loop) for rhs in iterations), ()])
    working.set(rule, [(*before, loop, *after)])
    return working


def _list_parts(working: WorkingGrammar, rule: str, side: int) -> _ListParts | None:
    """The parts of a rule that is recursive on that side only. None for any other rule."""
    expanded = [new for rhs in working.alternatives(rule) for new in _expanded_at(rhs, rule, side)]
    recursive = [rhs for rhs in expanded if rhs and plain_name(rhs[side]) == rule]
    iterations = [rhs[:-1] if side == _RIGHT else rhs[1:] for rhs in recursive]
    bases = distinct(rhs for rhs in expanded if rhs not in recursive)
    if not any(iterations) or not bases or rule in names_used([*iterations, *bases]):
        return None
    return _ListParts(iterations, bases)


def _expanded_at(rhs: Rhs, rule: str, side: int) -> list[Rhs]:
    """The alternative with recursion out of its brackets: `x ["," list]` as `x | x "," list`."""
    if not rhs or rule not in names_used([(rhs[side],)]):
        return [rhs]
    item = rhs[side]
    if isinstance(item, Repeat) and (item.least, item.most, item.greedy) == (0, 1, True):
        inner = [(), *alternatives_of(item.item)]
    elif isinstance(item, Choice):
        inner = alternatives_of(item)
    else:
        return [rhs]
    parts = [part for one in inner for part in _expanded_at(one, rule, side)]
    return [rhs[:-1] + part if side == _RIGHT else part + rhs[1:] for part in parts]


def has_repetition(working: WorkingGrammar, rule: str) -> bool:
    return any(map(_is_loop, nodes_in(working.alternatives(rule))))


def _is_loop(node: object) -> bool:
    return isinstance(node, Repeat) and node.most is None and node.least <= 1


def repetition_to_recursion(
    working: WorkingGrammar, rule: str, on_the_left: bool
) -> WorkingGrammar:
    """Writes each repetition of the rule with recursion. Left recursion suits a bottom-up parser.

    Example, with `rule="list", on_the_left=True`:
        list ::= 'x' (',' 'x')*
    becomes
        list ::= list ',' 'x' | 'x'
    """
    old = working.alternatives(rule)
    whole = old[0] if len(old) == 1 else ()

    def as_rule(item: Expression) -> Expression:
        if not (isinstance(item, Repeat) and _is_loop(item)):
            return item
        helper = working.new_helper(rule, "list", working.can_skip(item), stays_a_rule=True)
        working.set(helper.name, _recursive(working, helper, (), item, on_the_left))
        return helper

    side = _RIGHT if on_the_left else _LEFT
    loop = whole[side] if whole else None
    if isinstance(loop, Repeat) and _is_loop(loop) and (loop.least == 0 or len(whole) == 1):
        rest = whole[:-1] if on_the_left else whole[1:]
        old = _recursive(working, Name(rule), rest, loop, on_the_left)
    working.set(
        rule, in_every_choice(old, lambda choice: [tuple(map(as_rule, one)) for one in choice])
    )
    return working


def _recursive(
    working: WorkingGrammar, name: Name, end: Rhs, loop: Repeat, on_the_left: bool
) -> list[Rhs]:
    """The alternatives of a rule `name` that matches the loop, with `end` as its base."""
    refuse_to_expand(loop)
    if working.can_skip(loop.item):
        raise DeclinedError("The repeated part can be empty, so the new rule would derive itself.")
    iterations = alternatives_of(loop.item)
    recursive = [(name, *rhs) if on_the_left else (*rhs, name) for rhs in iterations]
    return [*recursive, *(iterations if loop.least else [end])]
