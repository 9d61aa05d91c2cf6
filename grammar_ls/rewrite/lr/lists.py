"""Edits that change which side of a list recurs."""

from grammar_ls.rewrite.carrying import carrier
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    in_every_choice,
    names_used,
    without_annotations,
)
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.nonempty import refuse_to_expand
from grammar_ls.syntax.expressions import Name, Repeat


def turn_list(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Makes a right-recursive list left-recursive, or the other way round.

    Example, with `rule="L"`:
        L → x | x , L
    becomes
        L → x | L , x
    """
    old = working.expansion(rule, carried=True)
    bare = list(map(without_annotations, old))
    new = _turned_left(Name(rule), bare)
    if new is None and (mirrored := _turned_left(Name(rule), [rhs[::-1] for rhs in bare])):
        new = [rhs[::-1] for rhs in mirrored]
    if new is None:
        raise DeclinedError(
            f"{working.shown(rule)} is not a list whose recursion can move to the other side."
        )
    for rhs in old:
        carrier.refuse_annotated(working, rule, rhs)
    working.set(rule, new, carried=True)
    return working


def _turned_left(name: Name, alternatives: list[Rhs]) -> list[Rhs] | None:
    """`(x s)* x` as `x (s x)*`. Every kind of item `x` must come with every separator `s`."""
    repeated = [rhs[:-1] for rhs in alternatives if rhs[-1:] == (name,)]
    items = [rhs for rhs in alternatives if rhs[-1:] != (name,)]
    if not items or not repeated or not all(repeated):
        return None
    separators = [rhs[len(items[0]) :] for rhs in repeated if rhs[: len(items[0])] == items[0]]
    turned = {(*x, *s, name): (name, *s, *x) for x in items for s in separators}
    is_whole = turned.keys() == {(*rhs, name) for rhs in repeated}
    if not is_whole or len(turned) < len(items) * len(separators):
        return None
    if name.name in names_used([*repeated, *items]):
        return None
    return [turned.get(rhs, rhs) for rhs in alternatives]


def recur_on_the_right(working: WorkingGrammar, rule: str, loop: Repeat) -> WorkingGrammar:
    """Writes a repetition as a right-recursive rule, of which nothing is reduced before its end.

    Example, with `rule="z", loop=working.alternatives("z")[0][0]`:
        z ::= 'a'+ 'b'
    becomes
        z ::= z_list 'b'
        z_list ::= 'a' z_list | 'a'
    """
    refuse_to_expand(loop)
    if loop.most is not None or loop.least > 1 or working.can_skip(loop.item):
        raise DeclinedError("Only a plain repetition of something can become a list.")
    name = working.new_helper(rule, "list", is_nullable=False, stays_a_rule=True)
    items = alternatives_of(loop.item)
    working.set(name.name, [*((*rhs, name) for rhs in items), *items])
    instead = name if loop.least else Repeat(name, 0, 1)

    def replaced(choice: list[Rhs]) -> list[Rhs]:
        return [tuple(instead if item == loop else item for item in rhs) for rhs in choice]

    working.set(rule, in_every_choice(working.alternatives(rule), replaced))
    return working
