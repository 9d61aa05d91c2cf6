"""Notations that authors make up, and that a person reads without a doubt."""

import pytest

from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions
from grammar_ls.syntax.writing.editing import rule_edits
from tests.support.bnf_text import check_reading, rules_of


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ('s = s "a";\n  | t;\nt = "b";', "s: s «a» | t ¶ t: «b»"),
        ("s\n : s 'a'\n : s 'b'\n : 'c'\n ;", "s: s «a» | s «b» | «c»"),
        ("<s> =\n  x\n  x '+' <s>\n<t> = 'a' | 'b'", "s: «x» | «x» «+» s ¶ t: «a» | «b»"),
        ("s ::= |go| t |;|\nt ::= |x| | |y|", "s: «go» t «;» ¶ t: «x» | «y»"),
        ("<s> ::= «go» <s> | «+»", "s: «go» s | «+»"),
        ("s = `go` `any digit` | `else if`", "s: «go» ¿any digit? | «else if»"),
        ("<s> ::= x | any letter | cualquier cifra", "s: «x» | ¿any letter? | ¿cualquier cifra?"),
        ('s = "=" Прав. часть\nПрав. часть = "a"', "s: «=» Прав.·часть ¶ Прав.·часть: «a»"),
        ('s :== t\nt:== "a"', "s: t ¶ t: «a»"),
        ("<s> -> x t | t\n<t> -> y", "s: «x» t | t ¶ t: «y»"),
        ('s = "{" t ... t "}"\nt = "a"', "s: «{» t+ «}» ¶ t: «a»"),
        ('s ::= 1*t 2*4"a"\nt ::= "b"', "s: t+ «a»{2,4} ¶ t: «b»"),
        ("s ::= 'x' [0..9] [a..z A..Z]", "s: «x» [0-9] [A-Za-z]"),
        ("s ::= ['a'..'z'] ['a'..'z' | '0'--'9']*", "s: [a-z] [0-9a-z]*"),
        ("s ::= 'x' ['1'..'9']", "s: «x» ([1-9])?"),
        ("<p> ::= * {<q>}* {<p>}?\n<q> ::= x", "p: «*» (q)* (p)? ¶ q: «x»"),
        ('s ::= "a" to "z"', "s: [a-z]"),
        ('s = -?[0-9]+ ("." [0-9])?', "s: «-»? [0-9]+ («.» [0-9])?"),
        ("s -> x plus\nplus -> \\+", "s: x plus ¶ plus: «+»"),
        ('s ::= "a" s | empty string', "s: «a» s | ε"),
        ("<s> ::= <op> x\n<op> ::= @ | ~ | !", "s: op «x» ¶ op: «@» | «~» | «!»"),
    ],
)
def test_it_is_read_with_no_word(text, rules):
    tree = read(text)
    assert (rules_of(tree), tree.errors, tree.guesses) == (rules, (), ())


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("S -> A B\nA -> a | e\nB -> b | e", "S: A B ¶ A: a | ε ¶ B: b | ε"),
        ("S -> A B\nA -> a A | -\nB -> b B | -", "S: A B ¶ A: a A | ε ¶ B: b B | ε"),
        ("S -> A B\nA -> a A | 0\nB -> b B | 0", "S: A B ¶ A: a A | ε ¶ B: b B | ε"),
        ('s ::= t.t\nt ::= "x"', "s: t «.» t ¶ t: «x»"),
    ],
)
def test_it_is_read_with_a_guess(text, rules):
    tree = read(text)
    assert (rules_of(tree), len(tree.guesses)) == (rules, 1)


def test_a_binary_zero_is_not_empty():
    assert "ε" not in rules_of(read("S -> A B\nA -> 1 A | 0\nB -> 1 B | 0"))


def test_an_escaped_quote_in_markdown_prose_stays_a_quote():
    text = '<s> ::= "\\"" <t> "\\""\n\n<t> ::= "a" | "b"\n'
    tree = read(text, ReadOptions(file_name="notes.md"))
    assert rules_of(tree) == 's: «"» t «"» ¶ t: «a» | «b»'


def test_a_new_rule_in_a_set_of_productions_gets_its_comma():
    tree = read("P = {S → a T, T → b}")
    edits = rule_edits(tree, {}, {"S": [("U", tree.rules[1].body)]})
    assert applied(tree.text, edits) == "P = {S → a T, U → b, T → b}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c = 'a'..'f' + '_' .\ns = c { c } .", "c: [a-f] | «_» ¶ s: c (c)*"),
        ("s ::= 'go' + t (+ t)*\nt ::= 'x'", "s: «go» t (t)* ¶ t: «x»"),
        ("s ::= t [',' t ...]\nt ::= 'x'", "s: t («,» t)* ¶ t: «x»"),
        ("s ::= <t> <u>\nt ::= 'x'", "s: t u ¶ t: «x»"),
        ("s = t, 'x' u v, t;\nt = 'y', 'z', 'z';", "s: t «x» u v t ¶ t: «y» «z» «z»"),
        ("s ::= 'go' [t]\nt ::= 'x'", "s: «go» (t)? ¶ t: «x»"),
        ("n -> (1-9) (0-9)*", "n: ([1-9]) ([0-9])*"),
        ("<q> ::= [] | [ <q> <q> ]", "q: «[» «]» | «[» q q «]»"),
        ("S -> if C then S T\nT -> e\nT -> else S", "S: if C then S T ¶ T: ε ¶ T: else S"),
        ("public <s> = go <t>;\n<t> = on;", "s: «go» t ¶ t: «on»"),
        ("s = t 'x'\nt = 'y'\n\nint i = 0;\ni = i + 1;", "s: t «x» ¶ t: «y»"),
        ("S -> aSb | e", "S: a S b | ε"),
        ("S -> aSb | 0", "S: a S b | ε"),
        ("S -> A A 0.5\nS -> A 0.5\nA -> x 1.0", "S: A A ¶ S: A ¶ A: x"),
        ("N -> 0.5\nN -> 1.5\nN -> 0.2", "N: «0.5» ¶ N: «1.5» ¶ N: «0.2»"),
        ("E -> TE`\nE` -> +TE` | ε\nT -> i", "E: T E` ¶ E`: «+» T E` | ε ¶ T: i"),
        ("s ::= **if** s | **go**", "s: «if» s | «go»"),
        ("<op> ::= + | \\| | &", "op: «+» | «|» | «&»"),
        ("<a> ::= [a-z] <a> | x", "a: [a-z] a | «x»"),
        ("<l> ::= a-z, A-Z", "l: [a-z] | [A-Z]"),
        ("<d> ::= 0|1…..8|9", "d: «0» | [1-8] | «9»"),
        ("<f> ::= ‘ ( ’ <f> ‘ ) ’ | x + <f>", "f: «(» f «)» | «x» «+» f"),
        ("E -> E + T\n     T\nT -> x | y", "E: E «+» T | T ¶ T: x | y"),
        ("N = s t u\nE = a N\nS = t\nP =\ns -> a u\nt -> s N\nu -> a", "s: a u ¶ t: s N ¶ u: a"),
        ("s -> s t || t || u\nt -> x || y | z || w", "s: s t | t | u ¶ t: x | y | z | w"),
        ("s ::= 'go' [^ 'a' 'b']", "s: «go» [^ab]"),
        ("s = t\nt = 'x'\nv = 0;\nw = 'y'", "s: t ¶ t: «x» ¶ v: «0» ¶ w: «y»"),
        ("s = 'go', (1 | 2);", "s: «go» («1» | «2»)"),
        ("<d> ::= [0123456789] 'x'", "d: [0-9] «x»"),
        ("<s> ::= 'go' <t>\n<t> ::= 'on' | E", "s: «go» t ¶ t: «on» | ε"),
        ("s ::= 'go' '[ _]+'", "s: «go» /[ _]+/"),
        ("b -> x\n  -> | b b\n  -> & b b", "b: x | «|» b b | «&» b b"),
        (
            "S->Aaa|Bb\nA->CaC|bb\nB->BLL|b\nC->c",
            "S: A a a | B b ¶ A: C a C | b b ¶ B: B L L | b ¶ C: c",
        ),
        ("s -> 'a' t\n{-\nt -> 'old'\n-}\nt -> 'b'", "s: «a» t ¶ t: «b»"),
        ("Tokens:\n  PLUS\n  NUM\n\ns : s PLUS NUM\n  | NUM", "s: s PLUS NUM | NUM"),
        ("TODO:\n  1. ARRAY\n  2. CALL\n\nS -> a S | b", "S: a S | b"),
        ("<s> -> go <v> |\n<v> = <v>\n<v> -> x", "s: «go» v | v «=» v ¶ v: «x»"),
        ("<e> = 'a' , <e>\n  = 'b' , <e>\n  = 'c' ;", "e: «a» e | «b» e | «c»"),
        ("S -> a T\nT -> b\n\nPredict Set\nS -> a T  a\nT -> b  b", "S: a T ¶ T: b"),
    ],
)
def test_habits_that_one_file_keeps_to(text, expected):
    check_reading(text, expected)
