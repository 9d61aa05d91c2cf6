from collections import defaultdict

import pytest
from hypothesis import given

from grammar_ls.analysis import rounds
from grammar_ls.base.bits import members
from grammar_ls.base.budget import BudgetSpentError
from tests.support import oracle, strategies
from tests.support.editing import snapshot_of


def sets_of(grammar):
    return snapshot_of(oracle.as_text(grammar)).analysis.sets


def marked(sets, additions):
    return {sets.grammar.name(one.symbol) for one in additions}


def words(grammar, bits):
    return {"ε" if n == grammar.terminal_count else grammar.name(n) for n in members(bits)}


def gathered(sets, additions):
    """The sets at the end. On the way, no member may come twice or from where it is not yet."""
    grammar, found = sets.grammar, defaultdict(set)
    for one in additions:
        new = words(grammar, one.members)
        assert new and new.isdisjoint(found[grammar.name(one.symbol)])
        if one.source and one.source.is_follow:
            assert new <= found[grammar.name(grammar.heads[one.production])]
        elif one.source:
            assert one.source.symbol in grammar.bodies[one.production]
            assert new <= words(grammar, sets.first[one.source.symbol])
        found[grammar.name(one.symbol)] |= new
    assert [one[:2] for one in additions] == sorted(one[:2] for one in additions)
    return found


@given(strategies.grammars())
def test_the_rounds_end_in_the_sets_of_the_definitions(grammar):
    sets, empty = sets_of(grammar), oracle.nullable(grammar)
    assert marked(sets, rounds.nullable_rounds(sets)) == empty
    first, follow = (gathered(sets, f(sets)) for f in (rounds.first_rounds, rounds.follow_rounds))
    for rule in grammar:
        assert first[rule] == oracle.first(grammar)[rule] | ({"ε"} if rule in empty else set())
        assert follow[rule] == oracle.follow(grammar)[rule]


@given(strategies.grammars())
def test_the_two_markings_leave_the_reduced_grammar(grammar):
    sets = sets_of(grammar)
    productive = rounds.productive_rounds(sets)
    assert marked(sets, productive) == oracle.productive(grammar)
    reached = rounds.reachable_rounds(sets, {one.symbol for one in productive})
    assert marked(sets, reached) == set(oracle.reduced(grammar))


def test_a_round_uses_what_it_has_just_found():
    sets = sets_of(oracle.from_text("S -> A B; A -> ε; B -> A"))
    found = [(one.round, sets.grammar.name(one.symbol)) for one in rounds.nullable_rounds(sets)]
    assert found == [(1, "A"), (1, "B"), (2, "S")]


def test_a_round_for_each_rule_of_a_long_chain_meets_the_limit(monkeypatch):
    monkeypatch.setattr(rounds, "_STEPS", 1_000)
    with pytest.raises(BudgetSpentError):
        rounds.first_rounds(sets_of({f"R{n}": [(f"R{n + 1}", "x")] for n in range(50)}))
