"""Grammars as students type them for their own programs."""

import pytest

from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading, rules_of


def guesses(text):
    return "\n".join(guess.message for guess in read(text).guesses)


@pytest.mark.parametrize("arrow", ["~>", "@", "------>", "à", "\ufffd", "|", ">", ""])
def test_any_mark_after_every_name_is_the_arrow(arrow):
    text = "S _ a B\nB _ b B\nB _ c".replace("_", arrow)
    check_reading(text, "S: a B ¶ B: b B ¶ B: c")
    [pin] = read(text).guesses[0].pins
    pinned = check_reading(f"// grammar-ls: arrows={pin.value}\n{text}", "S: a B ¶ B: b B ¶ B: c")
    assert pinned.guesses == ()


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (
            "top list\nlist one list\nlist eps\none ID",
            "top: list ¶ list: one list ¶ list: ε ¶ one: ID",
        ),
        ("top 1 list\nlist 2 one list\none 1 ID", "top: list ¶ list: one list ¶ one: ID"),
        ("S T U\nS S + T\nS T\nT U\nU x", "S: S «+» T ¶ S: T ¶ T: U ¶ U: x"),
        ("S\n  x T\n  y\nT\n  z S\n  w", "S: x T | y ¶ T: z S | w"),
        ("#Rules\n[ S ] > [ x ] [ T ]\n[ T ] > [ y ]", "S: x T ¶ T: y"),
        ("Rule 1  S -> x T\nRule 2  T -> y", "S: x T ¶ T: y"),
        ("1-S -> x T\n2-T -> y", "S: x T ¶ T: y"),
        ("+. <s> → x <t>\n+. <t> → y", "s: «x» t ¶ t: «y»"),
        ("S -> x S {x}\nS -> ε {$, )}", "S: x S ¶ S: ε"),
        ("S -> x T\nT -> y\n\nFIRST\nS -> { x }\nT -> { y }", "S: x T ¶ T: y"),
        ("S->xT\nT->y\n$", "S: x T ¶ T: y"),
        ("S -> x S y, z, T\nT -> u, v", "S: x S y | z | T ¶ T: u | v"),
        ("S -> x T or y\nT -> z or w S", "S: x T | y ¶ T: z | w S"),
        ("S -> x T\n     y\n     z S\nT -> u | v", "S: x T | y | z S ¶ T: u | v"),
        ("S -> x T\nT -> y | U\nU = z S", "S: x T ¶ T: y | U ¶ U: z S"),
        ("<d> ::= 0, 1, 2, ..., 9", "d: «0» | «1» | [2-9]"),
        ('<n> ::= "-" 0..9+', "n: «-» [0-9]+"),
    ],
)
def test_layouts(text, rules):
    check_reading(text, rules)


@pytest.mark.parametrize(
    "text",
    [
        "the cat sat down\ndown went the dog\nand so on\ncat food is dear",
        "import os\nimport sys\nprint os\nexit sys",
    ],
)
def test_lines_that_form_no_grammar_are_no_rules(text):
    assert read(text).rules == ()


@pytest.mark.parametrize(
    "sign", [".", "*", "_", "%", "E", "\\lambda", "\\0", "[empty]", "&epsilon;", "TK_EPS", "lamda"]
)
def test_an_odd_sign_for_empty_is_taken_with_a_guess(sign):
    text = f"S -> a S b | {sign}"
    check_reading(text, "S: a S b | ε")
    assert "empty string" in guesses(text)


def test_a_legend_names_the_sign_for_empty():
    check_reading("S -> a S b | z\n\nHere z means epsilon.", "S: a S b | ε")
    check_reading("S -> a S b | z\n\nHere z means zero.", "S: a S b | z")


def test_a_word_in_capitals_is_empty_if_it_ends_many_lists():
    text = "L -> ID M\nM -> NIX | , L\nP -> NUM Q\nQ -> NIX | ; P\nO -> NIX | L P"
    assert "NIX" not in rules_of(read(text))
    assert "NIX" in rules_of(read("L -> ID M\nM -> NIX | , L"))


def test_a_second_grammar_is_reported():
    first = "E -> E + T | T\nT -> id\n"
    assert "second grammar" in guesses(f"{first}\nWith no left recursion\nE -> T + E | T\nT -> id")
    assert not guesses(f"{first}\nE -> - E")


def test_a_rule_that_has_lost_its_arrow_is_not_joined_to_the_one_above():
    tree = read("<s> ::= <t> <u>\n<t> ::= A | B\n<u> C\n")
    assert [error.message for error in tree.errors] == ["Expected `::=` after `<u>`."]


def test_a_gloss_copied_from_a_pdf():
    text = "⼀元 Unary → Op Unary | 'x'\n单⽬ Op → '+' | '-'"
    assert list(read(text).definitions) == ["Unary", "Op"]


def test_blank_may_be_the_empty_string():
    text = "<defs> ::= d <defs> | <Blank>\n<args> ::= a <args> | <Blank>"
    assert not read(text).rules[0].body.alternatives[1].items


def test_tails_that_end_in_e_beside_a_real_sign_are_a_guess():
    text = "top -> item rest | ε\nrest -> , item rest | e\nitem -> id more\nmore -> . id more | e"
    assert any("`e`" in guess.message for guess in read(text).guesses)
