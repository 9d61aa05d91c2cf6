"""Text that looks like one thing and means another."""

import pytest

from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading, rules_of


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("R8 -> R9\nR9 -> R10\nR1 -> R8", "R8: R9 ¶ R9: R10 ¶ R1: R8"),
        ("R15 -> x R18", "R15: x R18"),
        ('S->A"|"A\nA->aA|b', "S: A «|» A ¶ A: a A | b"),
        ("s ::= 'a' \"[ \\t]\"", "s: «a» /[ \\t]/"),
        ('S -> " | x ( " ) S', 'S: «"» | x «(» «"» «)» S'),
        ('S -> "<b>" b = x\nb -> y + z', "S: «<b>» b «=» x ¶ b: y «+» z"),
        ("S -> <Do>? <Name>+ | <End>?", "S: «Do»? «Name»+ | «End»?"),
        ("S -> Do <End>\nDo -> <Do> <Name>", "S: Do «End» ¶ Do: «Do» «Name»"),
        ("S -> x <some free text>", "S: x ¿some free text?"),
        ("s ::= 'go' alphabetic character", "s: «go» ¿alphabetic character?"),
        ("e:\n  e op e\n  x\nop:\n  *\n  //", "e: e op e | x ¶ op: «*» | «//»"),
        ("s ::= KEY '=' s | 'x'\n\nKEY = [a-z]+", "s: KEY «=» s | «x» ¶ KEY: [a-z]+"),
        ("<s> -> (x | y) | (x | y) <s> | ε", "s: («x» | «y») | («x» | «y») s | ε"),
        ("E -> NEG E %prec HIGH | id", "E: NEG E @%prec HIGH | id"),
    ],
)
def test_it_is_read_right_with_no_guess(text, rules):
    assert check_reading(text, rules).guesses == ()


def test_parentheses_round_a_whole_body_with_a_bar_are_a_group():
    check_reading("S -> V S | ε\nV -> (x | y)", "S: V S | ε ¶ V: (x | y)")


def test_angle_brackets_round_symbols_describe_nothing():
    assert "¿" not in rules_of(read("T -> <box AB>\nA -> x\nB -> y"))


def test_digits_after_a_numbered_name_are_still_split():
    assert rules_of(read("S1->0S11|S10|1")) == "S1: 0 S1 1 | S1 0 | 1"
    assert "`R12`" in read("R1 -> R2\nR2 -> R12").guesses[0].message


def test_a_vouched_prec_stays_a_terminal():
    check_reading("# grammar-ls: as-written=%prec\nE -> x %prec y", "E: x «%prec» y")


@pytest.mark.parametrize("body", [" // some text", "\n  /* text */\n  // some text"])
def test_a_comment_that_may_be_an_alternative_is_reported(body):
    [guess] = read(f"top -> note x\nnote ->{body}").guesses
    assert "was not read" in guess.message
