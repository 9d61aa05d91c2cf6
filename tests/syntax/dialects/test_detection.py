import pytest

from grammar_ls.syntax.dialects import detect
from grammar_ls.syntax.tree import ReadOptions
from tests.syntax.dialects.samples import SAMPLES


@pytest.mark.parametrize("notation", SAMPLES)
@pytest.mark.parametrize("file_name", ["", "g.txt", "g.bnf"])
def test_the_content_decides(notation, file_name):
    assert detect(SAMPLES[notation], ReadOptions(file_name=file_name)) == notation


@pytest.mark.parametrize(
    ("file_name", "text", "wanted"),
    [
        ("g.y", "", "yacc"),
        ("g.abnf", "a = b c\n", "abnf"),
        ("g.gbnf", 'root ::= "a"\n', "gbnf"),
        ("g.lark", 'start: "a"\n', "lark"),
        ("g.abnf", "a ::= b | c\nb ::= 'x'\n", None),
        ("g.g4", "%%\na: b ;\n", "yacc"),
        ("g.y", "E -> E + T | T\n", None),
        ("g.txt", 'a = b / "c"\n', "abnf"),
        ("g.txt", 'a = 1*b | "c"\nb = *( "x" | "y" )\n', "abnf"),
    ],
)
def test_a_file_name_is_a_hint(file_name, text, wanted):
    assert detect(text, ReadOptions(file_name=file_name)) == wanted


@pytest.mark.parametrize(
    "text",
    [
        "E = E * T | E / T | T\nT = id\n",
        "E = E / T\nE = E * T\nE = T\nT = id\n",
        "a = b / c;\nb = 3 * c;\nc = 'x';\n",
        'a = "x" { b } .\nb = [ DIGIT ] .\n',
        "a = DIGIT, ALPHA ;\n",
        "root ::= 'a' [a-z]+\n",
        '<root> ::= "a" <b>\n',
        "root ::= [#x20-#x7E] b\n",
        "expr : expr '+' term | term\nterm : NUM\n",
        "expr: term ('+' term)* ;\nterm: NUM ;\n",
        "expr: expr '*' term\n    | term\nterm: NUM\n",
        "<a> ::= b\n%%\n<c> ::= d\n",
        "",
    ],
)
def test_the_bnf_family_is_left_alone(text):
    assert detect(text, ReadOptions()) is None


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("e : e '+' N { $$ = $1 + $3; }\n  | N ;\n", "yacc"),
        ("e : '-' e %prec NEG\n  | N ;\n", "yacc"),
        ('kind := main "/" sub *(";" extra)\nmain := "a" / "b"\n', "abnf"),
        ("s : A+ ;\nA : 'a' ;\nWS : ' ' -> skip ;\n", "antlr"),
        ("s : A ;\nA : D ;\nfragment D : 'a' ;\n", "antlr"),
        ('start: start "+" N -> add\n  | N\n', "lark"),
        ("Path: [NAME '.'] NAME Index*\nIndex: '[' NUMBER ']'\n", "pgen"),
        ("Use {x} + {y}.\n a = 1*DIGIT / %x41\nDoe  [Page 2]\n", "abnf"),
        ('T ::= T *F\nT ::= T / F | "x"\n', None),
    ],
)
def test_rules_cut_out_of_their_file_are_known_by_their_parts(text, wanted):
    assert detect(text, ReadOptions(file_name="g.txt")) == wanted
