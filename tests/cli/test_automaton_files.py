"""Each command either works on a finite automaton, or says why not."""

import pytest

FILES = {
    "nfa.fa": "start: A, B\nfinal: B\nA -a-> A, B\n",
    "dfa.fa": "  a b\n->p q t\n*q r t\n*r q t\nt t t\nu p p\n",
    "doubt.fa": "Homework\nQ = {p}\n->p -a-> *q\n",
    "bad.fa": "->p -a-> *q\nq -> p\n",
}


def test_a_dfa_keeps_its_names_and_what_is_left_out_is_named(cli):
    out = cli("automaton", "dfa.fa", files=FILES).out
    assert "Subset" not in out and "{p} {q, r} {t}" in out
    assert "Unreachable states are left out: {u}." in out
    assert "Dead states are left out: {t}." in out
    assert cli("automaton", "dfa.fa", "--format", "json").json()["names"] == ["p", "q"]
    grammar = cli("automaton", "dfa.fa", "--to", "right-linear").out
    assert grammar == "p -> a q | a\nq -> a r | a\nr -> a q | a\n"


def test_several_start_states(cli):
    nfa = cli("automaton", "nfa.fa", "--stage", "nfa", "--format", "json", files=FILES).json()
    assert (nfa["names"], nfa["start"]) == (["A", "B", ""], 2)
    assert nfa["transitions"][-2:] == [[2, None, 0], [2, None, 1]]
    assert cli("automaton", "nfa.fa", "--stage", "nfa", "--format", "dot").out.count("invis") == 2
    assert cli("automaton", "nfa.fa", "--format", "json").json()["names"] == ["T0"]
    assert cli("automaton", "nfa.fa", "--start", "A", "--to", "regex").out == "a+\n"
    assert cli("generate", "nfa.fa", "--sentences", "2").out == "ε\na\n"


@pytest.mark.parametrize(
    "command", ["automaton", "compare --regex a", "convert --to bnf", "generate --sentences 1"]
)
def test_doubts_and_errors_are_told(cli, command):
    result = cli(*command.split(), "doubt.fa", files=FILES)
    assert result.status == 0 and "doubt.fa:1:1: warning" in result.err
    assert "`q` is not in the set of states" in result.err
    result = cli(*command.split(), "bad.fa")
    assert result.status == 2 and "bad.fa:2:3: This move has no symbol" in result.err


@pytest.mark.parametrize(
    "command",
    [
        "analyze dfa.fa",
        "table dfa.fa --method ll1",
        "parse dfa.fa a",
        "fix dfa.fa --apply useless --write",
        "generate dfa.fa --parser",
        "automaton dfa.fa --method lr0",
    ],
)
def test_commands_that_need_a_grammar(cli, command):
    result = cli(*command.split(), files=FILES)
    assert result.status == 2 and "the file is a finite automaton" in result.err


def test_format_and_report(cli):
    result = cli("format", "dfa.fa", files=FILES)
    assert (result.status, result.out) == (0, FILES["dfa.fa"]) and "not formatted" in result.err
    html = cli("report", "doubt.fa", "-o", "-").out
    assert "Minimal DFA" in html and "is not in the set of states" in html
