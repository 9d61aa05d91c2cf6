import pytest

from grammar_ls.base.limits import MAX_NESTING, MAX_REPEAT_COUNT
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ErrorKind
from tests.support.bnf_text import rules_of


@pytest.mark.parametrize(
    ("line", "place", "message"),
    [
        ('b = ( "x" ;', "(", "Expected `)`"),
        ('b = ( "x" ] ;', "]", "Expected `)` to close `(`"),
        ('b = "x" } ;', "}", "closes no bracket"),
        ('b = "x", "y ;', '"', 'Expected `"`'),
        ('b = "x" - ;', "-", "Expected a symbol after `-`"),
        ('b = * "x" ;', "*", "Expected a symbol before `*`"),
        ('b = "x" ; | "y" ;', ";", "ends the rule here"),
        ('b = "x" d = "y" ;', "=", "Expected `;` before the next rule"),
        ('b "x", a ;', "b", "Expected `=` after `b`"),
        ('b = "z" .. "a" ;', "..", "Expected a range"),
        ("b = [z-a0-9] ;", "[z-a0-9]", "backwards"),
        ("b = #x110000 ;", "#x110000", "No character"),
        ('b = "x"{3,2} ;', "{3,2}", "smaller count first"),
    ],
)
def test_a_broken_rule_is_defined_and_spares_the_others(line, place, message):
    tree = read(f'a = b, c;\n{line}\nc = "z", a;')
    [error] = tree.errors
    assert tree.source(error.span) == place
    assert message in error.message
    assert [(rule.name, rule.broken) for rule in tree.rules] == [
        ("a", False),
        ("b", True),
        ("c", False),
    ]


def test_a_broken_body_keeps_what_was_read():
    assert rules_of(read("a ::= 'x' | 'y' ( 'z' | 'w'")) == "a: «x» | «y» ¿( 'z' | 'w'?"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("<item ::= x | <list>", "such as `<item>`"),
        ("item> ::= x | <list>", "such as `<item>`"),
        ("<item> x | <list>", "Expected `::=` after `<item>`"),
        ("<item> ::= x <list | y", "Expected `>` after `<list`"),
    ],
)
def test_a_mistyped_rule_is_not_taken_for_prose(line, message):
    tree = read(f"<list> ::= <item> <list>\n\n{line}\n<end> ::= y")
    assert list(tree.definitions) == ["list", "item", "end"]
    assert [message in error.message for error in tree.errors] == [True]


def test_a_rule_with_no_name_is_reported():
    tree = read("A -> x\n\n(?) + -> A | y")
    assert ["Expected one rule name" in error.message for error in tree.errors] == [True]


def test_an_open_comment_hides_only_its_line():
    tree = read('a = "x"; (* note\nb = "y";')
    assert list(tree.definitions) == ["a", "b"]
    assert ["Expected `*)`" in error.message for error in tree.errors] == [True]


def test_text_with_no_rule():
    assert "Expected a rule" in read("Dear reader, hello.").errors[0].message
    assert read("").errors == read("# nothing yet\n").errors == ()


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("S→xSAB|xAB\nBA→AB\nxA→xy\nyB→yz", ErrorKind.CONTEXT_SENSITIVE),
        ("S -> x A\nx A -> y", ErrorKind.UNRESTRICTED),
        ("<s> ::= <a> <b>\n<a> <b> ::= <b> <a>", ErrorKind.CONTEXT_SENSITIVE),
    ],
)
def test_several_symbols_on_the_left(text, kind):
    tree = read(text)
    assert len(tree.rules) == 1
    assert [error.kind for error in tree.errors] == [kind] * text.count("\n")


@pytest.mark.parametrize(
    ("body", "most"),
    [
        (lambda n: "(" * n + "'x'" + ")" * n, MAX_NESTING),
        (lambda n: "'x'" + "?" * n, MAX_NESTING),
        (lambda n: "b" + " - 'xy'" * n, MAX_NESTING),
        (lambda n: "2 * " * n + "'x'", MAX_NESTING),
        (lambda n: f"{n} * 'x'", MAX_REPEAT_COUNT),
    ],
)
def test_limits(body, most):
    assert read(f"a ::= {body(most)}").errors == ()
    for count in (most + 1, most * 100):
        tree = read(f"a ::= {body(count)}\nb ::= 'y'")
        assert [error.kind for error in tree.errors] == [ErrorKind.LIMIT]
        assert [rule.broken for rule in tree.rules] == [True, False]


def test_style_is_not_taken_from_brackets_that_do_not_match():
    assert read('a = ( "x" ] b;').style.group == ("( ", " )")
