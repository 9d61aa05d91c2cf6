"""Removes what adds trees but no sentences."""

from __future__ import annotations

from grammar_ls.rewrite.draft import Draft
from grammar_ls.rewrite.items import Items, alternatives_of, distinct, in_every_choice, repeated
from grammar_ls.rewrite.nonempty import Nonempty
from grammar_ls.syntax.expressions import Expression, Repeat


def remove_duplicates(draft: Draft, rule: str) -> Draft:
    draft.set(rule, in_every_choice(draft.alternatives(rule), distinct))
    return draft


def repeat_only_nonempty(draft: Draft, rule: str) -> Draft:
    nonempty = Nonempty(draft)

    def solid(item: Expression) -> Items:
        if not isinstance(item, Repeat) or item.most == 1 or not draft.can_skip(item.item):
            return (item,)
        return repeated([*nonempty.of_all(alternatives_of(item.item)), ()], item)

    def in_choice(choice: list[Items]) -> list[Items]:
        return [tuple(part for item in items for part in solid(item)) for items in choice]

    draft.set(rule, in_every_choice(draft.alternatives(rule), in_choice))
    nonempty.finish()
    return draft
