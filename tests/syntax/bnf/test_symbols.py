"""Names, terminals, operators and signs for "empty"."""

import pytest

from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<a> ::= <b  c> < b c >\n<b c > ::= x", "a: b·c b·c ¶ b·c: «x»"),
        ("＜句＞ ::= ＜主 语＞＝１｜＜空＞\n＜主语＞ ::= 我", "句: 主语 «=» «1» | ε ¶ 主语: «我»"),
        ("A’ -> x A' | if-part\nif-part -> A2", "A’: x A’ | if-part ¶ if-part: A2"),
        ("list -> x list+\nlist+ -> , list | ε", "list: x list+ ¶ list+: «,» list | ε"),
        ('[Num] ::= "1" [Num] | <Sum>\n<Sum> ::= "2"', "Num: «1» Num | Sum ¶ Sum: «2»"),
        ('a = first part, no rule;\nfirst part = "x";', "a: first·part no·rule ¶ first·part: «x»"),
        ("E -> <id> <\\+> E #add#", "E: «id» «+» E @#add#"),
        ("<e> ::= <e><<e> | <e><=<e> | <e><+><e>", "e: e «<» e | e «<=» e | e «+» e"),
    ],
)
def test_names(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<bar> ::= |\n<or> ::= ||\n<q> ::= '\n<l> ::= [", "bar: «|» ¶ or: «||» ¶ q: «'» ¶ l: «[»"),
        ("op->>=\nop-><|=|<>", "op: «>=» ¶ op: «<» | «=» | «<>»"),
        ("op -> &&|||\nop -> & | | | ^", "op: «&&» | «||» ¶ op: «&» | «|» | «^»"),
        ("op -> += | |= | x ++ | ()", "op: «+=» | «|=» | x «++» | «(» «)»"),
        ("A -> ( B | x\nB -> y )", "A: «(» B | x ¶ B: y «)»"),
        ("A -> ( A | A ) | ε", "A: «(» A | A «)» | ε"),
        ("<c> ::= '<l>'|'<c>'\n<l> ::= x", "c: «'» l «'» | «'» c «'» ¶ l: «x»"),
        ("a = “x”, ‘y’, '“';", "a: «x» «y» «“»"),
        ('a = "\\" | "\\n";', "a: «\\» | «\\n»"),
        ('a = "\\"" | "\\n";', 'a: «"» | «\n»'),
        ('a = """" | `\\` | """;', 'a: «"» | «\\» | «"»'),
        ('<nl> ::= "\n"\n<a> ::= "x"', "nl: «\n» ¶ a: «x»"),
        ('a = "x", /[0-9]+/;', "a: «x» /[0-9]+/"),
    ],
)
def test_terminals(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a = "a".."f" | "0" ... "7" | "A" … "F" | "x" - "z";', "a: [a-f] | [0-7] | [A-F] | [x-z]"),
        ("<d> ::= 0 | 1 | ... | 9\n<l> ::= a..f | A-Z", "d: «0» | [1-9] ¶ l: [a-f] | [A-Z]"),
        ("<r> ::= <r> .. <r> | a - b | x , ...", "r: r «..» r | «a» «-» «b» | «x» «,» «...»"),
        ("a ::= [+-] [eE] [^\"] [\\t\\]] ['a'-'c']*", 'a: [+\\-] [Ee] [^"] [\\t\\]] [a-c]*'),
        ("a ::= [#x41-#x43\\] '\\'", "a: [A-C\\\\] «\\»"),
        (
            "a ::= [end-part] [','] [a-f]\nend-part ::= 'x'*",
            "a: (end-part)? («,»)? [a-f] ¶ end-part: «x»*",
        ),
    ],
)
def test_ranges_and_classes(text, expected):
    check_reading(text, expected)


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


@pytest.mark.parametrize(
    "sign",
    [
        "ε",
        "ϵ",
        "λ",
        "epsilon",
        "EPSILON",
        "empty",
        "<empty>",
        "null",
        "空",
        '""',
        "",
        "$",
        "@",
        "#",
    ],
)
def test_signs_for_empty(sign):
    check_reading(f"L -> x L | {sign}\nM -> L", "L: x L | ε ¶ M: L")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("V -> true | false | null", "V: true | false | null"),
        ("L -> x L | 'empty' | \"ε\"", "L: x L | «empty» | «ε»"),
        ("S -> L $\nL -> x L | $", "S: L «$» ¶ L: x L | «$»"),
        ("M -> ! | @ | % | ^", "M: «!» | «@» | «%» | «^»"),
        ("T -> λ x . T | x", "T: λ x «.» T | x"),
        ("L -> x | empty\nempty -> y", "L: x | empty ¶ empty: y"),
        ("U -> & | * | -", "U: «&» | «*» | «-»"),
    ],
)
def test_signs_that_are_not_empty_here(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S→xAy|xy\nA→S-A|ε", "S: x A y | x y ¶ A: S «-» A | ε"),
        ("L->xL'\nL'->,xL'L''|ε", "L: x L' ¶ L': «,» x L' L'' | ε"),
        ("S->S1S2|10\nS1->0\nS2->1", "S: S1 S2 | 1 0 ¶ S1: 0 ¶ S2: 1"),
        (
            "S->whileEdoS|id:=E\nE->num|price|idE",
            "S: while E do S | id «:=» E ¶ E: num | price | id E",
        ),
        ("E→TE'\nE'→+TE'|ε", "E: T E' ¶ E': «+» T E' | ε"),
        ("E → E - E''' | E'''\nE''' → - n", "E: E «-» E''' | E''' ¶ E''': «-» n"),
        ("S->SS+|SS*|x", "S: S S «+» | S S «*» | x"),
        ("go→id:=sum;\nsum → sum+id | id", "go: id «:=» sum «;» ¶ sum: sum «+» id | id"),
        ("句→if条件then句|x\n条件→y", "句: if 条件 then 句 | x ¶ 条件: y"),
        ("S -> A B | AB2 | A_B\nA -> x y\nB -> S' x", "S: A B | AB2 | A_B ¶ A: x y ¶ B: S' x"),
        ("S -> ID | NUM | Done\nD -> N\nN -> x", "S: ID | NUM | Done ¶ D: N ¶ N: x"),
        ("term -> terms | t\nt -> x", "term: terms | t ¶ t: x"),
    ],
)
def test_compact_text_is_split_and_spaced_text_is_not(text, expected):
    check_reading(text, expected)


def test_only_files_with_bare_words_have_bare_terminals():
    texts = ("A -> x", "<a> ::= x <b>", "a ::= 'x' b")
    assert [read(text).bare_terminals for text in texts] == [True, False, False]


def test_a_class_may_be_long():
    ranges = "".join(f"#x{low:X}-#x{low + 3:X}" for low in range(0x100, 0x900, 8))
    [rule] = read(f"a ::= [{ranges}]").rules
    assert len(rule.body.alternatives[0].items[0].ranges) == 256
