"""Gives each `else` to the nearest `if`, by telling matched statements from open ones.

S → if E then S | if E then S else S | while E do S | other

S → M | O
M → if E then M else M | while E do M | other
O → if E then S | if E then M else O | while E do O
"""

from __future__ import annotations

from dataclasses import dataclass

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.draft import DeclinedError, Draft
from grammar_ls.rewrite.items import Items, alternatives_of, distinct, plain_name
from grammar_ls.syntax.expressions import Annotation, Expression, Name, Repeat


@dataclass(frozen=True)
class DanglingElse:
    rule: str
    statement: str
    short: Items
    """`if E then S`"""
    keyword: Expression
    """`else`"""

    @property
    def long(self) -> Items:
        return (*self.short, self.keyword, self.short[-1])


def dangling_else(draft: Draft, rule: str) -> DanglingElse | None:
    """Annotations are left out."""
    alternatives = [
        tuple(item for item in items if not isinstance(item, Annotation))
        for items in _spelled_out(draft.copy(), rule)
    ]
    for items in alternatives:
        statement = draft.rule_named_by(items[-1]) if len(items) > 3 else None
        if statement and items[-3] == items[-1] and items[:-2] in alternatives:
            is_terminal = not draft.corners(items[-2:-1]) and not draft.can_skip(items[-2])
            if (
                is_terminal
                and plain_name(items[0]) != statement
                and rule in _endings(draft, statement)
            ):
                return DanglingElse(rule, statement, items[:-2], items[-2])
    return None


def resolve_dangling_else(draft: Draft, rule: str) -> Draft:
    found = dangling_else(draft, rule)
    if found is None:
        return draft
    members = [name for name in _endings(draft, found.statement) if rule in _endings(draft, name)]
    if any(map(draft.is_nullable, members)):
        raise DeclinedError(f"`{found.statement}` can be empty. Remove its ε-productions first.")
    bodies = {n: _spelled_out(draft, n) if n == rule else draft.expansion(n) for n in members}
    matched = {
        name: draft.new_helper(name, "matched", False, name == found.statement) for name in members
    }
    opens = {
        name: draft.new_helper(name, "open", False, name == found.statement) for name in members
    }
    for name, alternatives in bodies.items():
        closed: list[Items] = []
        unclosed: list[Items] = []
        for items in alternatives:
            last = draft.rule_named_by(items[-1])
            if name == rule and items == found.short:
                unclosed.append(items)
                continue
            if name == rule and items == found.long:
                items = (*items[:-3], matched[found.statement], *items[-2:])
            if last in members:
                closed.append((*items[:-1], matched[last]))
                unclosed.append((*items[:-1], opens[last]))
            else:
                closed.append(items)
        draft.set(matched[name].name, closed)
        draft.set(opens[name].name, unclosed)
        draft.set(name, [(matched[name],), (opens[name],)])
    return draft


def _endings(draft: Draft, name: str) -> list[str]:
    """The rules that can stand last in this one, itself too."""

    def last_names(name: str) -> list[str]:
        solid = (
            [i for i in items if not isinstance(i, Annotation)]
            for items in draft.alternatives(name)
        )
        return list(filter(None, (draft.rule_named_by(items[-1]) for items in solid if items)))

    return reachable([name], last_names)


def _spelled_out(draft: Draft, rule: str) -> list[Items]:
    """With an optional `else S` at the end, in brackets or as a rule, made two alternatives."""
    found: list[Items] = []
    for items in draft.alternatives(rule):
        ends = _optional_end(draft, items) if len(items) > 2 else None
        found += [items] if ends is None else [items[:-1], items[:-1] + ends]
    return distinct(found)


def _optional_end(draft: Draft, items: Items) -> Items | None:
    last, name = items[-1], draft.rule_named_by(items[-1])
    if isinstance(last, Repeat) and (last.least, last.most) == (0, 1):
        ends = [(), *alternatives_of(last.item)]
    else:
        ends = sorted(draft.alternatives(name) if name else alternatives_of(last), key=len)
    if [len(end) for end in ends] != [0, 2] or ends[1][1] != items[-2]:
        return None
    if name:
        draft.opened.add(name)
    return ends[1] if isinstance(items[-2], Name) else None
