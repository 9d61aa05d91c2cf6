import pytest

from grammar_ls.ide.expression_notes import expression_notes
from grammar_ls.regular.language import language_of_regex


def accepts(regex, text):
    language = language_of_regex(regex)
    return language.nfa.accepts([letter for _, letter in language.letters_of(text)])


@pytest.mark.parametrize(
    ("regex", "good", "bad"),
    [
        ("（a∣b）∗c", "bac", "ab"),
        ("(a｜b）⁺", "ab", ""),
        ("［0－9］｛2，3｝", "57", "5"),
        ("x（，x）＊", "x，x,x", "xx"),
        (r"\（[，∣]", "（∣", "(|"),
        (r"\(a\)", "（a）", "a"),
        ("a）", "a）", "a"),
    ],
)
def test_typeset_marks(regex, good, bad):
    assert accepts(regex, good)
    assert not accepts(regex, bad)


@pytest.mark.parametrize(
    ("regex", "note"),
    [
        ("（a∣b）∗", "read as `(a|b)*`"),
        ("a）", "read as characters"),
        ("(2|...|7)", "`[2-7]`"),
        ("(a|b|…|y|z|0|1|…|9)*", "`[a-z0-9]`"),
        ("(aa|...|zz)", "such as"),
        ("(a+b)*", "For a choice"),
    ],
)
def test_notes(regex, note):
    (found,) = expression_notes(regex)
    assert note in found


@pytest.mark.parametrize("regex", ["(a|b)*abb", "a...b", r"\.\.\.|x", "[ …（]+", r"(a\+b)"])
def test_nothing_to_say(regex):
    assert not list(expression_notes(regex))
