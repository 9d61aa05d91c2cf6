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
        ("s ::= 'f' ids '=' s 'end' | 'x' 'y'\nids ::= id | id, ids", "`,`"),
        ("s -> 'a' | 'b' | t\n     u | 'c' | 'd'\nt -> 'x'\nu -> 'y'", "`u`"),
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
        ('s ::= "go" any s | "b"', "`any`"),
        ('s ::= "a" s** | "b"', "`*`"),
        ('s ::= &t | "b"\nt ::= "c"', "`&`"),
        ('s ::= { s / t } | "a" | "b" | "c"\nt ::= "c"', "`/`"),
        ('s ::= "a" [ t ] |\nt ::= "c"', "`|`"),
        ("S -> x T | ε\nT -> | y", "`|`"),
        ('<s> ::= "a" <t*> | "b"\n<t> ::= "c"', "`<t*>`"),
        ('s ::= "a" {, s}', "`,`"),
        ('s ::= t t\nt ::= u ";" .\nu ::= "x"', "`.`"),
        ('s ::= t ["+" "-" t]*\nt ::= "x"', '`"+" "-"`'),
        ('s ::= "q" "w" "e" "r" "t" "y" "u" "i"', '`"q" "w" "e" "r"`'),
        ('s ::= "go" t up to t\nt ::= "x"', "`up to`"),
        ('s ::= t <"," t>*\nt ::= "x"', '`<"," t>`'),
        ('s ::= t "\\." t\nt ::= "x"', '`"\\."`'),
        ('s ::= t ?(t) t*\nt ::= "x"', "`?`"),
        ('s ::= t* {"a" | "b"} t*\nt ::= "x"', "`{`"),
        ('s ::= {} | "go" s', "`{`"),
        ('s ::= [] | "go" s', "`[`"),
        ('s ::= "go" [t] t ..... | t\nt ::= "x"', "`.....`"),
        ('s ::= "go" [t]\nt ::=', "`t`"),
        ("S -> x | | y", "`|`"),
        ("S -> x S | ε\n  y", "`y`"),
        ("S -> x ..> y | z", "`..>`"),
        ("S -> aSb | Colon | SS", "`Colon`"),
        ("<s> ::= (<t>7<t>) | x\n<t> ::= y", "`7`"),
        ("S -> A,B\nS -> B,A\nA -> x,A\nA -> x\nB -> y", "`,`"),
        ("item list -> x item lisst | y", "`x item lisst`"),
        ('s ::= [0-9] [E]\nE ::= "x"', "`[E]`"),
        ('s ::= "a" . t . "b"\nt ::= "x"', "`.`"),
        ('s ::= "go" ""t""\nt ::= "x"', '`""`'),
        ('s ::= "go" t\nt ::= ".*"', '`".*"`'),
        ('s ::= "\\"" "\\/" "\\""', '`"\\/"`'),
        ('s ::= "go" t | ! t\nt ::= "x"', "`!`"),
        ("S -> x @push S | y", "`@push`"),
        ("<s> ::= a <s> b | ab", "`ab`"),
        ("<s> ::= go <n>\n<n> ::= whole number", "`whole number`"),
        ("kind -> int\n  real\nd -> kind id | id", "`real`"),
        ("S -> a T | b\nT -> c\n7 -> S T", "`7`"),
        ("s -> if | x\nif -> if s", "`if`"),
        ("<l> ::= <i> [, <i>]*\n<i> ::= x | [ <l> ]", "`[`"),
        ("E -> (x) (, E)* | (y) z", "`(`"),
        ("S -> id .PUSH S | y", "`.`"),
        ("<s> ::= x | <s> y    - the main case", "`the main case`"),
        ("<l> ::= <x>, <x>, ...\n<x> ::= y", "`...`"),
        ("<n> ::= 1-100 | x", "`1-100`"),
        ("S -> a, b, c\nA -> S | x", "`a, b, c`"),
        ("t ::= x     variable\n  | t t", "`variable`"),
        ("Main -> void Main() Body\nBody -> x", "`Main`"),
        ("s ::= 'e' '[+-]' s | 'x'", "`'[+-]'`"),
        ("s ::= 'x' (',' s)_", "`_`"),
        ("s ::= 'x' (',' s)\\*", "`\\*`"),
        ('S -> " x | y = z\nS -> "go" + S', '`"`'),
        ("S -> Do | x\nDo -> <Do> S", "`<Do>`"),
        ("S -> x + T\nT -> y + U\nU -> z + w", "`+`"),
        ("S -> Sign x\nSign -> + - !", "`+ -`"),
        ("# grammar-ls: brackets=loop\n<s> ::= x {+- <s>}", "`+ -`"),
        ("s -> go n\nn -> 2 octal digits", "`octal digits`"),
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
        's = [ "go" ] nothing .\nnothing = .',
        "C -> \\ | § | a",
        "E -> E or E | ( id ) | if ( cond ) E",
        "s ::= '\\' . | 'a' + 'b' *",
    ],
)
def test_usual_terminals_are_not_reported(text):
    assert read(text).guesses == ()


def test_each_kind_of_suspect_has_its_own_guess_and_names_its_lines():
    text = 's ::= "a" % t\nt ::= "b" @ "c" | "0-F"'
    marks, pattern = read(text).guesses
    assert (text[slice(*marks.span)], text[slice(*pattern.span)]) == ("%", '"0-F"')
    assert "`%` and `@` (line 2)" in marks.message


def test_a_bracket_with_two_roles_is_reported_without_changing_the_reading():
    text = "<e> ::= [+|-] <id>[<expr>]"
    tree = read(text)
    assert rules_of(tree) == "e: («+» | «-»)? id «[» expr «]»"
    assert tree.guesses[-1].span[0] == text.rindex("[")
