from dataclasses import fields

import pytest

from grammar_ls.syntax.expressions import NOWHERE
from grammar_ls.syntax.tree import Rule
from tests.syntax.dialects.reading import errors, names, read, rules, sound_rules
from tests.syntax.dialects.samples import YACC


def test_rules_are_read_past_code_of_every_kind():
    assert sound_rules(read("yacc", YACC)) == [
        "lines: ε | lines line",
        r"line: expr @named_reference '\n' @action | error '\n' @action",
        "expr: 'number' | expr '+' @mid_rule_action expr @precedence @action"
        " | @mid_rule_action @action",
        "last: ID | 'x' 'x'",
    ]


def test_declarations():
    tree = read("yacc", YACC)
    assert names(t for t in tree.tokens if t.span != NOWHERE) == ["NUM", "ID", "END", "POW"]
    assert names(tree.mentions) == ["NUM", "ID", "END", "expr", "POW", "ID", "lines"]
    assert tree.aliases == {
        '"number"': "NUM",
        '"end of file"': "END",
        '"minus"': '"minus"',
        '"x"': '"x"',
    }
    assert tree.end_tokens == {"END", "YYEOF"}
    assert [(p.associativity, len(p.symbols)) for p in tree.precedence] == [
        ("left", 2),
        ("right", 1),
    ]
    assert (tree.start.name, tree.expected_shift_reduce) == ("lines", 2)
    assert list(map(tree.source, tree.comments)) == ["// Lines.", "/* here */"]


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        ("%define lr.type ielr", "wants_lr1", True),
        ('%define lr.type "canonical-lr"', "wants_lr1", True),
        ("%define lr.type lalr", "wants_lr1", False),
        ("%expect-rr 3", "expected_reduce_reduce", 3),
        ("%no-default-prec", "default_precedence", False),
        ('%name-prefix="x" %new-thing { a } b %expect 0x10', "expected_shift_reduce", 16),
    ],
)
def test_settings(line, field, value):
    tree = read("yacc", f"{line}\n%%\ns: ;")
    assert (tree.errors, getattr(tree, field)) == ((), value)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("%%\ns: A { s := `}\n` } ;", ["s: A @action"]),
        ("%%\ns: A = { old(); } ;", ["s: A @action"]),
        ("%%\ns: { n = 1'000; } A { c = '}'; } ;", ["s: @mid_rule_action A @action"]),
        ("%%\ns: A %dprec 1 %merge <f> %?{ ok } ;", ["s: A @other @other @predicate"]),
        (
            "%lex\n%%\n'{' return 'x'\n/lex\n%ebnf\n%%\ns: (A | B)+ -> f($1)\n | { t(/}/) } ;",
            ["s: (A | B){1,} @action | @action"],
        ),
        (
            "%%\ns -> Result<Vec<&'a str>, ()>: 'A' { f::<'a>({'}'}) } ;\nt -> a::B: ;",
            ["s: 'A' @action", "t: ε"],
        ),
    ],
    ids=["go", "old", "c++", "glr", "jison", "grmtools"],
)
def test_relatives(text, wanted):
    assert sound_rules(read("yacc", text)) == wanted


def test_menhir():
    text = """%token <'a list> A (* a (* nested *) comment *)
%start <unit> s
%%
s: | x = A; y = separated_list(A, t); A? { f x' '}' (* } *) }
%inline t: | { () }
"""
    tree = read("yacc", text, "parser.mly")
    assert sound_rules(tree) == [
        "s: @label A @label separated_list<A, t> A{0,1} @action",
        "t: @action",
    ]
    assert names(tree.imported) == ["loption", "separated_list", "separated_nonempty_list"]


def test_jison_quotes_make_no_other_token():
    tree = read("yacc", "%%\ns: NUM | 'NUM' '+' \"+\" ;", "a.jison")
    assert tree.aliases == {"'NUM'": "NUM"}


@pytest.mark.parametrize(
    ("body", "place", "words", "kept"),
    [
        ("a: X { oops ;", "{", "never closed", "a: X «{ oops ;»"),
        ("a: X 'y ;", "'y ;", "never closed", "a: X «'y ;»"),
        ("a: X * Y ;", "*", "Expected a symbol", "a: X «* Y ;»"),
        ("a: X %prec ;", ";", "a token after `%prec`", "a: X «;»"),
        ("a X Y ;", "X", "Expected `:` after `a`", "a: «X Y ;»"),
    ],
)
def test_reading_goes_on_after_an_error(body, place, words, kept):
    tree = read("yacc", f"%%\n{body}\nb: Z ;\n")
    [(source, message)] = errors(tree)
    assert (source, rules(tree), tree.rules[0].broken) == (place, [kept, "b: Z"], True)
    assert words in message


def test_rules_need_their_mark():
    tree = read("yacc", "%token A\na: A ;\n")
    assert rules(tree) == ["a: A"]
    assert (tree.errors, "`%%`" in tree.guesses[0].message) == ((), True)


def test_several_start_symbols_are_offered():
    [guess] = read("yacc", "%start a b\n%start c\n%%\na: 'a'; b: 'b'; c: 'c';").guesses
    assert [(pin.key, pin.value) for pin in guess.pins] == [("start", name) for name in "abc"]


def test_a_second_alias_is_a_token_of_its_own():
    tree = read("yacc", '%token X "x"\n%token X "y"\n%%\ns: "x" | "y" ;')
    assert tree.aliases == {'"x"': "X", '"y"': '"y"'}


def test_a_macro_may_stand_for_the_number_of_a_token():
    tree = read("yacc", '%token POW NUMBER_OF(POW) "**"\n%%\ne: "**" ;')
    assert (tree.errors, tree.aliases) == ((), {'"**"': "POW"})


@pytest.mark.parametrize(
    ("file_name", "text"),
    [
        ("g.y", "%%\n/* c */\ne -> R<A,\n  B>: e N { &'a x } | N { &'a y } ;"),
        ("g.jison", "%%\ne: e N { return /}/; } | N { a && /{/.test(b) } ;"),
    ],
)
def test_quotes_and_braces_in_rust_and_javascript(file_name, text):
    assert sound_rules(read("yacc", text, file_name)) == ["e: e N @action | N @action"]


@pytest.mark.parametrize(("body", "is_token"), [("e x | y", True), ("e x | Y", False)])
def test_jison_names_are_tokens_where_nothing_else_marks_tokens(body, is_token):
    assert ("x" in names(read("yacc", f"%%\ne: {body} ;", "g.jison").tokens)) == is_token


def test_a_moved_rule_keeps_all_its_fields():
    marks = {field.name: object() for field in fields(Rule)}
    rule = Rule(**marks | {"span": (1, 9), "name_span": (1, 2), "arrow_span": (3, 4), "drift": 1})
    wanted = marks | {"span": (6, 14), "name_span": (6, 7), "arrow_span": (8, 9), "drift": 6}
    assert vars(rule.moved(5)) == wanted
