import pytest

SUMS = {"e.bnf": "E -> E + T | T\nT -> - T | id\n"}


def test_text_has_the_steps_the_tree_and_the_derivations(cli):
    done = cli("parse", "e.bnf", "id + id", "--method", "slr1", files=SUMS)
    assert done.status == 0
    for part in ("reduce E → E + T, go to 1", "├─ +", "E ⇒ E + T ⇒ T + T ⇒ id + T ⇒ id + id"):
        assert part in done.out
    assert done.out.endswith("Accepted.\n")


def test_a_rejection_points_at_its_place(cli):
    done = cli("parse", "e.bnf", "id", "id + +", files=SUMS)
    assert done.status == 1
    assert done.out.endswith("Expected `-` or `id`.\n  id + +\n       ^\n")


def test_json(cli):
    good, bad, empty = cli("parse", "e.bnf", "id", "id id", "", "--format=json", files=SUMS).json()
    assert (good["accepted"], good["ambiguous"], good["error"]) == (True, False, None)
    assert [(n["symbol"], n["parent"]) for n in good["trees"][0]] == [
        ("E", None),
        ("T", 0),
        ("id", 1),
    ]
    assert good["handle"] == {"rule": "T", "start": 0, "end": 1, "simple": True}
    assert bad["error"] == {"at": 1, "offset": 3, "expected": ["$end", "+"]}
    assert (empty["accepted"], empty["tokens"]) == (False, [])


@pytest.mark.parametrize("sentence", ["- id", "-id", "--id", "-- id + id"])
def test_a_sentence_may_begin_with_a_minus(cli, sentence):
    (result,) = cli("parse", "e.bnf", sentence, "--format", "json", files=SUMS).json()
    assert (result["sentence"], result["accepted"]) == (sentence, True)


def test_a_misspelt_option_is_not_a_sentence(cli):
    done = cli("parse", "e.bnf", "id", "--metod", "ll1", files=SUMS)
    assert done.status == 2
    assert "--method" in done.err


@pytest.mark.parametrize("output_format", ["text", "json"])
def test_a_deep_tree_is_printed(cli, output_format):
    done = cli("parse", "e.bnf", "-" * 1_200 + " id", "--format", output_format, files=SUMS)
    assert done.status == 0
    assert "Accepted." in done.out


def test_a_grammar_with_a_syntax_error_is_refused(cli):
    done = cli("parse", "g.ebnf", "a", files={"g.ebnf": "z ::= ('a'\n"})
    assert (done.status, done.out) == (2, "")
    assert "g.ebnf:1:" in done.err


def test_the_work_limit_is_neither_acceptance_nor_rejection(cli, monkeypatch):
    monkeypatch.setattr("grammar_ls.ide.sentences.runner.SENTENCE_BUDGET", 10)
    done = cli("parse", "e.bnf", "id + id", "--format", "json", files=SUMS)
    assert (done.status, done.json()[0]["accepted"]) == (2, None)
    assert "work limit" in done.err


def test_a_form_with_no_rightmost_derivation_is_said_to_have_none(cli):
    done = cli("parse", "g.bnf", "x Y", files={"g.bnf": "S → X Y\nX → x\nY → y\n"})
    assert "S ⇒ X Y ⇒ x Y\n\nRightmost derivation\n  This form has no rightmost" in done.out
    [run] = cli("parse", "g.bnf", "x Y", "--format=json").json()
    assert (run["rightmost"], run["has_rightmost"], run["has_leftmost"]) == (None, False, True)


def test_an_ambiguous_sentence_gets_two_leftmost_derivations(cli):
    done = cli("parse", "g.bnf", "a", files={"g.bnf": "S → A | B\nA → a\nB → a\n"})
    assert "S ⇒ A ⇒ a\n\nAnother leftmost derivation\n  S ⇒ B ⇒ a\n" in done.out


@pytest.mark.parametrize("method", ["earley", "ll1", "slr1"])
@pytest.mark.parametrize("sentence", ["x y", "x y #", "xy＃"])
def test_a_written_end_marker_is_the_only_one(cli, method, sentence):
    done = cli("parse", "g.bnf", sentence, "--method", method, files={"g.bnf": "P → L #\nL → x y"})
    assert "P ⇒ L # ⇒ x y #" in done.out
    assert "# #" not in done.out
    assert "$" not in done.out


def test_full_width_marks_are_read_as_plain_ones_unless_the_grammar_has_them(cli):
    files = {"g.bnf": 'S → "(" S "，" S ")" | x\n', "g.abnf": 's = "(" "x" ")"\n'}
    done = cli("parse", "g.bnf", "（x，x）", files=files)
    assert done.out.endswith("Accepted.\n`（ ）` was read as `( )`.\n")
    assert cli("parse", "g.abnf", "（x）").status == 1


@pytest.mark.parametrize(
    "command",
    [
        "parse g.bnf x --method ll1",
        "table g.bnf --method ll1",
        "table g.bnf --method slr1",
        "analyze g.bnf",
        "report g.bnf -o -",
    ],
)
def test_the_end_marker_can_be_chosen(cli, command):
    files = {"g.bnf": "S → x\n"}
    usual = cli(*command.split(), files=files).out
    chosen = cli(*command.split(), "--end-marker", "#").out
    assert chosen.count("#") - usual.count("#") == usual.count("$") - chosen.count("$") > 0
