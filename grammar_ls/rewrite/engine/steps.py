"""The steps that transforms have recorded, with a name for each helper."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.outcome import Outcome, named_body, names_for_helpers
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, names_used
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar

Rules = dict[str, list[Rhs]]


class Step(NamedTuple):
    description: str
    rules: Rules
    """The whole grammar after the step, in the order of the text."""


def steps_of(working: WorkingGrammar, outcome: Outcome) -> Iterator[Step]:
    """The grammar as given, then after each step. The last is the outcome."""
    original, recorded = working.original, working.steps or ()
    # A helper may be used a step before it gets its alternatives.
    earliest = {n: rhs for step in reversed(recorded) for n, rhs in step.changes.items() if rhs}
    earliest = working.changes | earliest
    states = [_in_use(working, step.changes, earliest) for step in recorded]
    helpers = dict.fromkeys(name for state in states for name in state if name in working.helpers)
    names = names_for_helpers(working, list(helpers), outcome.helper_names)

    def spelled(name: str) -> str:
        return original.writer.name(names.get(name, name))

    given = {name: original.alternatives(name) for name in original.tree.definitions}
    yield (last := Step("The grammar as given", given))
    for step, state in zip(recorded, states, strict=True):
        added: dict[str, list[str]] = {}
        for helper in sorted(state.keys() & helpers, key=names.__getitem__):
            added.setdefault(working.owner(helper), []).append(helper)
        named = {names.get(n, n): alternatives_of(named_body(state[n], names)) for n in state}
        order = (names.get(name, name) for rule in given for name in (rule, *added.get(rule, ())))
        rules = {name: named[name] if name in named else given[name] for name in order}
        if rules != last.rules:
            shown = (spelled(n if n in names else working.owner(n)) for n in step.names)
            yield (last := Step(step.template.format(*shown), rules))
    result: Rules = {}
    for rule in outcome.analysis.tree.rules:
        result.setdefault(rule.name, []).extend(alternatives_of(rule.body))
    if result != last.rules:
        only_drops = all(last.rules.get(name) == own for name, own in result.items())
        tidied = "Drop the rules that are no longer used" if only_drops else "Write it more briefly"
        yield Step(tidied, result)


def _in_use(working: WorkingGrammar, changes: Rules, earliest: Rules) -> Rules:
    """The rules that have changed by some step, and the helpers that they need."""

    def alternatives(name: str) -> list[Rhs]:
        return changes.get(name) or earliest[name]

    def helpers_in(name: str) -> Iterator[str]:
        return (used for used in names_used(alternatives(name)) if used in working.helpers)

    changed = (name for name in changes if name not in working.helpers)
    return {name: alternatives(name) for name in reachable(changed, helpers_in)}
