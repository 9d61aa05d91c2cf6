from unittest.mock import patch

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from grammar_ls.analysis.methods import Method
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import grammars


def edited(before, after):
    snapshot = snapshot_of(before)
    assert snapshot.analysis.lr
    return snapshot.with_text(after).analysis


def shift_reduce_conflicts(grammar):
    """In canonical LR(1), each as the production to reduce and the token."""
    productions, states = oracle.lr1_states(grammar)
    found = set()
    for state in states:
        after_dot = [(p, productions[p][1][dot:], token) for p, dot, token in state]
        shifted = {rest[0] if rest else "$end" for p, rest, _ in after_dot if rest or not p}
        found |= {
            (productions[p], t) for p, rest, t in after_dot if p and not rest and t in shifted
        }
    return found


@settings(max_examples=200)
@given(grammars(5), st.integers(1, 6), st.data())
def test_a_shift_reduce_conflict_near_an_edit_is_one_of_the_whole_grammar(grammar, size, data):
    rule = data.draw(st.sampled_from(list(grammar)))
    assume(len(grammar[rule]) > 1 and oracle.reduced(grammar))
    analysis = edited(oracle.as_text({**grammar, rule: grammar[rule][1:]}), oracle.as_text(grammar))
    with patch("grammar_ls.analysis.lr.neighbourhood._MOST_NEAR", size):
        part = analysis.near_edit()
    whole, real = analysis.bottom_up, shift_reduce_conflicts(oracle.reduced(grammar))
    for conflict in part.lr_conflicts(Method.LALR1) if part else ():
        for cell in (cell for cell in conflict.cells if cell.shifts):
            for p in cell.reductions:
                production = (whole.name(whole.heads[p]), tuple(whole.words(whole.bodies[p])))
                assert {(production, token) for token in whole.names(cell.tokens)} <= real


def test_the_part_is_small_and_leaves_the_whole_analysis_as_it_is():
    chain = "".join(f"R{n} -> t{n} R{n + 1} | u{n} | v{n} w\n" for n in range(200))
    text = f"S -> R0 | k E\n{chain}R200 -> z\nE -> n\n"
    analysis = edited(text, text.replace("E -> n", "E -> E + E | n"))
    part = analysis.near_edit()
    assert part.lr_counts(Method.LALR1).shift_reduce == 1
    assert 3 * part.lr_counts(Method.LALR1).states < analysis.lr_counts(Method.LALR1).states


def test_there_is_no_part_without_a_new_alternative():
    assert edited("S -> a S | b | c", "# a note\nS -> a S | b").near_edit() is None
    assert snapshot_of("S -> S S | a").analysis.near_edit() is None
