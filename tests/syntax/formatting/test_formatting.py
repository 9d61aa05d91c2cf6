import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.formatting import formatted, formatting_edits
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions
from tests.support.notations import UNTIDY, file_name


def tidied(text, name=""):
    """The formatted text, after checking all that formatting promises."""
    options = ReadOptions(file_name=name)
    old = read(text, options)
    result = applied(text, formatting_edits(old, options))
    new = read(result, options)
    assert "".join(result.split()) == "".join(text.split())
    assert [(r.name, r.shape) for r in new.rules] == [(r.name, r.shape) for r in old.rules]
    assert [new.source(c).strip() for c in new.comments] == [
        old.source(c).strip() for c in old.comments
    ]
    assert formatted(new, options) == result
    return result


def check(before, after, name=""):
    assert tidied(before, name) == after


def check_kept(text, name=""):
    check(text, text, name)


@pytest.mark.parametrize("notation", UNTIDY)
def test_every_notation(notation):
    result = tidied(UNTIDY[notation], file_name(notation))
    assert not re.search(r"  | \n|\S[|/]|[|/]\S", result)


@pytest.mark.parametrize("notation", UNTIDY)
@settings(max_examples=30)
@given(data=st.data())
def test_any_white_space_and_any_damage(notation, data):
    gaps = st.sampled_from([" ", " ", "   ", "\t", "\n", "\n    ", "\r\n", "\f", "", " ( "])
    text = re.sub(" +", lambda _: data.draw(gaps), UNTIDY[notation])
    tidied(text, file_name(notation))


def test_textbook_arrows_line_up_and_compact_symbols_stay_together():
    check("E->TE'\nE'->+TE'|ε\nT->i", "E  -> TE'\nE' -> +TE' | ε\nT  -> i\n")


def test_wide_characters_count_twice():
    check("句子 -> A b\nA -> a\n", "句子 -> A b\nA    -> a\n")


def test_a_repeated_arrow_stays_under_the_first():
    check_kept("items -> item items\n      -> ε\nitem  -> a\n")


def test_bars_hang_under_the_arrow():
    check('<s> ::= "a"\n|"b"\n   |   "c"\n', '<s> ::= "a"\n      | "b"\n      | "c"\n')


def test_a_bar_is_not_moved_to_the_margin():
    check_kept('a =\n  "x"\n  / "y"\n', "g.abnf")


def test_a_stray_rule_is_laid_out_like_the_others():
    tidy = "%%\na\n\t: b\n\t| c\n\t;\nb\n\t: 'x'\n\t| 'y'\n\t;\n"
    check(tidy + "c\n  :'z'\n     | 'w'\n;\n", tidy + "c\n\t: 'z'\n\t| 'w'\n\t;\n", "g.y")


def test_a_column_of_arrows_is_kept_joined_and_widened():
    check_kept('a        = b\n\nb        = c\n\ncc       = "x"\n', "g.abnf")
    check('a    = b\nbb   = c\nc = "x"\n', 'a    = b\nbb   = c\nc    = "x"\n', "g.abnf")
    check('a   = b\nbb  = c\nlonger = "x"\n', 'a      = b\nbb     = c\nlonger = "x"\n', "g.abnf")
    check_kept('a = bb\nbb = "x"\n', "g.abnf")


def test_columns_of_comments_and_actions():
    check(
        'a = "x"      ; one\n             ; more\nb = "yy"     ; two\nc = "z" ; three\n',
        'a = "x"      ; one\n             ; more\nb = "yy"     ; two\nc = "z"      ; three\n',
        "g.abnf",
    )
    check_kept("%%\ne: e '+' e   { a(); }\n | 'n'       { b(); }\n ;\n", "g.y")


def test_a_line_that_stands_under_a_bracket_moves_with_it():
    check("a:   b (c |\n        d)\n", "a: b (c |\n      d)\n", "g.pgen")


def test_the_styles_of_the_bison_and_antlr_manuals_are_kept():
    check_kept(
        "%%\nall:      /* none */\n        | all one\n;\n\none:      A\n        | B\n;\n", "g.y"
    )
    check_kept("grammar G;\nall:   one+ ;\n\none:   A\n   |   B\n   ;\n", "g.g4")


def test_a_table_made_by_hand_is_kept():
    check_kept(
        'a =         "x" "z"\n  / "w"     "x" "z"\n  / "w" "w"     "z"\n  / "w"         "z"\n',
        "g.abnf",
    )


def test_blank_lines_and_line_ends():
    check("\ufeff\r\nS -> A  \r\n\r\n\r\n\r\n\r\nA -> a", "\ufeffS -> A\r\n\r\n\r\nA -> a\r\n")
    check_kept('a = b\n\f\nb = "x"\n', "g.abnf")


def test_code_and_broken_rules_are_left_alone():
    text = "%{\nint  n ;  \n%}\n%token   A\n%%\ns:{}A {\n   f( 1 ) ;  \n   }\n      | t;"
    text += "\nt:  )  A;\n%%\nint  m;  "
    check(text.replace("{}", "   "), text.replace("{}", " "), "g.y")


def test_strings_and_prose_keep_their_spaces():
    check_kept('Some  words;  more words.\n\n<a  b> ::= "x  y" // c  d\n')


def test_a_range_takes_in_whole_rules_and_no_others():
    text = '<a> ::=    <b>\n<b> ::=  "x"   "y"\n<c> ::=   "z"\n'
    at = text.index('"y"')
    edits = formatting_edits(read(text), ReadOptions(), (at, at + 1))
    assert applied(text, edits) == '<a> ::=    <b>\n<b> ::= "x" "y"\n<c> ::=   "z"\n'
