"""What stands in and round the rules besides symbols: actions, parameters, glosses, margins."""

import pytest

from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ErrorKind
from tests.support.bnf_text import check_reading


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("L -> L1 x {L.n = L1.n + 1} | ε {L.n = 0}", "L: L @1 x @{L.n = L1.n + 1} | @{L.n = 0}"),
        ("S -> a T\n  { f(T.x);\n  S.y = 1 }\nT -> b", "S: a T @{ f(T.x);\n  S.y = 1 } ¶ T: b"),
        ("S -> a    S.size = 1\nS -> b", "S: a @S.size = 1 ¶ S: b"),
        ("R -> x {print('x')} R | ε", "R: x @{print('x')} R | ε"),
        ("S -> #open T #close ID\nT -> #push ID", "S: @#open T @#close ID ¶ T: @#push ID"),
        ("S -> S 'a' [0.25] | 'b' [.75]", "S: S «a» @[0.25] | «b» @[.75]"),
        ("S->{L.id=S}|L\nL->x", "S: «{» L «.» id «=» S «}» | L ¶ L: x"),
        ("S -> T #the top one\nT -> U #one more\nU -> x #the last", "S: T ¶ T: U ¶ U: x"),
        ("S -> #define ID S | #undef ID", "S: «#define» ID S | «#undef» ID"),
    ],
)
def test_actions_match_nothing(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a ::= two("x", a)?\ntwo(p, q) ::= p q', "a: two⟨«x», a⟩? ¶ two: p q"),
        ('a = many<many<"x" | ">">>;\nmany<t> = {t};', "a: many⟨many⟨(«x» | «>»)⟩⟩ ¶ many: (t)*"),
        ("List[Top] :\n  [+Top] x\n  y List[?Top]", "List: @[+Top] x | y (List @[?Top])"),
        ("S -> x S | y\nFIRST(S) = { x, y }\nFIRST(x) = { x }", "S: x S | y"),
    ],
)
def test_rules_with_parameters(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("use", "message"),
    [("two(a)", "Expected 2 arguments"), ("two(a, a", "never closed")],
)
def test_wrong_arguments_are_reported(use, message):
    tree = read(f'two(p, q) ::= p "x" q\na ::= {use}')
    assert tree.rules[0].parameters == ("p", "q")
    assert [message in error.message for error in tree.errors] == [True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("句子 Top → Word '.' 注：句号结尾\n词 Word → 'w'", "Top: Word «.» ¶ Word: «w»"),
        ("<a> ::= x <b>（注：b-> y|z）\n<b> ::= y\n<c>：别的东西 <a>", "a: «x» b ¶ b: «y»"),
        ('1 a = "x" |\n2   b "y".\n3 b = "z".', "a: «x» | b «y» ¶ b: «z»"),
        ('$ a = "x"\n$   b.\n$ b = "z".', "a: «x» b ¶ b: «z»"),
        ("Vn={S,T}\nVt={x}\nP={S->xT,T->x|ε}", "S: x T ¶ T: x | ε"),
        ("N = S T\nS = S\nP =\nS -> x T\nT -> y", "S: x T ¶ T: y"),
        ("Note -> the new one\n<a> ::= x <b>\n<b> ::= y\n\nKeywords: x | y", "a: «x» b ¶ b: «y»"),
        ("Terminals: x, y\n\nS : x S | y", "S: x S | y"),
        ("\x1b[1;31mS\x1b[0m -> x", "S: x"),
        ("<s> ::= sequence of plain letters", "s: ¿sequence of plain letters?"),
        ("[1.1] a ::= b 'x'\n[1.2] b ::= 'y'", "a: b «x» ¶ b: «y»"),
        ("S -> x T\nT -> y\nS", "S: x T ¶ T: y"),
        ("[符号]\n= + S\n\nS -> x | S + x", "S: x | S «+» x"),
        ("S -> x S    SELECT={x}\nS -> y", "S: x S ¶ S: y"),
        ("S -> x S | y   # |\nT -> y # | z", "S: x S | y ¶ T: y «#» | z"),
        ('a :== "x" b;;\nb ::- "y";;', "a: «x» b ¶ b: «y»"),
        ('a = "x", b;\nb = "y", c;\nc = "z".', "a: «x» b ¶ b: «y» c ¶ c: «z»"),
        ("a ::=\n  do x\n  [or else try y]", "a: do x (or else try y)?"),
        (
            "A :\n  - B x\n  - y\nB : one of p q\nC : A but not B",
            "A: B x | y ¶ B: p | q ¶ C: A @but not B",
        ),
    ],
)
def test_text_round_the_symbols(text, expected):
    check_reading(text, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("items->itemsitem|ε\nitem->doitemend|x", "items: items item | ε ¶ item: do item end | x"),
        ("S->AB\nA->a|#\nB->b|#", "S: A B ¶ A: a | ε ¶ B: b | ε"),
        ("a ::= [`;´] `(´ [b] `)´ 'x'", "a: («;»)? «(» (b)? «)» «x»"),
        (
            "Box:\n  { {Item} }\n  [Item] x\nItem:\n  y",
            "Box: «{» (Item)* «}» | (Item)? x ¶ Item: y",
        ),
        ("d -> id [ [num] ] {, id}", "d: id («[» num «]»)? («,» id)*"),
        ("c ::= x {| x}", "c: x («|» x)*"),
        ("t ::= x+ | t [ ]", "t: x+ | t «[» «]»"),
        ('a = b {"," b} ["," ...].\nb = {"x"}.', "a: b («,» b)* («,»+)? ¶ b: («x»)*"),
        ("S -> System.out.println ( S ) | x", "S: «System.out.println» «(» S «)» | x"),
    ],
)
def test_symbols_that_need_the_whole_file(text, expected):
    check_reading(text, expected)


def test_a_name_before_its_context_is_not_context_free():
    tree = read("<s> ::= x <t> y\n<t> y ::= y <t>\n<t> ::= z")
    assert [error.kind for error in tree.errors] == [ErrorKind.CONTEXT_SENSITIVE]
