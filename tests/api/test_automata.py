import pytest

import grammar_ls

TABLE = "  0 1\n->0 0 1\n*1 0 1\n"


def test_an_automaton_runs_compares_and_draws_itself():
    automaton = grammar_ls.loads(TABLE, notation="fa")
    assert [automaton.parse(text).accepted for text in ("01", "10", "1")] == [True, False, True]
    assert automaton.compare(grammar_ls.loads("S -> 0 S | 1 S | 1")).verdict == "equal"
    assert automaton.check() == [] and "State 1" in automaton._repr_html_()


@pytest.mark.parametrize(
    "ask",
    [lambda a: a.first("0"), lambda a: a.classes, lambda a: a.table("ll1"), lambda a: a.fix("ll1")],
)
def test_what_needs_a_grammar(ask):
    with pytest.raises(grammar_ls.GrammarError, match="finite automaton"):
        ask(grammar_ls.loads(TABLE, notation="fa"))
