"""Makes a part of a rule into a rule of its own, wherever that rule has the part."""

from __future__ import annotations

from grammar_ls.rewrite.draft import Draft
from grammar_ls.rewrite.items import Items, alternatives_of, in_every_choice
from grammar_ls.syntax.expressions import Choice


def extract_items(draft: Draft, rule: str, part: Items) -> Draft:
    if len(part) == 1 and isinstance(part[0], Choice):
        return extract_alternatives(draft, rule, alternatives_of(part[0]))
    helper = _new_rule(draft, rule, [part])

    def replaced(items: Items) -> Items:
        at = 0
        while at < len(items):
            if items[at : at + len(part)] == part:
                items = items[:at] + helper + items[at + len(part) :]
            at += 1
        return items

    draft.set(rule, in_every_choice(draft.alternatives(rule), lambda old: list(map(replaced, old))))
    return draft


def extract_alternatives(draft: Draft, rule: str, part: list[Items]) -> Draft:
    helper = _new_rule(draft, rule, part)

    def replaced(choice: list[Items]) -> list[Items]:
        for at in range(len(choice)):
            if choice[at : at + len(part)] == part:
                return [*choice[:at], helper, *choice[at + len(part) :]]
        return choice

    draft.set(rule, in_every_choice(draft.alternatives(rule), replaced))
    return draft


def _new_rule(draft: Draft, rule: str, alternatives: list[Items]) -> Items:
    is_nullable = any(map(draft.can_be_empty, alternatives))
    helper = draft.new_helper(rule, "part", is_nullable, is_wanted=True)
    draft.set(helper.name, alternatives)
    return (helper,)
