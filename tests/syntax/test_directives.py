import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.syntax.directives import as_value, read_directives, values_of

TEXTS = st.text("ab -=,<>'\"*/)", min_size=1, max_size=5)


@given(st.lists(TEXTS, max_size=3), st.sampled_from(["# {}", "/* {} */", "(* {} *)"]))
def test_the_comment_reads_back_what_is_spelled_for_it(texts, comment):
    held = [text for text in texts if as_value(text)]
    setting = "grammar-ls: tokens=" + ",".join(map(as_value, held))
    assert values_of(read_directives(comment.format(setting)), "tokens") == held


@pytest.mark.parametrize(
    ("text", "spelled"),
    [("E'", "E'"), ("two words", "<two words>"), ("a,b", '"a,b"'), ('"', "'\"'"), ("*/", "")],
)
def test_a_value_has_its_plainest_spelling(text, spelled):
    assert as_value(text) == spelled
