"""Names, strings, classes, descriptions and parameters."""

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
        ('a = "\\" | "\\n";', "a: «\\» | «\n»"),
        ('a = "\\" | "\\n" | "\\\\";', "a: «\\» | «\\n» | «\\\\»"),
        ('a = "\\"" | "\\n";', 'a: «"» | «\n»'),
        ('a = """" | `\\` | """;', 'a: «"» | «\\» | «"»'),
        ('<nl> ::= "\n"\n<a> ::= "x"', "nl: «\n» ¶ a: «x»"),
        ('a = "x", /[0-9]+/;', "a: «x» /[0-9]+/"),
    ],
)
def test_terminals(text, expected):
    check_reading(text, expected)


def test_a_class_may_be_long():
    ranges = "".join(f"#x{low:X}-#x{low + 3:X}" for low in range(0x100, 0x900, 8))
    [rule] = read(f"a ::= [{ranges}]").rules
    assert len(rule.body.alternatives[0].items[0].ranges) == 256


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
    ("body", "expected"),
    [
        ('"[^"]*"', '/"[^"]*"/'),
        ("'[^' t+ ']'", "«[^» t+ «]»"),
        ('("[0-9" t "]")', "(«[0-9» t «]»)"),
        (r'"\""[^a-z]*"\""', '«"» [^a-z]* «"»'),
        ("0x[0-9a-f]+", "/0x[0-9a-f]+/"),
        ("^(.+)\\/$", "/^(.+)\\/$/"),
        ("[a-z](?:[0-9])*", "/[a-z](?:[0-9])*/"),
        ("'[a-z]+' `\\d+`", "/[a-z]+/ /\\d+/"),
        ('regex([a-z]+) re"\\w"', "/[a-z]+/ /\\w/"),
        ("/[a-z]+/i", "/[a-z]+/"),
        ('"0-9" (a-zA-Z_)', "[0-9] ([A-Z_a-z])"),
        ("'\"'[a-z]*t", '«"» [a-z]* t'),
        ('".*" "[]" "a[i]"', "«.*» «[]» «a[i]»"),
        ("[[:digit:]_] [a-c, x-z] [+|-] [a-c ]", "[0-9_] [a-cx-z] [+\\-] [ a-c]"),
        ("[0-255] [http://example.org/#c] [\\p{L}_]", "¿0-255? ¿http://example.org/#c? ¿\\p{L}_?"),
        ("[ t ] [,] [.] [eE]", "(t)? («,»)? («.»)? [Ee]"),
        ("U+0041 \\u0042 %x43-45", "«A» «B» [C-E]"),
        ('"{t}"', '«"» (t)* «"»'),
        ('t :: t "if"i', "t «::» t «if»"),
        ("</ t /> t", "(t)? t"),
        ("'#' { any text except '#' } '#'", "«#» (¿any text except '#'?)* «#»"),
        ("t { cualquier caracter }", "t (¿cualquier caracter?)*"),
        ("t key value", "t key value"),
        ("# any one character", "¿any one character?"),
        ("t {% d => d[0] %}", "t @{% d => d[0] %}"),
        ("t { return 1; }", "t @{ return 1; }"),
        ("left=t right+=t", "@left= t @right+= t"),
    ],
)
def test_the_symbols_of_a_lexical_rule(body, expected):
    rest = 't ::= "go" | "(" s ")" | "stop" t'
    check_reading(f"s ::= {body}\n{rest}", f"s: {expected} ¶ t: «go» | «(» s «)» | «stop» t")


@pytest.mark.parametrize("pin", ["as-written='\"[a-z]\"'", "notation=w3c"])
def test_a_string_that_is_pinned_is_no_regular_expression(pin):
    check_reading(f'/* grammar-ls: {pin} */\ns ::= "[a-z]"', "s: «[a-z]»")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('<s> ::= "<t>" | "go"\n<t> ::= "x"', 's: «"» t «"» | «go» ¶ t: «x»'),
        ('<s> ::= "<t>" <t> "</t>"\n<t> ::= "x"', "s: «<t>» t «</t>» ¶ t: «x»"),
        ('a = "x" b.\nb = "y".\nc = a\nd = c\ne = b', "a: «x» b ¶ b: «y» ¶ c: a ¶ d: c ¶ e: b"),
        (
            "a : a + b\n ;\nb : b * c\n ;\nc : ( a )\nd : x",
            "a: a «+» b ¶ b: b «*» c ¶ c: «(» a «)» ¶ d: x",
        ),
        ("a : B /*| c */\nc : D", "a: B ¶ c: D"),
        ('a ::= "x" ; the first one\n | "y" ; b\nb ::= "z"', "a: «x» | «y» ¶ b: «z»"),
    ],
)
def test_marks_that_only_the_rest_of_the_file_explains(text, expected):
    check_reading(text, expected)
