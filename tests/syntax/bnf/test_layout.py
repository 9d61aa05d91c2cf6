"""Comments, prose, heads and continuation lines."""

import pytest

from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading

GRAMMARS = {
    "A -> x B{0}\nB -> y": "A: x B ¶ B: y",
    "<A> ::= x <B>{0}\n<B> ::= y": "A: «x» B ¶ B: «y»",
    "A ::= 'x' B{0}\nB ::= 'y'": "A: «x» B ¶ B: «y»",
    'A = "x", B;{0}\nB = "y";': "A: «x» B ¶ B: «y»",
}
MARKS = ["# {}", "// {}", "-- {}", "; {}", ";; {}", "/* {} */", "(* {} *)"]


@pytest.mark.parametrize("grammar", GRAMMARS)
@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize(
    "words", ["it's Z -> \"old | gone", "accept: x | y", "grammar-ls: target=ll1"]
)
def test_a_comment_line_in_any_notation(grammar, mark, words):
    comment = mark.format(words)
    tree = check_reading(grammar.format("\n" + comment), GRAMMARS[grammar])
    assert [tree.source(span) for span in tree.comments] == [comment]


@pytest.mark.parametrize("grammar", GRAMMARS)
@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("words", ["one more thing", "reject: y"])
def test_a_comment_after_a_rule(grammar, mark, words):
    check_reading(grammar.format(" " + mark.format(words)), GRAMMARS[grammar])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("P -> # E #\nE -> x", "P: «#» E «#» ¶ E: x"),
        ("E -> E // E | E -- | -- E | x ;", "E: E «//» E | E «--» | «--» E | x «;»"),
        ("<op> ::= # | // | ; | --", "op: «#» | «//» | «;» | «--»"),
        ("<t> ::= <f> {(*|/) <f>}", "t: f ((«*» | «/») f)*"),
        ("<c> ::= /* <t> */\n<t> ::= x", "c: «/*» t «*/» ¶ t: «x»"),
        ("a ::= '#' \"//\" '(*' [#;] #x41", "a: «#» «//» «(*» [#;] «A»"),
        ('a = "x" (* one (* two *) three *), "y";', "a: «x» «y»"),
        ("a ::= 'x' [ WFC: Some Rule ]", "a: «x»"),
        ("# A = B 'x'\n| B\n# B = 'y'", "A: B «x» | B ¶ B: «y»"),
    ],
)
def test_comment_marks_that_are_terminals(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    "text",
    [
        "My first grammar\n================\n\nA -> x B\nB -> y\n\nThat was all for this week.",
        "文法如下：\n1、语句\nA -> x B\n----------\n2、其他：\nB -> y\n注：小写字母是终结符",
        "```\nA -> x B\n```\n\nNote: see B below\n\n```\nB -> y\n```",
        "VN = {A, B}\nA -> x B\nB -> y\nFIRST(A) = {x}\nxyxy#",
        "(1) A -> x B\n(2)B -> y",
        "1.A -> x B\n② B -> y",
        "r1: A -> x B\n2、B -> y",
        "A -> x B   (1)\nB -> y   (2)",
        "   A -> x B\n B -> y",
        "A\n  -> x B\nB\n  -> y",
        "A -> x\nB\nB -> y",
        "A ->\n  x B\n\nB ->\n  y",
        "A -> x B; B -> y",
        "A → x B    B → y",
        "A ::= x B\nB → y",
        "A: x B\nB: y",
        "A := x B\r\nB := y\r\n",
        "\ufeffA ==> x B\rB －＞ y\r",
        "A -> x B .\nB -> y .",
        "P = {\nA -> x B,\nB -> y\n}",
        "A -> x B    开始符号\nB -> y（只有一个候选式）",
    ],
)
def test_layouts_of_one_grammar(text):
    check_reading(text, "A: x B ¶ B: y")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A -> x\n  -> y\nA -> z", "A: x | y ¶ A: z"),
        ("A -> x |\n | y", "A: x | y"),
        ("(1) A -> x\n(2)    | y", "A: x | y"),
        ("S -> A B\nA -> x B -> y", "S: A B ¶ A: x ¶ B: y"),
        ("A -> x\n# between\n| y", "A: x | y"),
        ("T -> T -> T | E\nE -> E . x | E -> x", "T: T «->» T | E ¶ E: E «.» x | E «->» x"),
        ("<s> ::= x |\n    <v> := <s>\n<v> ::= y", "s: «x» | v «:=» s ¶ v: «y»"),
        ('a = "x"; b c = a, b c;', "a: «x» ¶ b·c: a b·c"),
        ("S -> x = y ;\nS -> go ;\nS -> stop ;", "S: x «=» y «;» ¶ S: go «;» ¶ S: stop «;»"),
        ("S -> x | T ;\nT -> y ;", "S: x | T ¶ T: y"),
        (
            "call:\n  name ( argsopt )\n  call -> name\n\nargs: one of\n  + -",
            "call: name «(» args? «)» | call «->» name ¶ args: «+» | «-»",
        ),
        ("<l> ::= <l> x\n        x", "l: l «x» | «x»"),
        ("l ::=\n  | l 'x'", "l: ε | l «x»"),
        ("a ::=\n  | 'x'\n  | b\nb ::=\n  | 'y'", "a: «x» | b ¶ b: «y»"),
    ],
)
def test_where_rules_and_alternatives_end(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize("header", ["G[B]:\n", "文法 G(B)：", "%start B\n"])
def test_a_header_declares_the_start(header):
    tree = check_reading(header + "A -> x\nB -> A", "A: x ¶ B: A")
    assert tree.source(tree.start.span) == tree.start.name == "B"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<a> ::= x !! See the rules.", "a: «x» ¿See the rules?"),
        ("<a> ::= any character but a quote", "a: ¿any character but a quote?"),
        (
            "a ::= 'x' | <any letter> | all except the 'y'",
            "a: «x» | ¿any letter? | ¿all except the 'y'?",
        ),
        (
            'a = /* a line feed */ .\nb = /* empty */ .\nc = "x" .',
            "a: ¿a line feed? ¶ b: ε ¶ c: «x»",
        ),
        ('<a> ::= "-" <b> | "+"\n<b> ::= any integer', "a: «-» b | «+» ¶ b: ¿any integer?"),
        ("N -> the old man | any N", "N: the old man | any N"),
    ],
)
def test_prose_in_place_of_a_body(text, expected):
    check_reading(text, expected)


def test_prose_is_kept_as_comments():
    tree = read("A title\nand more\n\nA -> x\n\nThe end of it")
    assert [tree.source(span) for span in tree.comments] == ["A title\nand more", "The end of it"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a = ( "x" | (* any letter *) )+;', "a: («x» | ¿any letter?)+"),
        ('a = "x" | (* the other case *) ;', "a: «x» | ε"),
        (
            "<a> ::= <any octet that is not\n    a space or a line feed> x",
            "a: ¿any octet that is not a space or a line feed? «x»",
        ),
        ("<a> ::= x <long\n  name>\n<long name> ::= y", "a: «x» long·name ¶ long·name: «y»"),
        (
            "<s> ::= go <e>\n  do <s>\n  stop\n  wait\n<e> ::= x | y",
            "s: «go» e | «do» s | «stop» | «wait» ¶ e: «x» | «y»",
        ),
        ("A -> | x B\n     | y\nB -> | z\n     | A", "A: x B | y ¶ B: z | A"),
        (
            "@@grammar::G\na::Sum = left:a '+' ~ @:b;\nb = r'\\d+';",
            "a: @left: a «+» @~ @@: b ¶ b: /\\d+/",
        ),
        ("A -> #include x | @B\nB -> y", "A: «#include» x | «@» B ¶ B: y"),
        ("A -> x A | e\nB -> y B | e\nC -> e", "A: x A | ε ¶ B: y B | ε ¶ C: ε"),
    ],
)
def test_habits_of_particular_courses_and_tools(text, expected):
    check_reading(text, expected)
