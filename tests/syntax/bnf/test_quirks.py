"""What only one tool or course writes."""

import pytest

from grammar_ls.syntax.reading import read
from tests.support.bnf_text import check_reading


def test_rex():
    text = (
        "a ::= N^Key ( 'x' / ) EOF\nW ::= S\n  /* ws: definition */\n<?TOKENS?>\n"
        "N ::= [a-z]+ &'.'\nS ::= #x20\nEOF ::= $\nN^Key\n  << 'x'\nS \\\\ N"
    )
    tree = check_reading(text, "a: N («x» | ε) EOF ¶ W: S ¶ N: [a-z]+ @&'.' ¶ S: « » ¶ EOF: $")
    assert tree.end_tokens == {"EOF", "$"}
    assert [name.name for name in tree.skipped] == ["W"]
    assert [tree.source(name.span) for name in tree.mentions] == ["N", "S", "N"]


def test_a_rex_token_may_share_its_name_with_a_parser_rule():
    text = "N ::= N^Token | 'if' N\n<?TOKENS?>\nN ::= [a-z]\nQ ::= N ':'"
    tree = check_reading(text, "N: N^Token | «if» N ¶ N: [a-z] ¶ Q: N^Token «:»")
    assert [(rule.name, rule.lexical) for rule in tree.imported] == [("N^Token", True)]
    assert [tree.source(name.span) for name in tree.mentions] == ["N", "N"]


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
def test_quirks_of_particular_courses_and_tools(text, expected):
    check_reading(text, expected)


def test_the_ordered_choice_of_rex_is_no_guess():
    tree = read("a ::= 'x' ( b / ) | 'y' | 'z' | 'w'\nb ::= N\n<?TOKENS?>\nN ::= [0-9]+\n")
    assert not tree.guesses
