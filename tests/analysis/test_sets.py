from itertools import pairwise

from hypothesis import given, settings

from grammar_ls.analysis.ll1 import table_row
from grammar_ls.analysis.reasons import why_first, why_follow, why_nullable
from grammar_ls.base.bits import members
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import ebnf_grammars, grammars


def analysis_of(grammar):
    return snapshot_of(oracle.as_text(grammar)).analysis


def by_rule(analysis, bits_of):
    names = analysis.written.names
    return {
        rule: {n.strip("'") for n in names(bits_of(rule))} for rule in analysis.tree.definitions
    }


def rules_in(recursions):
    return {name for recursion in recursions for name in recursion.rules}


@settings(max_examples=300)
@given(grammars(5))
def test_sets_and_verdicts_are_those_of_the_definitions(grammar):
    analysis = analysis_of(grammar)
    assert set(filter(analysis.is_nullable, grammar)) == oracle.nullable(grammar)
    assert by_rule(analysis, analysis.first) == oracle.first(grammar)
    assert by_rule(analysis, analysis.follow) == oracle.follow(grammar)
    assert set(analysis.unproductive) == grammar.keys() - oracle.productive(grammar)
    assert set(analysis.unreachable) == grammar.keys() - oracle.reachable(grammar)
    assert rules_in(analysis.left_recursions) == oracle.left_recursive(grammar)
    assert rules_in(analysis.cycles) == oracle.cyclic(grammar)
    assert analysis.is_ll1 == oracle.is_ll1(grammar)
    assert analysis.is_ll1 == (not analysis.left_recursions and not analysis.ll1_conflicts)


@settings(max_examples=60)
@given(ebnf_grammars())
def test_ebnf_has_the_sets_of_its_plain_equivalent(case):
    analysis, plain = snapshot_of(case[0]).analysis, case[1]
    assert by_rule(analysis, analysis.first).items() <= oracle.first(plain).items()
    assert by_rule(analysis, analysis.follow).items() <= oracle.follow(plain).items()
    own = analysis.tree.definitions.keys()
    assert rules_in(analysis.left_recursions) == oracle.left_recursive(plain) & own


@given(grammars())
def test_a_reported_cycle_is_a_real_one(grammar):
    analysis = analysis_of(grammar)
    heads, bodies = analysis.written.heads, analysis.written.bodies
    for recursion in analysis.left_recursions:
        for (production, at), (following, _) in pairwise([*recursion.cycle, recursion.cycle[0]]):
            assert bodies[production][at] == heads[following]
            assert analysis.sets.all_nullable(bodies[production][:at])


@given(grammars())
def test_every_member_of_a_set_has_a_sound_reason(grammar):
    sets = analysis_of(grammar).sets
    heads, bodies = sets.grammar.heads, sets.grammar.bodies
    for symbol in sets.grammar.nonterminals:
        if symbol in sets.nullable:
            proof = why_nullable(sets, symbol)
            assert {symbol, *(s for p in proof for s in bodies[p])} == {heads[p] for p in proof}
        for terminal in members(sets.first[symbol]):
            chain = why_first(sets, symbol, terminal)
            assert [*(heads[p] for p, _ in chain), terminal] == [
                symbol,
                *(bodies[p][at] for p, at in chain),
            ]
            assert all(sets.all_nullable(bodies[p][:at]) for p, at in chain)
        for terminal in members(sets.follow[symbol]):
            *ends, (last, at) = chain = why_follow(sets, symbol, terminal)
            assert [bodies[p][at] for p, at in chain] == [symbol, *(heads[p] for p, _ in ends)]
            assert all(sets.all_nullable(bodies[p][at + 1 :]) for p, at in ends)
            assert sets.first_of(bodies[last][at + 1 :], then=last == 0) >> terminal & 1


def test_the_expression_grammar_of_the_books():
    analysis = analysis_of(
        oracle.from_text("E → T E'; E' → + T E' | ε; T → F T'; T' → * F T' | ε; F → id | ( E )")
    )
    assert by_rule(analysis, analysis.follow)["F"] == {"*", "+", ")", "$end"}
    assert by_rule(analysis, analysis.first)["E'"] == {"+"} and analysis.is_nullable("E'")
    assert sum(len(table_row(analysis.sets, s)) for s in analysis.written.nonterminals) == 13
    assert analysis.is_ll1
