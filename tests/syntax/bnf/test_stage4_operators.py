"""Which punctuation is EBNF."""

import pytest

from grammar_ls.base.charsets import ANY, as_class
from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("B -> { L } | x [ E ]\nL -> B L | ε", "B: «{» L «}» | x «[» E «]» ¶ L: B L | ε"),
        ("<l> ::= <e> {, <e>} [;]", "l: e («,» e)* («;»)?"),
        (
            "<e> ::= [+|-] <t> | ( <e> ) | <id>[<expr>]",
            "e: («+» | «-»)? t | «(» e «)» | id «[» expr «]»",
        ),
        ("<block> ::= { <s> }\n<s> ::= x {; x}", "block: «{» s «}» ¶ s: «x» («;» «x»)*"),
        ("<c> ::= f‘(’(<a>)‘)’; | x=y;", "c: «f» «(» (a) «)» «;» | «x» «=» «y» «;»"),
        ("<a> ::= { X | Y } [ { , <b> }... ] <b>...", "a: («X» | «Y») ((«,» b)+)? b+"),
        ("<a> ::= ( <b> ) <b>? | x ? y : z", "a: «(» b «)» b? | «x» «?» «y» «:» «z»"),
        ("Unit -> Decl+ (x y)* ; | Unit * Unit", "Unit: Decl+ (x y)* «;» | Unit «*» Unit"),
        ("<b> ::= { <s>? , ? } [ <e> ] ( <a>? )", "b: «{» s? «,»? «}» «[» e «]» «(» a? «)»"),
        ("<c> ::= { {<d>}* } [ {<e>}? ] { <f> }", "c: «{» (d)* «}» «[» (e)? «]» «{» f «}»"),
        ("<v> ::= <v> [<e> {, <e>}] | [ <s> ] | ε", "v: v «[» e («,» e)* «]» | «[» s «]» | ε"),
        ("<p> ::= [<head>] <s> {; <s>} | ε", "p: (head)? s («;» s)* | ε"),
        ("<or> ::= <xor> | <or> | <xor>", "or: xor | or «|» xor"),
        ('<f> ::= ( <f> ) | "x"', "f: «(» f «)» | «x»"),
        ("R -> R* | R R + | ( R )", "R: R «*» | R R «+» | «(» R «)»"),
        ("<e> ::= <t>+ <e> | <t> - <e>", "e: t «+» e | t «-» e"),
    ],
)
def test_brackets_and_postfixes_among_bare_terminals(text, expected):
    check_reading(text, expected)


def test_a_postfix_shows_that_square_brackets_are_no_terminals(cli):
    files = {"g.txt": "ROWS := [CELL BAR]* stop\nCELL := DIGITS | blank\nDIGITS := [+]?[0..9]+\n"}
    assert cli("parse", "g.txt", "blank BAR blank BAR stop", files=files).status == 0


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('t {, t} ","', "t («,» t)* «,»"),
        ('t ?t ?","', "t t? «,»?"),
        ("*(t t)", "(t t)*"),
        ("t^3 t^*", "t{3,3} t*"),
        ("s + t | - s", "s «+» t | «-» s"),
        ('"a" + t +', "«a»+ t+"),
        ('"a" + t', "«a» t"),
        ("[0-9]+(.[0-9]+)?", "[0-9]+ («.» [0-9]+)?"),
        ('(!"x" .)*', f'(@!"x" {as_class(ANY)})*'),
        ("+ | - | . | {", "«+» | «-» | «.» | «{»"),
        ('t "," ... t', "t («,» t)*"),
        ('t ";" ... ";" t', "t («;» t)*"),
        ("t except 'x' | t but not s", "t - «x» | t - s"),
        ("{t}+ {t}+ {t}", "(t)+ (t)+ (t)*"),
        ('"if" ( s ) | ( t ) | t(s t)', "«if» «(» s «)» | «(» t «)» | t «(» s t «)»"),
        ('"(" | ( t )', "«(» | (t)"),
        ("( t ) t | t ( t )*", "(t) t | t (t)*"),
    ],
)
def test_bare_marks_beside_quoted_terminals(body, expected):
    rest = 't ::= "go" | "stop" t "now"'
    check_reading(f"s ::= {body}\n{rest}", f"s: {expected} ¶ t: «go» | «stop» t «now»")


def test_idle_parentheses_get_a_guess_that_can_be_reversed():
    text = 's ::= "if" ( s ) | "go"'
    [guess] = read(text).guesses
    assert "`( )` as terminals" in guess.message
    check_reading(
        f"/* grammar-ls: brackets={guess.pins[-1].value} */\n{text}", "s: «if» (s) | «go»"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<s> ::= <t> , ... , <t>\n<t> ::= x", "s: t («,» t)* ¶ t: «x»"),
        ("<s> ::= go 1*<t>\n<t> ::= x", "s: «go» t+ ¶ t: «x»"),
        ('<s> ::= "#" .* "#"', f"s: «#» {as_class(ANY)}* «#»"),
    ],
)
def test_lists_and_wildcards_among_angle_brackets(text, expected):
    check_reading(text, expected)


def test_a_parenthesis_with_no_partner_shows_that_the_others_are_terminals():
    check_reading("S -> ( X | X )\nX -> x ) | ε", "S: «(» X | X «)» ¶ X: x «)» | ε")
