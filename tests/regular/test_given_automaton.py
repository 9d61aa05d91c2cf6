"""Automata from files, against a plain simulation and against `re`."""

import re
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.comparison import Compared, compare_languages
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.regular.automata.linear_grammars import linear_grammar
from grammar_ls.regular.expressions.linearity import Side
from grammar_ls.regular.language import AutomatonStage
from grammar_ls.views.render.regular_tables import RegularTables
from tests.support.editing import snapshot_of

NAMES = [list("0123"), list("ABSZ"), ["q0", "q1", "q2", "q'"], ["a", "b", "Sa", "奇"]]


@st.composite
def automata(draw, alphabets=("ab", "01")):
    states, symbols = draw(st.sampled_from(NAMES)), draw(st.sampled_from(alphabets))
    state = st.sampled_from(states)
    if draw(st.booleans()):
        moves = {(source, on, draw(state)) for source in states for on in symbols}
        moves -= draw(st.sets(st.sampled_from(sorted(moves)), max_size=2))
        starts = {draw(state)}
    else:
        moves = draw(st.sets(st.tuples(state, st.sampled_from(symbols + "ε"), state), max_size=9))
        starts = draw(st.sets(state, min_size=1, max_size=2))
    return states, symbols, moves, starts, draw(st.sets(state, min_size=1))


def text_of(automaton, form):
    states, symbols, moves, starts, finals = automaton

    def braced(names):
        return "{" + ",".join(sorted(names)) + "}"

    if form == "table":
        rows = [["", *symbols, "ε"]] + [
            ["->" * (p in starts) + "*" * (p in finals) + p]
            + [braced(q for s, o, q in moves if (s, o) == (p, on)) for on in symbols + "ε"]
            for p in states
        ]
        return "\n".join("  ".join(row) for row in rows)
    lines = [
        ("{} -{}-> {}" if form == "arrows" else "δ({},{})={}").format(*m) for m in sorted(moves)
    ]
    parts = [braced(states), braced(symbols), "δ", braced(starts), braced(finals)]
    return "\n".join([f"M = ({', '.join(parts)})", *lines])


def spread(states, moves, labels):
    while more := {q for p, on, q in moves if p in states and on in labels} - states:
        states = states | more
    return states


def accepts(automaton, word):
    _, _, moves, starts, finals = automaton
    states = spread(starts, moves, "ε")
    for letter in word:
        states = spread({q for p, on, q in moves if p in states and on == letter}, moves, "ε")
    return bool(states & finals)


def words(symbols, longest=5):
    return ["".join(word) for n in range(longest + 1) for word in product(symbols, repeat=n)]


def side(text, file_name="m.fa"):
    snapshot = snapshot_of(text, file_name)
    assert not snapshot.tree.errors
    return Compared(file_name, snapshot.analysis)


FORMS = st.sampled_from(["table", "arrows", "calls"])


@settings(max_examples=80)
@given(automata(), FORMS)
def test_each_stage_and_form_has_the_language(automaton, form):
    text = text_of(automaton, form)
    language = given_automaton(snapshot_of(text, "m.fa"))
    pattern = language.expression.replace("ε", "(?:)").replace("∅", "(?!)")
    for word in words(automaton[1]):
        found = {language.automaton(s).accepts(list(map(ord, word))) for s in AutomatonStage}
        assert found == {accepts(automaton, word)} == {bool(re.fullmatch(pattern, word))}
    assert compare_languages(side(text), Compared.of_regex(language.expression)).verdict == "equal"
    for kind in (Side.LEFT, Side.RIGHT):
        grammar = linear_grammar(language.source_of_grammars, kind, language.spelling)
        assert compare_languages(side(text), side(grammar, "g.bnf")).verdict == "equal", grammar


@settings(max_examples=100)
@given(automata(), FORMS)
def test_the_minimal_dfa_has_a_state_for_each_future(automaton, form):
    language = given_automaton(snapshot_of(text_of(automaton, form), "m.fa"))
    dfa, tails = language.subsets.dfa, words(automaton[1], 5)
    ways = [(0, "")]
    for state, way in ways:
        known = dict(ways)
        ways += {t: way + chr(on[0][0]) for on, t in dfa.edges[state] if t not in known}.items()
    futures = {s: tuple(accepts(automaton, way + tail) for tail in tails) for s, way in ways}
    live = {future for future in futures.values() if any(future)}
    assert len(language.minimal.dfa.states) == max(1, len(live))
    last_round = RegularTables(language).partitions[-1]
    assert [len({futures[s] for s in group}) for group in last_round] == [1] * len(last_round)
    assert len(last_round) == len(set(futures.values()))


@settings(max_examples=100)
@given(automata(), FORMS)
def test_findings(automaton, form):
    states, symbols, moves, starts, finals = automaton
    found = all_diagnostics(snapshot_of(text_of(automaton, form), "m.fa"))
    reached = spread(starts, moves, symbols + "ε")
    dead = {state for state in reached if not spread({state}, moves, symbols + "ε") & finals}
    assert {(one.code, *one.rules) for one in found if one.code != "nondeterminism"} == {
        *(("unreachable-state", state) for state in set(states) - reached),
        *(("dead-state", state) for state in dead),
    }
    is_dfa = len(starts) == 1 and len({(p, on) for p, on, _ in moves if on != "ε"}) == len(moves)
    assert is_dfa == all(one.code != "nondeterminism" for one in found)


REGEXES = st.recursive(
    st.sampled_from(["a", "b", "[ab]", "()"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{}{}", "({}|{})", "({})*{}", "({})+?{}", "({}){{0,2}}"]),
        inner,
        inner,
    ),
    max_leaves=5,
)


@settings(max_examples=150)
@given(st.lists(automata(["ab"]) | REGEXES, min_size=2, max_size=2))
def test_a_difference_is_a_shortest_one(pair):
    def has(one, word):
        return bool(re.fullmatch(one, word)) if isinstance(one, str) else accepts(one, word)

    sides = (
        Compared.of_regex(p) if isinstance(p, str) else side(text_of(p, "calls")) for p in pair
    )
    found = compare_languages(*sides)
    differences = [word for word in words("ab") if has(pair[0], word) != has(pair[1], word)]
    if found.verdict == "equal":
        assert not differences
    else:
        word = "".join(found.sentence)
        assert has(pair[found.owner], word) and not has(pair[1 - found.owner], word)
        assert all(len(word) <= len(other) for other in differences)


def test_an_automaton_whose_paths_meet_again_and_again_is_proved_equal():
    ladder = "start: 0\nfinal: 60\n" + "".join(f"{n} -a,b-> {n + 1}\n" for n in range(60))
    assert compare_languages(side(ladder), Compared.of_regex("[ab]{60}")).verdict == "equal"
