"""Gives each `else` to the nearest `if`, by telling matched statements from open ones."""

from dataclasses import dataclass

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import (
    Rhs,
    alternatives_of,
    distinct,
    plain_name,
    without_annotations,
)
from grammar_ls.rewrite.engine.safety import refuse_annotations
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Expression, Name, Repeat


@dataclass(frozen=True)
class DanglingElse:
    rule: str
    """The rule that has the `if`."""
    statement: str
    """The rule for its branches: `S`."""
    short: Rhs
    """`if E then S`"""
    keyword: Expression
    """`else`"""
    else_rule: str | None
    """The rule for an optional `else S`, if it has one of its own."""

    @property
    def long(self) -> Rhs:
        """`if E then S else S`"""
        return (*self.short, self.keyword, self.short[-1])


def dangling_else(working: WorkingGrammar, rule: str) -> DanglingElse | None:
    """The rule's pair of `if` with and without `else`, if it has one, without annotations."""
    probe = working.begin_transform()
    probe.expanded = set()
    alternatives = list(map(without_annotations, _with_else_expanded(probe, rule)))
    for rhs in alternatives:
        statement = working.rule_named_by(rhs[-1]) if len(rhs) > 3 else None
        if not statement or rhs[-3] != rhs[-1] or rhs[:-2] not in alternatives:
            continue
        is_keyword = not working.left_corners(rhs[-2:-1]) and not working.can_skip(rhs[-2])
        if (
            is_keyword
            and plain_name(rhs[0]) != statement
            and rule in _right_corners(working, statement)
        ):
            return DanglingElse(
                rule, statement, rhs[:-2], rhs[-2], min(probe.expanded, default=None)
            )
    return None


def dangling_else_in(working: WorkingGrammar, rule: str) -> DanglingElse | None:
    """The dangling else of this rule; or of one that uses it, if this is the `else` part."""
    own = working.original.parser_rules
    users = working.original.users[rule] if rule in own and working.is_nullable(rule) else []
    found = (dangling_else(working, name) for name in (rule, *users) if name in own)
    return next((one for one in found if one and rule in (one.rule, one.else_rule)), None)


def resolve_dangling_else(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Splits the statement in two. Only a matched one may stand before an `else`.

    Example, with `rule="S"`:
        S → if c S | if c S else S | while c S | x
    becomes
        S → M | U
        M → if c M else M | while c M | x
        U → if c S | if c M else U | while c U
    """
    found = dangling_else(working, rule)
    if found is None:
        return working
    members = [
        name
        for name in _right_corners(working, found.statement)
        if rule in _right_corners(working, name)
    ]
    if any(map(working.is_nullable, members)):
        raise DeclinedError(f"`{found.statement}` can be empty. Remove its ε-productions first.")
    bodies = {
        n: _with_else_expanded(working, n) if n == rule else working.expansion(n) for n in members
    }

    def versions(role: str, letter: str) -> dict[str, Name]:
        preferred_names = (letter,) if len(found.statement) == 1 else ()
        others = {name: working.new_helper(name, role, False) for name in members[1:]}
        return {
            members[0]: working.new_helper(members[0], role, False, True, preferred_names),
            **others,
        }

    matched, opens = versions("matched", "M"), versions("open", "U")
    for name in (*members, *filter(None, [found.else_rule])):
        refuse_annotations(working, name)
    for name, alternatives in bodies.items():
        closed: list[Rhs] = []
        unclosed: list[Rhs] = []
        for rhs in alternatives:
            last = working.rule_named_by(rhs[-1])
            if name == rule and rhs == found.short:
                unclosed.append(rhs)
                continue
            if name == rule and rhs == found.long:
                rhs = (*rhs[:-3], matched[found.statement], *rhs[-2:])
            if last in members:
                closed.append((*rhs[:-1], matched[last]))
                unclosed.append((*rhs[:-1], opens[last]))
            else:
                closed.append(rhs)
        working.set(matched[name].name, closed)
        working.set(opens[name].name, unclosed)
        working.set(name, [(matched[name],), (opens[name],)])
    return working


def _right_corners(working: WorkingGrammar, name: str) -> list[str]:
    """The rules that can stand last in this one, itself too."""

    def last_names(name: str) -> list[str]:
        bare = map(without_annotations, working.alternatives(name))
        return list(filter(None, (working.rule_named_by(rhs[-1]) for rhs in bare if rhs)))

    return reachable([name], last_names)


def _with_else_expanded(working: WorkingGrammar, rule: str) -> list[Rhs]:
    """The rule's alternatives, with one that ends in an optional `else S` made two."""
    found: list[Rhs] = []
    for rhs in working.alternatives(rule):
        bare = without_annotations(rhs)
        end = _optional_end(working, bare) if len(bare) > 2 else None
        found += [rhs] if end is None else [bare[:-1], bare[:-1] + end]
    return distinct(found)


def _optional_end(working: WorkingGrammar, rhs: Rhs) -> Rhs | None:
    """The `else S` of an alternative that ends with it as an option, a group or a rule."""
    last, name = rhs[-1], working.rule_named_by(rhs[-1])
    if isinstance(last, Repeat) and (last.least, last.most) == (0, 1):
        written = [(), *alternatives_of(last.item)]
    else:
        written = working.alternatives(name) if name else alternatives_of(last)
    ends = sorted(map(without_annotations, written), key=len)
    if [len(end) for end in ends] != [0, 2] or ends[1][1] != rhs[-2]:
        return None
    if name:
        working.expanded.add(name)
    return ends[1]
