import json

import pytest

from tests.support.views import PREDICTIVE

TWO = {"g.bnf": "S → A a | b\nA → A c | S d | ε\n"}
FIX = ("fix", "g.bnf", "--apply", "left-recursion")


def rows(done, title):
    (table,) = (one for one in json.loads(done.out)[0]["steps"] if one["title"] == title)
    return [(row["name"], row["cells"]) for row in table["rows"]]


def test_each_addition_names_its_production(cli):
    done = cli("analyze", "g.bnf", "--steps", "--format", "json", files={"g.bnf": PREDICTIVE})
    addition = {"Set": ["FOLLOW(T)"], "Gets": ["$end"], "From": ["FOLLOW(E)"]}
    assert ("1", {"Production": ["E → T E'"], **addition}) in rows(done, "FOLLOW, step by step")
    assert dict(rows(done, "SELECT"))["T' → ε"]["SELECT"] == ["+", ")", "$end"]
    assert dict(rows(done, "FIRST after each round"))["T"] == {
        "Round 1": ["∅"],
        "Round 2": ["id", "("],
        "Round 3": ["id", "("],
    }


@pytest.mark.parametrize(
    ("output_format", "expected"),
    [
        ("text", "(the start symbol)  FOLLOW(S)  #"),
        ("markdown", "| 0 | (the start symbol) | FOLLOW(S) | \\# |"),
        ("latex", "0 & (the start symbol) & FOLLOW(S) & \\# &"),
    ],
)
def test_formats_and_the_end_marker(cli, output_format, expected):
    options = ("--steps", "--end-marker", "#", "--format", output_format)
    assert expected in cli("analyze", "g.bnf", *options, files=TWO).out


def test_useless_rules_are_marked_before_they_go(cli):
    files = {"g.bnf": "S → a | B C\nB → B b\nC → c\n"}
    out = cli("fix", "g.bnf", "--apply", "useless", "--steps", files=files).out
    assert out.index("so useless: B.") < out.index("so useless: C.")
    assert out.endswith("\n\nS → a\n")


def test_the_grammar_after_each_step(cli):
    done = cli(*FIX, "--order", "S, A", "--steps", "--format", "json", files=TWO)
    assert rows(done, "Removing left recursion")[1][1] == {
        "What is done": ["In A, replace the leading S"],
        "Grammar": ["S → A a | b", "A → A c | A a d | b d | ε"],
    }


def test_a_long_grammar_shows_only_what_changes(cli):
    text = "".join(f"R{n} → x R{n + 1}\n" for n in range(30)) + "R30 → R30 y | z\n"
    done = cli(*FIX, "--steps", "--format", "json", files={"g.bnf": text})
    assert [cells["Grammar"] for _, cells in rows(done, "Removing left recursion")] == [
        ["R30 → R30 y | z"],
        ["R30 → z R30'", "R30' → y R30' | ε"],
    ]


@pytest.mark.parametrize("order", ["S A", "<S>,<A>", "S，A", "S,A,"])
def test_ways_to_type_an_order(cli, order):
    assert "A → b d A' | A'" in cli(*FIX, "--order", order, files=TWO).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*FIX, "--order", "S,X"), "names `X`, which has no rule"),
        ((*FIX, "--order", "S,A,S"), "names `S` twice"),
        ((*FIX, "--order", "S"), "so add `A`"),
        ((*FIX, "--order", ""), "so add `S` and `A`"),
        ((*FIX, "--order", "S,A", "--rule", "S"), "without --rule"),
        (("fix", "g.bnf", "--apply", "unit", "--order", "S,A"), "--apply left-recursion"),
        (("fix", "g.bnf", "--apply", "unit", "--steps"), "left-factor or useless"),
        (("analyze", "g.bnf", "--format", "latex"), "add --steps"),
    ],
)
def test_mistakes(cli, arguments, message):
    done = cli(*arguments, files=TWO)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
