import pytest

from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.reading import read
from tests.support.bnf_text import rules_of


@pytest.mark.parametrize(
    ("text", "suspect"),
    [
        ("S -> x ⊻ y | z", "`⊻`"),
        ("S -> x \\foo y | z", "`\\`"),
        ("S -> x ... x | y", "`...`"),
        ('v -> "a".v | "b"', "`.`"),
        ("<list> ::= 'x' list | 'y'", "`list`"),
        ("S -> x || y | z", "`||`"),
        ("S -> / x y / | z", "`/`"),
        ('<s> ::= "a" <t | "b" "c" | "d"', "`<`"),
        ('s = "a" % "b" | "c" ;', "`%`"),
        ("<s> ::= go body | <body>\n<body> ::= x", "`body`"),
        ("s ::= |go| t |;|\nt ::= x", "`|`"),
        ("<s> ::= go <t>\n   go <t> <t> | y\n<t> ::= x", "`go`"),
        ("<s> ::= <t> | x | etc\n<t> ::= y", "`etc`"),
        ("<s> ::= go <t>opt\n<t> ::= y", "`opt`"),
        ("<s> ::= go <t>^* x\n<t> ::= y", "`^`"),
        ("<s> ::= go <t> OR stop\n<t> ::= y", "`OR`"),
        ("S -> x S , ε", "`,`"),
        ("<s> ::= x | (no arguments)", "`no arguments`"),
        ("<s> ::= x | y      second kind", "`second kind`"),
        ("<d> ::= 0, 1, 2, 3, 4", "`0, 1, 2, 3`"),
        ("<op> ::= + - * /", "`+ - * /`"),
        ("s ::= 'x | y' | 'z'", "`'x | y'`"),
        ("s ::= '0x' '0-F'+", "`'0-F'`"),
        ("<s> ::= 1 | 2 | 3 | ... | 43 | 44", "`...`"),
        ("s ::= [0-9]+.[0-9]+ | 'x'", "`.`"),
        ("<s> ::= x | <give>\ngive ::= give <s>", "`give`"),
        ('s ::= "[" & s & "]" | "x"', "`&`"),
        ('s ::= "a" + "b" + s | "x"', "`+`"),
        ('s ::= "add" | "sub" ...', "`...`"),
        ("<s> ::= x | irgendein nettes kleines Wort", "`irgendein nettes kleines Wort`"),
        ('s ::= head(s) | "(" "b"', "`(`"),
        ('s ::= list(s, ";") | "(" ","', "`(`"),
        ('s ::= List<s> | "a" "b"', "`<s>`"),
        ('s ::= "a" s[3] [a-z] | "b"', "`[3]`"),
        ('s ::= "go" s*3 | "b"', "`3`"),
        ('s ::= "go" one of s | "b"', "`one`"),
        ('s ::= "a" s** | "b"', "`*`"),
        ('s ::= &t | "b"\nt ::= "c"', "`&`"),
        ('s ::= { s / t } | "a" | "b" | "c"\nt ::= "c"', "`/`"),
        ('s ::= "a" [ t ] |\nt ::= "c"', "`|`"),
        ("S -> x T | ε\nT -> | y", "`|`"),
        ('<s> ::= "a" <t*> | "b"\n<t> ::= "c"', "`<t*>`"),
        ('s ::= "a" {, s}', "`,`"),
        ('s ::= t t\nt ::= u ";" .\nu ::= "x"', "`.`"),
    ],
)
def test_notation_is_never_silently_a_terminal(text, suspect):
    tree = read(text)
    [guess] = tree.guesses
    assert suspect in guess.message
    [pin] = guess.pins
    vouched = read(applied(text, set_directive(tree, pin.key, pin.value)))
    assert (rules_of(vouched), vouched.guesses) == (rules_of(tree), ())


@pytest.mark.parametrize(
    "text",
    [
        "E -> E || E | E && E | ¬ E | id",
        "<if> ::= if <c> then <if> | x\n<c> ::= y",
        "P -> id , ... | id .. id | id",
        "R->(R)*|RR|x",
        "C -> \\ | § | a",
        "E -> E or E | ( id ) | if ( cond ) E",
        "s ::= '\\' . | 'a' + 'b' *",
    ],
)
def test_usual_terminals_are_not_reported(text):
    assert read(text).guesses == ()
