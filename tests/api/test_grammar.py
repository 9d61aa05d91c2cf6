import json
import pickle
import subprocess
import sys
from dataclasses import asdict
from xml.etree import ElementTree

import pytest

import grammar_ls
from grammar_ls import GrammarError, load, loads
from grammar_ls.cli.main import run
from tests.docs.manual import CHECKOUT

EXAMPLES = sorted(p for p in CHECKOUT.glob("examples/*.*") if p.suffix not in (".md", ".fa"))
SUM = "E -> E + id | id\n"


@pytest.fixture
def printed(capsys):
    def json_of(*arguments):
        run([*map(str, arguments), "--format", "json"])
        return json.loads(capsys.readouterr().out)

    return json_of


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_answers_are_the_command_lines(path, printed):
    grammar, [want] = load(path), printed("analyze", path)
    for key in ("rules", "start", "notation", "classes"):
        assert getattr(grammar, key) == want[key]
    assert sorted(grammar.nullable) == want["nullable"]
    assert {rule: sorted(grammar.first(rule)) for rule in grammar.rules} == want["first"]
    assert {rule: sorted(grammar.follow(rule)) for rule in grammar.rules} == want["follow"]

    found = json.loads(json.dumps([asdict(f) for f in grammar.check(["ll1", "slr1"])]))
    checked = printed("check", path, "--target", "ll1", "--target", "slr1")
    assert found == [{key: f.get(key) for key in found[0]} for f in checked]

    [fixed] = printed("fix", path, "--apply", "left-recursion")
    assert grammar.fix("left-recursion", partial=True).text == fixed["text"]
    assert grammar.convert("w3c").text == printed("convert", path, "--to", "w3c")["text"]
    table = printed("table", path, "--method", "lalr1")
    assert json.loads(json.dumps(grammar.table("lalr1").rows)) == {
        row["name"]: row["cells"] for row in table["rows"]
    }


def test_importing_the_package_loads_nothing_else():
    code = "import sys; old = {*sys.modules}; import grammar_ls; print({*sys.modules} - old)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "{'grammar_ls'}\n"


def test_only_the_interface_is_exported():
    assert dir(grammar_ls) == ["Grammar", "GrammarError", "__version__", "load", "loads"]
    assert not hasattr(grammar_ls, "Snapshot")


@pytest.mark.parametrize(
    ("attempt", "says"),
    [
        (lambda: load("no/such.bnf"), "no/such.bnf: No such file"),
        (lambda: load("nul\0.bnf"), "not a path"),
        (lambda: load(SUM * 100), "^.{,40} is not a path. For a text, use `loads`"),
        (lambda: grammar_ls.Grammar(SUM), "comes from `load"),
        (lambda: loads(SUM, start=1), "a str, not int"),
        (lambda: loads(SUM).first(["E"]), "a str, not list"),
        (lambda: loads(SUM).fix("unit", rule=1), "a str, not int"),
        (lambda: loads(SUM).fix("unit", order=["E"]), "`order` goes with"),
        (lambda: loads(SUM).fix("left-recursion", order=["X"]), "`X`, which has no rule"),
        (lambda: loads(SUM).check(1), "1 is not a target"),
        (lambda: loads("# To do\n").check(), "no rules"),
        (lambda: loads(b"S -> a"), "not bytes"),
        (lambda: loads(SUM, notation="peg"), "'peg' is not a notation. Use textbook"),
        (lambda: loads(SUM, start="X"), "`X`, which has no rule"),
        (lambda: loads(SUM).first("id"), "`id` has no rule"),
        (lambda: loads(SUM).check(["ll2"]), "'ll2' is not a target"),
        (lambda: loads(SUM).fix("all"), "'all' is not a fix"),
        (lambda: loads(SUM).fix("unit", rule="X"), "`X`, which has no rule"),
        (lambda: loads(SUM).table("earley"), "'earley' is not a method"),
        (lambda: loads(SUM).parse(["id"]), "not list"),
        (lambda: loads(SUM).compare(SUM), "not str"),
        (lambda: loads("").parse(""), "no rules"),
        (lambda: loads("Z -> Z u | Z v").fix("left-recursion"), "Left recursion remains"),
        (lambda: loads('a = ( "x" ;\nb = "y" ;').follow("b"), "<text>:1:5: "),
    ],
)
def test_a_failure_names_its_cause(attempt, says):
    with pytest.raises(GrammarError, match=says):
        attempt()


def test_a_new_grammar_keeps_the_chosen_start_symbol():
    grammar = loads('<a> ::= <b> "x"\n<b> ::= <b> "y" | "z"\n', start="<b>")
    for new in (grammar.fix("left-recursion"), grammar.convert("w3c"), grammar.convert("yacc")):
        assert new.start == "b"
        assert new.parse("z y") and not new.parse("z x")


def test_the_order_decides_which_rule_is_substituted():
    grammar = loads("A -> B a | c\nB -> A b | d\n")
    assert grammar.fix("left-recursion", order=["A", "B"]).rules == ["A", "B", "B'"]
    assert grammar.fix("left-recursion", order=["B", "A"]).rules[:2] == ["A", "A'"]


def test_a_grammar_and_its_results_can_go_to_another_process():
    grammar = loads("S -> E x\n" + SUM, start="E").fix("left-recursion")
    results = (grammar.check(), grammar.parse("id + id"), grammar.table("ll1"))
    copy, copies = pickle.loads(pickle.dumps((grammar, results)))
    assert (copy.text, copy.start, copy.notes) == (grammar.text, "E", grammar.notes)
    assert copies == results == (copy.check(), copy.parse("id + id"), copy.table("ll1"))
    assert grammar.parse("id").trees != grammar.parse("id + id").trees


def test_a_text_reads_nothing_from_the_disk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "grammar-ls.toml").write_text('ignore = ["left-recursion"]')
    (tmp_path / "sum.bnf").write_text(SUM)
    assert [finding.code for finding in loads(SUM).check()] == ["left-recursion"]
    assert load("sum.bnf").check() == []


def test_a_comparison_is_neither_true_nor_false():
    with pytest.raises(TypeError, match="verdict"):
        bool(loads(SUM).compare(loads(SUM)))


def test_an_ambiguous_sentence_has_two_trees():
    result = loads("E -> E + E | a").parse("a + a + a")
    assert sorted(map(repr, result.trees)) == [
        "[E [E [E a] + [E a]] + [E a]]",
        "[E [E a] + [E [E a] + [E a]]]",
    ]


def test_a_deep_tree_is_printed_but_not_drawn():
    [tree] = loads("L -> L a | a").parse("a " * 2_000, "lalr1").trees
    assert repr(tree).count("[L") == 2_000
    assert tree._repr_svg_() is None


def test_a_notebook_shows_the_users_text_as_text():
    grammar = loads("<s&t> ::= '<img src=x>' <s&t> | '</svg>'")
    result = grammar.parse("<img src=x></svg>")
    for shown in (grammar, grammar.table("ll1"), grammar.table("lr1"), result):
        html = shown._repr_html_()
        assert "&lt;img src=x" in html and "<img" not in html
    labels = ElementTree.fromstring(result.trees[0]._repr_svg_()).findall(".//{*}text")
    assert {label.text for label in labels} == {"s&t", "'<img src=x>'", "'</svg>'"}
