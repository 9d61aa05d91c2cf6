"""Left-factoring: alternatives that begin alike share their prefix."""

from dataclasses import replace

from grammar_ls.rewrite.carrying import factoring
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    common_prefix,
    distinct,
    in_every_choice,
    nodes_in,
)
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.expressions import NOWHERE, Choice, Expression, Literal

_FACTORED = "Factor out the shared prefixes of {}"


def shares_a_prefix(working: WorkingGrammar, rule: str) -> bool:
    alternatives = working.alternatives(rule)
    groups = (alternatives_of(n) for n in nodes_in(alternatives) if isinstance(n, Choice))
    return any(
        len(group) > 1 for choice in (alternatives, *groups) for group in by_start(working, choice)
    )


def factor(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Factors out the longest shared prefixes, in the rule and its groups, until none is left.

    Example, with `rule="S"`:
        S → a b c | x | a b d | a e
    becomes
        S → a S' | x
        S' → b S'' | e
        S'' → c | d
    """
    if (host := working.original.host) and working.original.carries_actions:
        _factor_with_actions(working, host, rule)
        return working
    pending: list[str] = []

    def factored(alternatives: list[Rhs]) -> list[Rhs]:
        found = []
        for group in by_start(working, alternatives):
            prefix, rests = split_prefix(working, distinct(group))
            if len(rests) > 1:
                helper = working.add_helper(rule, "rest", rests)
                pending.append(helper.name)
                prefix += (helper,)
            found.append(prefix)
        return found

    working.set(rule, in_every_choice(working.alternatives(rule), factored))
    working.record(_FACTORED, rule)
    for helper in pending:
        working.set(helper, factored(working.alternatives(helper)))
        working.record(_FACTORED, helper)
    return working


def _factor_with_actions(working: WorkingGrammar, host: Host, rule: str) -> None:
    pending = [rule]
    for name in pending:
        alternatives = []
        for group in map(distinct, by_start(working, working.alternatives(name))):
            rhs = group[0]
            if len(group) > 1:
                rhs, helper = factoring.factored(working, host, name, group)
                pending.append(helper.name)
            alternatives.append(rhs)
        working.set(name, alternatives, carried=True)
        working.record(_FACTORED, name)


def split_prefix(working: WorkingGrammar, group: list[Rhs]) -> tuple[Rhs, list[Rhs]]:
    """What all the alternatives begin with, and the rest of each, an empty one last."""
    prefix = common_prefix(group)
    rests = [rhs[len(prefix) :] for rhs in group]
    strings = [rhs[0] for rhs in rests if rhs and isinstance(rhs[0], Literal)]
    if working.original.tree.traits.strings_are_characters and len(strings) == len(rests):
        shared = strings[0].text[: len(common_prefix(list(map(_letters, strings))))]
        if shared and len({string.ignores_case for string in strings}) == 1:
            prefix += _with_text(strings[0], shared)
            rests = [
                _with_text(string, string.text[len(shared) :]) + rhs[1:]
                for string, rhs in zip(strings, rests, strict=True)
            ]
    return prefix, sorted(distinct(rests), key=lambda rhs: not rhs)


def _start_of(working: WorkingGrammar, rhs: Rhs) -> Expression | None:
    """The first item; or its first letter, where strings are their characters."""
    if rhs and isinstance(rhs[0], Literal) and working.original.tree.traits.strings_are_characters:
        return Literal(_letters(rhs[0])[0], ignores_case=rhs[0].ignores_case)
    return rhs[0] if rhs else None


def by_start(working: WorkingGrammar, alternatives: list[Rhs]) -> list[list[Rhs]]:
    """The alternatives in groups that have a prefix to factor."""
    groups: dict[Expression | None, list[Rhs]] = {}
    for rhs in alternatives:
        groups.setdefault(_start_of(working, rhs), []).append(rhs)
    return list(groups.values())


def _letters(string: Literal) -> tuple[str, ...]:
    return tuple(c.lower() if string.ignores_case else c for c in string.text)


def _with_text(string: Literal, text: str) -> Rhs:
    if text == string.text:
        return (string,)
    return (replace(string, text=text, spelling="", span=NOWHERE),) if text else ()
