import pytest

from grammar_ls.conversion.convert import ConversionError, convert
from grammar_ls.syntax.notations import GRAMMAR_NOTATIONS, Notation
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions
from tests.syntax.dialects.samples import SAMPLES


def converted(source, target, text):
    return convert(read(text, ReadOptions(Notation(source))), Notation(target))


def test_no_antlr_rule_is_named_by_a_word_of_java():
    conversion = converted("w3c", "antlr", "Class ::= 'c' int\nint ::= '1'")
    assert [rule.name for rule in read(conversion.text).rules] == ["class_", "int_"]


def body(conversion):
    lines = conversion.text.splitlines()
    return [line for line in lines if line and "grammar-ls:" not in line]


@pytest.mark.parametrize(
    ("source", "text", "target", "wanted"),
    [
        (
            "w3c",
            "s ::= 'a' b*\nb ::= 'b' | 'c'",
            "textbook",
            ["s -> a b_list", "b_list -> b b_list | ε", 'b -> "b" | c'],
        ),
        ("w3c", "s ::= 'a'+", "yacc", ["%start s", "%%", "s : 'a' | s 'a' ;"]),
        ("w3c", "s ::= [a-e] - 'c'", "abnf", ["s = %x61-62 / %x64-65"]),
        ("w3c", "s ::= 'if' DIGIT", "abnf", ['s = %s"if" DIGIT-2']),
        ("abnf", 's = "if" 2*3%x30-39', "gbnf", ["root ::= s", "s ::= [Ii] [Ff] [0-9]{2,3}"]),
        ("w3c", "s ::= char\nchar ::= '1'", "abnf", ["s = char-2", 'char-2 = "1"']),
        ("w3c", "root ::= ('a'? 'b'*)+", "gbnf", ['root ::= ("a" | "b")*']),
        (
            "w3c",
            "root ::= b*\nb ::= 'c'? 'd'?",
            "gbnf",
            ["root ::= b-nonempty*", 'b ::= "c"? "d"?', 'b-nonempty ::= "c" "d"? | "d"'],
        ),
        ("abnf", 'root = "1" *e\ne = ""', "gbnf", ['root ::= "1"', 'e ::= ""']),
        (
            "abnf",
            'root = 50(*50"1")',
            "gbnf",
            ["root ::= root-item{0,50}", 'root-item ::= "1" "1"{0,49}'],
        ),
        ("abnf", 'root = 1*2500"1"', "gbnf", ['root ::= "1"{1,2000} "1"{0,500}']),
        ("abnf", 'start = 40(40"1")', "lark", ["start: start_part~40", 'start_part: "1"~40']),
        ("abnf", 'start = 900*"1"', "lark", ['start: "1"~899 "1"+']),
        ("gbnf", 'root ::= "ab"', "pgen", ["root: 'a' 'b'"]),
        ("textbook", "S -> a E\nE -> ε", "pgen", ["s: 'a'"]),
        (
            "textbook",
            "E -> x E'\nE' -> + x | ε",
            "lark",
            ["start: e", 'e: "x" e_prime', 'e_prime: "+" "x" |'],
        ),
        ("lark", 'start: two{"a"}\ntwo{x}: x x', "w3c", ["start ::= two_a", "two_a ::= 'a' 'a'"]),
        (
            "lark",
            'start: "if"i N\nN: /[0-9]+/\n%ignore " "',
            "antlr",
            [
                "grammar Converted;",
                "start : IF N ;",
                "IF : [Ii] [Ff] ;",
                "IGNORED : ' ' -> skip ;",
                "N : [0-9]+ ;",
            ],
        ),
        (
            "antlr",
            "grammar G; s : ~A EOF ; A : 'a' ; B : '<' .*? '>' ; W : ' ' -> skip ;",
            "lark",
            [
                "start: s",
                "s: any_token",
                "any_token: B",
                'A: "a"',
                r'B: "<" /[\s\S]*?/ ">"',
                'W: " "',
                "%ignore W",
            ],
        ),
        ("yacc", '%token IF "if"\n%%\ns: IF | "if" \'x\' ;', "w3c", ["s ::= IF | IF 'x'"]),
        (
            "w3c",
            "s ::= '<=' 'if'",
            "yacc",
            ['%token LESS_THAN_EQUALS "<="', '%token IF "if"', "%start s", "%%", 's : "<=" "if" ;'],
        ),
    ],
)
def test_examples(source, text, target, wanted):
    assert body(converted(source, target, text)) == wanted


@pytest.mark.parametrize(
    ("source", "text", "target", "words"),
    [
        ("w3c", "s ::= 'a'+ - 'aa'", "lark", "accepts more"),
        ("antlr", "grammar G; s : {ok}? 'a' ;", "w3c", "may accept more"),
        ("antlr", "grammar G; s : A ; A : 'a' .*? 'b' ;", "w3c", "shortest-match"),
        ("antlr", "grammar G; s : A ; A : '(' A? ')' ;", "lark", "now parser rules: `A`"),
        ("antlr", "grammar G; s : A ; A : 'a' ; W : ' ' -> skip ;", "iso", "no longer skipped"),
        ("antlr", "grammar G; s : A ; A : [a-z]+ ;", "yacc", "Write a scanner"),
        ("antlr", "parser grammar P; import Gone; s : A ;", "bnf", "`Gone.g4` is not beside"),
        ("lark", "start: /a(?!b)/", "gbnf", "no way to write `/a(?!b)/`"),
        ("lark", '?start: "a" -> one', "w3c", "modifiers"),
        ("abnf", "s = <a name>", "w3c", "stands in"),
        ("abnf", "s = %x0A", "iso", "not standard"),
        ("gbnf", 'root ::= "ab"', "w3c", "is one terminal"),
        ("w3c", "s ::= 'ab'", "gbnf", "row of characters"),
        ("w3c", "s ::= NAME", "gbnf", "Write rules for `NAME`"),
        ("yacc", "%left '-'\n%%\ne: '-' e %prec '-' | error ;", "bnf", "`%prec` in `e`"),
        ("yacc", "%{ int n; %}\n%%\ne: 'x' ;", "bnf", "outside the rules"),
        ("abnf", 's = Digit\nDigit = "x"', "abnf", "Rename or remove `Digit`"),
        ("abnf", 's = *2500"1"', "antlr", "many copies"),
        ("w3c", "s ::= 'a' /* é */", "abnf", "outside ASCII"),
    ],
)
def test_losses_are_reported(source, text, target, words):
    assert [warning for warning in converted(source, target, text).warnings if words in warning]


@pytest.mark.parametrize("target", GRAMMAR_NOTATIONS)
def test_comments_start_and_precedence_survive(target):
    text = """/* Sums: (* and *) // too. */

%left '+'
%start sum
%%
other: sum ;
// grammar-ls: ignore=unreachable-rule
// Above. */ x
sum: sum '+' sum  // Beside.
   | 'n' ;
/* Last,
   on two lines. */
"""
    tree = read(converted("yacc", target, text).text)
    comments = " ".join(map(tree.source, tree.comments))
    for words in ("Sums", "too.", "Above.", "Beside.", "two lines.", "ignore=unreachable-rule"):
        assert words in comments
    [line] = [line for line in tree.text.splitlines() if "Beside." in line]
    assert "+" in line
    assert (tree.errors, tree.start.name in ("sum", "root", "start")) == ((), True)
    assert [(p.associativity, p.symbols[0].text) for p in tree.precedence] == [("left", "+")]


@pytest.mark.parametrize("source", SAMPLES)
@pytest.mark.parametrize("target", GRAMMAR_NOTATIONS)
def test_every_feature_of_every_dialect_reads_back(source, target):
    conversion = converted(source, target, SAMPLES[source])
    tree = read(conversion.text, ReadOptions(target if source == target else None))
    assert (tree.notation, tree.errors) == (target, ())
    assert not [warning for warning in conversion.warnings if "something else" in warning]


def test_white_space_that_was_skipped_unasked_is_pointed_out():
    conversion = converted("w3c", "lark", "s ::= N N\n@terminals\nN ::= [0-9]+\n")
    assert any("skips nothing unless told" in warning for warning in conversion.warnings)


def test_the_same_notation_is_left_as_it_is():
    assert converted("yacc", "yacc", SAMPLES["yacc"]).text == SAMPLES["yacc"]


def test_counts_inside_counts_do_not_multiply():
    assert len(converted("abnf", "bnf", 's = 900(900(900"1"))').text) < 40_000


def test_a_template_that_never_ends_is_refused():
    with pytest.raises(ConversionError, match="too large"):
        converted("lark", "w3c", 'start: t{"a"}\nt{x}: t{u{x}} | t{v{x}}\nu{x}: x\nv{x}: x')
