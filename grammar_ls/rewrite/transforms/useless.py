"""Removes the rules that take part in no sentence, and the alternatives that need them."""

from collections.abc import Collection

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.original import Original
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_inside,
    as_one,
    names_used,
    plain_name,
    repeated,
)
from grammar_ls.rewrite.engine.safety import refuse_lost_code
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Choice, Expression, Repeat, names_in
from grammar_ls.syntax.lines import Lines


def useless_rules(analysis: Analysis) -> list[str]:
    """The unproductive and unreachable rules, but for those that the scanner needs."""
    if not analysis.unreachable:
        return analysis.unproductive
    original = Original(analysis)
    roots = [
        *original.table.lexical,
        *(n.name for one in analysis.tree.skipped for n in names_in(one)),
    ]
    needed = set(reachable(original.uses.keys() & roots, original.uses.__getitem__))
    unreachable = (name for name in analysis.unreachable if name not in needed)
    return list(dict.fromkeys([*analysis.unproductive, *unreachable]))


def remove_useless(working: WorkingGrammar, rule: str | None = None) -> WorkingGrammar:
    """Removes all useless rules; or one, with the useless rules that cannot do without it.

    Example:
        S → a | B C
        B → B b
        C → c
        D → d
    becomes
        S → a
    """
    original, analysis = working.original, working.original.analysis
    useless = set(useless_rules(analysis))
    if rule is not None:
        roots = [rule] if rule in useless else []
        useless = set(reachable(roots, lambda name: useless.intersection(original.users[name])))
    unproductive = useless.intersection(analysis.unproductive)
    if useless and (unread := analysis.tree.unread):
        line = Lines(analysis.tree.text).line_of(unread[0].span[0]) + 1
        raise DeclinedError(
            f"First correct the error on line {line}. What could not be read may use the rule."
        )
    if useless and not analysis.is_whole:
        raise DeclinedError("A part of the grammar is too large to analyse. It may use the rule.")
    if analysis.start in unproductive:
        raise DeclinedError(f"The start symbol `{analysis.start}` derives no sentence at all.")
    for name in original.names:
        if name not in useless and not unproductive.isdisjoint(original.uses[name]):
            working.set(name, _pruned(working.alternatives(name), unproductive))
    # A rule may derive nothing because of one that was not asked for.
    working.rely_on(analysis.unproductive if unproductive else ())
    working.removed |= useless
    _check_unused(working)
    refuse_lost_code(working)
    return working


def _pruned(alternatives: list[Rhs], unproductive: Collection[str]) -> list[Rhs]:
    found = []
    for rhs in alternatives:
        parts = [_pruned_item(item, unproductive) for item in rhs]
        if None not in parts:
            found.append(tuple(item for part in parts for item in part or ()))
    return found


def _pruned_item(item: Expression, unproductive: Collection[str]) -> Rhs | None:
    """The item without what needs an unproductive rule. None if no sentence is left."""
    if plain_name(item) in unproductive:
        return None
    if not isinstance(item, Choice | Repeat):
        return (item,)
    old = alternatives_inside(item)
    new = _pruned(old, unproductive)
    if new == old:
        return (item,)
    if not new:
        return () if isinstance(item, Repeat) and item.least == 0 else None
    if isinstance(item, Repeat):
        return repeated(new, item)
    return new[0] if len(new) == 1 else (as_one(new),)


def _check_unused(working: WorkingGrammar) -> None:
    original = working.original
    for name in sorted(working.removed):
        if name in original.named_elsewhere:
            raise DeclinedError(
                f"A declaration uses `{name}`. Remove `{name}` from that declaration first."
            )
        for user in original.users[name]:
            if user not in working.removed and name in names_used(working.alternatives(user)):
                raise DeclinedError(
                    f"`{user}` uses `{name}` in a place where it cannot be removed. Change "
                    f"`{user}` first."
                )
