from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.syntax.expressions import Literal, Name
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import Associativity, ErrorKind

YACC = "%token N\n%start a\n%%\na: b '+' ;\nb: N ;\n"


def test_a_file_past_the_size_limit_is_not_read():
    tree = read("A -> x\n" + " " * MAX_FILE_SIZE)
    assert tree.rules == ()
    assert [error.kind for error in tree.errors] == [ErrorKind.LIMIT]


def test_the_comment_beats_the_declared_start():
    for text in ("G[a]:\na -> b\nb -> x\n# grammar-ls: start=b", YACC + "// grammar-ls: start=b"):
        tree = read(text)
        assert tree.start.name == "b"
        assert tree.start.span == (len(text) - 1, len(text))
        assert tree.start.span in [name.span for name in tree.mentions]


def test_tokens_mark_rules_or_declare_terminals():
    tree = read("# grammar-ls: tokens=<a word>,EOL\n<s> ::= <a word> <EOL>\n<a word> ::= 'x'")
    assert [rule.lexical for rule in tree.rules] == [False, True]
    assert tree.tokens == (Name("EOL"),)


def test_precedence_levels_hold_the_symbols_as_the_rules_do():
    tree = read("# grammar-ls: left=+,or right='^'\nE -> E + E | E or E | E ^ E | x")
    assert [(level.associativity, level.symbols) for level in tree.precedence] == [
        (Associativity.LEFT, (Literal("+"), Name("or"))),
        (Associativity.RIGHT, (Literal("^"),)),
    ]
