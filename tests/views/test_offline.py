"""The parsers in the report's script, run under Node against those in Python."""

import json
import shutil
import subprocess
from importlib.resources import files
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.views.pages.parser_data import parser_data
from grammar_ls.views.pages.sentence import LABELS, run_sentence
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import ebnf_grammars, grammars
from tests.support.views import ARITHMETIC, PREDICTIVE

SCRIPTS = "\n".join(
    (files("grammar_ls.views") / "assets" / f"{name}.js").read_text("utf-8")
    for name in ("tree", "reading", "earley", "parsers", "offline")
)


def call_in_node(function, *arguments):
    """What a JavaScript function returns, with the report's scripts in scope."""
    assert shutil.which("node"), "These tests need Node 26 or later on PATH."
    call = f"({function})(...{json.dumps(arguments)})"
    program = f'"use strict";\n{SCRIPTS}\nconsole.log(JSON.stringify({call}));'
    done = subprocess.run(
        ["node"], input=program, capture_output=True, encoding="utf-8", timeout=60
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def offline(snapshot, cases):
    run_all = "(data, cases) => cases.map(([method, text]) => runOffline(data, method, text))"
    return call_in_node(run_all, parser_data(snapshot), cases)


def check(snapshot, sentences):
    cases = list(product(LABELS, sentences))
    for case, found in zip(cases, offline(snapshot, cases), strict=True):
        expected = json.loads(json.dumps(run_sentence(snapshot, *case)))
        keys = ["accepted", "summary", "tokens", "stop", "steps", "trees", "derivations"]
        # Of many trees, the two sides need not pick the same two.
        if len(expected["trees"]) > 1 or len(found["trees"]) > 1:
            keys = keys[:1] if snapshot.analysis.cycles else keys[:4]
            if found["accepted"] and found["derivations"] and expected["derivations"]:
                counts = [list(map(len, run["derivations"].values())) for run in (found, expected)]
                assert list(map(bool, counts[0])) == list(map(bool, counts[1])), case
        assert {k: found[k] for k in keys} == {k: expected[k] for k in keys}, case


def some_sentences(plain, letters):
    accepted = sorted(oracle.sentences(plain, 5)["S"])
    others = [words for length in range(3) for words in product(letters, repeat=length)]
    return [" ".join(words) for words in accepted[:4] + accepted[-3:] + others]


@settings(max_examples=30)
@given(grammars())
def test_random_bnf(grammar):
    check(snapshot_of(oracle.as_text(grammar)), some_sentences(grammar, "abc"))


@settings(max_examples=15)
@given(grammars(), st.sampled_from(["S' -> S", "P -> S $", "P -> a S S #", "P -> S $ | a a $"]))
def test_random_bnf_with_a_goal_or_an_end_marker(grammar, goal):
    forms = ["a S", "S a", "A a A", "S $", goal.split()[0]]
    check(snapshot_of(f"{goal}\n{oracle.as_text(grammar)}"), some_sentences(grammar, "ab") + forms)


@settings(max_examples=10)
@given(ebnf_grammars())
def test_random_ebnf(drawn):
    check(snapshot_of(drawn[0]), some_sentences(drawn[1], "ab"))


@pytest.mark.parametrize(
    ("name", "text", "sentences"),
    [
        ("g.bnf", PREDICTIVE, ["id+id*(id)", "id + id $", "id ? id", "( id", "T + F", "ε"]),
        ("g.bnf", ARITHMETIC, ["（ｉｄ＋id）∗id＄", "id ，", "id + T", "T + id", "T + id + T"]),
        ("g.bnf", "E -> E + E | n\n", ["E + E + E", "E + n + E"]),
        ("g.ebnf", "s ::= (x ',')* x\nx ::= 'a'\n", ["x , a , x", "x , x , a", "a , x"]),
        ("g.bnf", ARITHMETIC, ["(" * 45 + "id" + ")" * 45]),
        ("g.y", "%token N\n%nonassoc '<'\n%%\ne: e '<' e | N;\n", ["N < N", "N<N<N"]),
        ("g.abnf", 's = 1*DIGIT ["." 1*DIGIT] "e"\n', ["1.25E", "1.e", "1 e", "😀"]),
        ("g.ebnf", """v ::= 'true' | '"' [^"]* '"'\n""", ['"true 😀"', "true", '"x']),
        ("g.g4", "grammar G;\ns: ID '=' ID EOF;\nID: [a-z]+;\n", ["ID = ID", "ID = ID ID"]),
    ],
)
def test_other_notations(name, text, sentences):
    check(snapshot_of(text, name), sentences)


def test_text_that_needs_a_scanner_gets_no_verdict():
    snapshot = snapshot_of("grammar G;\ns: ID;\nID: [a-z]+;\n", "g.g4")
    (run,) = offline(snapshot, [("earley", "abc")])
    assert run["accepted"] is None
    assert "write each token by its name" in run["summary"]


def test_a_table_that_was_left_out_gives_way_to_earley(monkeypatch):
    monkeypatch.setattr("grammar_ls.views.pages.parser_data._MOST_CELLS", 5)
    (run,) = offline(snapshot_of(ARITHMETIC), [("lalr1", "id")])
    assert run["accepted"]
    assert run["notes"] == ["The LALR(1) table is too large for a report, so Earley's parser ran."]


def test_derivations_and_phrases():
    snapshot = snapshot_of("S -> A B C\nA -> A a | b B\nB -> a | S b\nC -> ε\n")
    check(snapshot, ["b a a", "b a S b", "b a S b C", "b B a"])
    run = SentenceRunner(snapshot).run("b a S b")
    phrases = call_in_node("phrasesOf", run_sentence(snapshot, "earley", "b a S b")["trees"][0])
    words = ["b", "a", "S", "b"]
    assert phrases == [
        {"rule": p.rule, "words": words[p.start : p.end], "isSimple": p.simple} for p in run.phrases
    ]
