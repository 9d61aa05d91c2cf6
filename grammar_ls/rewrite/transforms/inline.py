"""Writes a rule's alternatives in place of its name."""

from collections.abc import Callable

from grammar_ls.rewrite.carrying.ranks import refuse_to_rerank
from grammar_ls.rewrite.engine.inline_helpers import as_one_rhs
from grammar_ls.rewrite.engine.rhs import Rhs, distinct, in_every_choice, names_used, plain_name
from grammar_ls.rewrite.engine.uses import uses_in
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.rewrite.transforms.delays import MOST_ALTERNATIVES, inline_at
from grammar_ls.syntax.expressions import Expression


def inline_everywhere(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Inlines every use of the rule, which then goes as an orphan.

    Example, with `rule="A"`:
        S → A x | A
        A → a | b
    becomes
        S → a x | b x | a | b
    """
    if rule in names_used(working.alternatives(rule)):
        raise DeclinedError(f"`{rule}` uses itself, so it cannot be inlined.")
    for user in working.original.users[rule]:
        _inline(working, rule, user, lambda item: plain_name(item) == rule)
    return working


def inline_use(working: WorkingGrammar, user: str, use: Expression) -> WorkingGrammar:
    """Inlines one use of a rule. `use` is that very node of the user's body.

    Example, with `user="S", use=rhs("A")[0]`:
        S → A A
        A → a b
    becomes
        S → a b A
        A → a b
    """
    if rule := working.rule_named_by(use):
        _inline(working, rule, user, lambda item: item is use)
    return working


def _inline(
    working: WorkingGrammar, rule: str, user: str, is_use: Callable[[Expression], bool]
) -> None:
    if working.original.carries_actions:
        uses = [use for use in uses_in(working, user, rule) if is_use(use.item)]
        refuse_to_rerank(working, uses, working.alternatives(rule))
        inline_at(working, *uses)
        return
    alternatives = working.expansion(rule)
    as_part = as_one_rhs(working, alternatives)

    def written_out(rhs: Rhs) -> list[Rhs]:
        variants: list[Rhs] = [()]
        for item in rhs:
            if not is_use(item):
                parts: list[Rhs] = [(item,)]
            else:
                parts = alternatives if as_part is None or len(rhs) == 1 else [as_part]
            variants = [start + part for start in variants for part in parts]
            if len(variants) > max(MOST_ALTERNATIVES, len(alternatives)):
                raise DeclinedError(f"`{user}` would have over {MOST_ALTERNATIVES} alternatives.")
        return variants

    def in_choice(choice: list[Rhs]) -> list[Rhs]:
        if not any(is_use(item) for rhs in choice for item in rhs):
            return choice
        return distinct(variant for rhs in choice for variant in written_out(rhs))

    working.set(user, in_every_choice(working.alternatives(user), in_choice))
