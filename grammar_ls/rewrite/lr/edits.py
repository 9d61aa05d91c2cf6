"""The edits that are worth a try for a conflict: those on the way of its lookahead token."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import NamedTuple, cast

from grammar_ls.analysis.lr.conflicts import ConflictCell
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import (
    BodyPosition,
    Grammar,
    HelperKind,
    ProductionId,
    SymbolId,
)
from grammar_ls.parsing.parsers.earley import Earley
from grammar_ls.parsing.trees import productions_in
from grammar_ls.rewrite.carrying import carrier
from grammar_ls.rewrite.engine.rhs import Rhs, names_used, without_annotations
from grammar_ls.rewrite.engine.safety import Transform
from grammar_ls.rewrite.engine.uses import Use
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.rewrite.lr.blame import Reduced, ended_by, reduced_in
from grammar_ls.rewrite.lr.lists import recur_on_the_right, turn_list
from grammar_ls.rewrite.lr.markers import share_action
from grammar_ls.rewrite.lr.trial import TrialTable
from grammar_ls.rewrite.transforms import delays
from grammar_ls.syntax.expressions import Expression, Repeat, Sequence

_MOST_SINGLE_USES = 4


class Edit(NamedTuple):
    """One step of a repair."""

    title: str
    transform: Transform
    regrouping: str = ""
    """How the trees change, if it is by more than a node that comes or goes."""
    drops_trees: bool = False
    """It takes one of two trees away, and so is progress in an ambiguity."""


def edits_near(trial: TrialTable, cells: list[ConflictCell]) -> Iterator[Edit]:
    """The plainest come first."""
    grammar = trial.grammar
    reduced = reduced_in(trial, cells)
    rules = [one for one in reduced if one.symbol not in grammar.helpers]
    actions = [one for one in reduced if _kind(trial, one.symbol) is HelperKind.ACTION]
    for one in rules:
        yield from _of_rule(trial, one, has_rival=any(len(c.reductions) > 1 for c in cells))
    if len(rules) > 1:
        yield from _inlining(trial, [place for one in rules for place in one.blamed])
    for first, other in combinations((grammar.name(one.symbol) for one in rules), 2):
        merge = partial(delays.merge_alike, kept=first, other=other)
        kept, gone = map(trial.working.shown, (first, other))
        yield Edit(f"Use {kept} in place of {gone}", merge, "two kinds of node become one", True)
    if len(actions) > 1 and (uses := _uses(trial, [at for one in actions for at in one.places])):
        title = f"Move the equal mid-rule actions of {_users(trial, uses)} into one rule"
        yield Edit(title, _at(share_action, uses))
    for group in [*([one] for one in actions), *[actions] * (len(actions) > 1)]:
        if uses := _uses(trial, [place for one in group for place in one.places]):
            title = f"Move the mid-rule action of {_users(trial, uses)} further back"
            yield Edit(title, _at(delays.inline_at, uses))
    for loop in (one for one in reduced if _kind(trial, one.symbol) is HelperKind.LOOP):
        for rule, _, item in _uses(trial, loop.blamed):
            if isinstance(item, Repeat):
                title = f"Write a repetition in {trial.working.shown(rule)} with right recursion"
                yield Edit(title, partial(recur_on_the_right, rule=rule, loop=item))
    yield from _inlining(trial, _operator_rules(trial, cells))
    for one in (one for one in ended_by(trial, reduced) if one.symbol not in grammar.helpers):
        yield from _inlining(trial, one.blamed)
        yield from _taking_in(trial, one)


def _of_rule(trial: TrialTable, reduced: Reduced, has_rival: bool) -> Iterator[Edit]:
    working, grammar = trial.working, trial.grammar
    rule = grammar.name(reduced.symbol)
    shown, alternatives = working.shown(rule), working.alternatives(rule)
    is_recursive = rule in names_used(alternatives)
    outside = [at for at in reduced.places if grammar.heads[at.production] != reduced.symbol]
    blamed = [at for at in reduced.blamed if at in outside]
    singles = [[place] for place in blamed[:_MOST_SINGLE_USES]]
    peeled = sorted({_alternative(trial, production) for production in reduced.productions})
    for places in map(list, dict.fromkeys(map(tuple, [*singles, blamed, outside]))):
        if not (uses := _uses(trial, places)):
            continue
        users = _users(trial, uses)
        yield from _inlining(trial, places)
        if len(alternatives) - len(peeled) > (not is_recursive):
            is_empty = not any(without_annotations(alternatives[n]) for n in peeled)
            title = (
                f"Split the empty alternative off {shown} in {users}"
                if is_empty
                else f"Split {_spelled(trial, reduced.productions[0])} off {shown} in {users}"
            )
            yield Edit(title, _at(lambda w, *at: delays.split_off(w, rule, peeled, *at), uses))
        if has_rival and places != outside:
            yield Edit(f"Give {users} its own copy of {shown}", _at(delays.copy_for, uses))
    yield from _inlining(trial, [at for at in reduced.blamed if at not in outside])
    yield from _taking_in(trial, reduced)
    if is_recursive:
        regrouping = "the list groups the other way"
        yield Edit(f"Turn the list {shown} round", partial(turn_list, rule=rule), regrouping)


def _inlining(trial: TrialTable, places: list[BodyPosition]) -> Iterator[Edit]:
    if uses := _uses(trial, places):
        symbols = (trial.grammar.bodies[production][at] for production, at in places)
        rules = dict.fromkeys(trial.working.shown(trial.grammar.name(s)) for s in symbols)
        title = f"Inline {listed(list(rules), most=3)} in {_users(trial, uses)}"
        yield Edit(title, _at(delays.inline_at, uses))


def _taking_in(trial: TrialTable, reduced: Reduced) -> Iterator[Edit]:
    """Edits that join the rule with what follows it, or that bring a token there first."""
    grammar, shown = trial.grammar, trial.working.shown(trial.grammar.name(reduced.symbol))
    followed: dict[SymbolId, list[BodyPosition]] = {}
    for production, at in reduced.blamed:
        for following in grammar.bodies[production][at + 1 : at + 2]:
            followed.setdefault(following, []).append(BodyPosition(production, at))
    for symbol, places in list(followed.items())[:_MOST_SINGLE_USES]:
        if grammar.is_terminal(symbol) and (uses := _uses(trial, places)):
            title = f"Let {shown} take in the `{grammar.name(symbol)}` that follows it"
            yield Edit(title, _at(_take_in_token, uses))
        elif not grammar.is_terminal(symbol) and symbol not in grammar.helpers:
            yield from _inlining(trial, [BodyPosition(p, at + 1) for p, at in places])


def _take_in_token(working: WorkingGrammar, *uses: Use) -> WorkingGrammar:
    """As `take_in_next`, but an optional token is first written out: `A t?` as `A | A t`."""
    joined = []
    for rule, number, item in uses:
        old = working.alternatives(rule)
        rhs = old[number]
        at = next((n + 1 for n, other in enumerate(rhs[:-1]) if other is item), 0)
        option = rhs[at]
        if len(uses) == 1 and at and isinstance(option, Repeat) and option.most == 1 > option.least:
            both = [(*rhs[:at], *middle, *rhs[at + 1 :]) for middle in ((), (option.item,))]
            working.set(rule, [*old[:number], *both, *old[number + 1 :]])
            number += 1
        joined.append(Use(rule, number, item))
    return delays.take_in_next(working, *joined)


def removals(
    trial: TrialTable, productions: Iterable[ProductionId], budget: Budget
) -> Iterator[Edit]:
    """Edits that remove one of the productions, because the others derive all that it does."""
    grammar, working = trial.grammar, trial.working
    for production in sorted(productions, key=lambda p: (-len(grammar.bodies[p]), p)):
        rule, node, items = grammar.sources[production]
        if grammar.heads[production] in grammar.helpers or not isinstance(node, Sequence):
            continue
        if without_annotations(node.items) != items or rule.name not in grammar.rule_symbols:
            continue
        bodies = [(grammar.heads[production],), *grammar.bodies[1:]]
        others = [p for p in trial.analysis.lr.sets.productions if p != production]
        parser = Earley(Sets(replace(grammar, bodies=bodies), others))
        budget.spend(4 * len(others))
        chart = parser.parse(grammar.bodies[production], budget)
        derivation = sorted(productions_in(chart.trees[:1]) - {0}) if chart.accepted else []
        # Precedence may rule the other derivation out.
        if derivation and not any(_is_ranked(grammar, p) for p in derivation):
            instead = [grammar.sources[p] for p in derivation]
            code = [(s.rule.name, s.node.items) for s in instead if isinstance(s.node, Sequence)]
            title = (
                f"Remove the needless {_spelled(trial, production)} from {working.shown(rule.name)}"
            )
            yield Edit(title, partial(_without, [(rule.name, node.items), *code]), "", True)


def _is_ranked(grammar: Grammar, production: ProductionId) -> bool:
    ranks = grammar.terminal_ranks
    return bool(grammar.rank(production)) or any(s in ranks for s in grammar.bodies[production])


def _without(alternatives: list[tuple[str, Rhs]], working: WorkingGrammar) -> WorkingGrammar:
    """Removes the first alternative. The others do its work, so their actions would run instead."""
    for rule, rhs in alternatives:
        carrier.refuse_annotated(working, rule, rhs)
    working.rely_on(rule for rule, _ in alternatives)
    rule, needless = alternatives[0]
    kept = list(working.expansion(rule, carried=True))
    kept.remove(needless)
    working.set(rule, kept, carried=True)
    return working


def _operator_rules(trial: TrialTable, cells: list[ConflictCell]) -> list[BodyPosition]:
    """The uses, in a conflict's productions, of rules that hide tokens with a precedence."""
    grammar = trial.grammar

    def is_operator(symbol: SymbolId) -> bool:
        bodies = [grammar.bodies[p] for p in grammar.productions_of[symbol]]
        is_ranked = any(body and body[-1] in grammar.terminal_ranks for body in bodies)
        return is_ranked and symbol not in grammar.helpers and all(len(b) == 1 for b in bodies)

    productions = dict.fromkeys(p for cell in cells for p in cell.reductions)
    return [
        BodyPosition(production, position)
        for production in productions
        for position, symbol in enumerate(grammar.bodies[production])
        if is_operator(symbol)
    ]


def _kind(trial: TrialTable, symbol: SymbolId) -> HelperKind | None:
    helper = trial.grammar.helpers.get(symbol)
    return helper and helper.kind


def _alternative(trial: TrialTable, production: ProductionId) -> int:
    written = trial.grammar.written_alternative(production)
    alternatives = trial.grammar.sources[production].rule.shape.alternatives
    return next((n for n, alternative in enumerate(alternatives) if alternative is written), -1)


def _uses(trial: TrialTable, places: list[BodyPosition]) -> list[Use]:
    """The places as the working grammar has them. Those inside a template are left out."""
    found = {}
    for production, position in places:
        rule, _, items = trial.grammar.sources[production]
        if not rule.parameters and (number := _alternative(trial, production)) >= 0:
            item = cast(Expression, items[position])
            found[rule.name, number, id(item)] = Use(rule.name, number, item)
    return list(found.values())


def _at(transform: Callable[..., WorkingGrammar], uses: list[Use]) -> Transform:
    return lambda working: transform(working, *uses)


def _users(trial: TrialTable, uses: list[Use]) -> str:
    return listed(list(dict.fromkeys(trial.working.shown(use.rule) for use in uses)), most=3)


def _spelled(trial: TrialTable, production: ProductionId) -> str:
    words = [trial.working.owner(w) for w in trial.grammar.words(trial.grammar.bodies[production])]
    return f"`{' '.join(words[:4] + ['…'] * (len(words) > 4)) or 'ε'}`"
