"""The books' elimination of left recursion (Paull's), with the rules in a given order.

Each step keeps the language of every rule. The algorithm is sure to end all left recursion only
in plain rules with no ε and no cycle. What it leaves goes to `elimination`.
"""

from collections.abc import Sequence
from functools import partial

from grammar_ls.base.english import listed
from grammar_ls.rewrite.engine.outcome import in_use
from grammar_ls.rewrite.engine.rhs import Rhs, distinct, size
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.left_recursion.elimination import (
    DIRECT_REMOVED,
    SUBSTITUTED,
    eliminate,
    left_recursive_sets,
    without_base,
)

_MOST_GROWTH = 5_000
"""Symbols by which substitution may make one rule longer."""


def eliminate_in_order(working: WorkingGrammar, order: Sequence[str]) -> WorkingGrammar:
    """Puts the earlier rules into each rule, and then removes its direct recursion.

    No rule goes, not even one that is no longer used.

    Example, with `order=["A", "S"]`:
        S → A a | b
        A → A c | S d
    becomes
        S → b S'
        S' → d A' a S' | ε
        A → S d A'
        A' → c A' | ε
    """
    used_before = set(in_use(working))
    places = {name: place for place, name in enumerate(order)}
    for rule in order:
        done = -1
        while ahead := [
            place
            for rhs in working.alternatives(rule)
            if done < (place := places.get(_corner(working, rhs), -1)) < places[rule]
        ]:
            _substitute(working, rule, order[done := min(ahead)])
        _remove_direct(working, rule)
    orphans = used_before.difference(in_use(working))
    working.kept |= used_before
    working = _finish(working, order)
    if unused := [working.shown(name) for name in order if name in orphans]:
        working.remarks += (f"No longer used, and kept as the textbook does: {listed(unused)}.",)
    return working


def _corner(working: WorkingGrammar, rhs: Rhs) -> str:
    return (working.rule_named_by(rhs[0]) if rhs else None) or ""


def _substitute(working: WorkingGrammar, rule: str, earlier: str) -> None:
    starts, found = working.expansion(earlier), []
    room = _MOST_GROWTH + size(working.original.alternatives(rule))
    for rhs in working.alternatives(rule):
        new = [start + rhs[1:] for start in starts] if _corner(working, rhs) == earlier else [rhs]
        found += new
        working.budget.spend(added := size(new))
        if (room := room - added) < 0:
            raise DeclinedError(
                f"In this order, {working.shown(rule)} grows by more than {_MOST_GROWTH:,} symbols."
                " Try another order, or none."
            )
    working.set(rule, distinct(found))
    working.record(SUBSTITUTED, rule, earlier)


def _remove_direct(working: WorkingGrammar, rule: str) -> None:
    alternatives = working.alternatives(rule)
    begins = partial(_corner, working)
    tails = distinct(rhs[1:] for rhs in alternatives if begins(rhs) == rule)
    bases = [rhs for rhs in alternatives if begins(rhs) != rule]
    if not bases:
        raise without_base(working, rule)
    if () in tails:
        tails.remove(())
        working.set(rule, [rhs for rhs in alternatives if begins(rhs) != rule or rhs[1:]])
        working.record("Drop {0} → {0}, which adds no sentence", rule)
    if tails:
        tail = working.new_helper(rule, "tail", is_nullable=True, stays_a_rule=True)
        working.set(tail.name, [*((*rhs, tail) for rhs in tails), ()])
        working.set(rule, [(*rhs, tail) for rhs in bases])
        working.record(DIRECT_REMOVED, rule)


def _finish(working: WorkingGrammar, order: Sequence[str]) -> WorkingGrammar:
    """Eliminates what the books' algorithm has missed, and says so."""
    missed = [
        members
        for members in left_recursive_sets(working)
        if any(working.owner(name) in order for name in members)
    ]
    if missed:
        names = listed(list(dict.fromkeys(working.shown(n) for found in missed for n in found)))
        working.remarks += (
            f"The textbook's algorithm leaves left recursion in {names}, because it does not look"
            " behind ε or into brackets. More steps were added to remove it.",
        )
    for members in missed:
        working = eliminate(working, members)
    return working
