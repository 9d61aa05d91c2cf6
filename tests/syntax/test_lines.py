from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.syntax.lines import Lines

texts = st.text("a\r\n\f", max_size=8)


@settings(max_examples=500)
@given(texts, texts, texts, texts)
def test_lines_after_an_edit_are_those_of_the_new_text(before, old, new, after):
    edited = Lines(before + old + after).replaced(len(before), len(before + old), new)
    text = before + new + after
    ends = [at + 1 for at, c in enumerate(text) if c in "\r\n" and text[at : at + 2] != "\r\n"]
    assert (edited.text, edited.starts) == (text, [0, *ends])
