import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.ide.fixed_file import rewrite_for
from grammar_ls.rewrite.engine.rhs import choice_of
from grammar_ls.rewrite.rewritten import ReadSettings
from grammar_ls.syntax.tree import Rule
from tests.support.editing import snapshot_of
from tests.support.rewriting import (
    PRODUCTIVE_TEXTS,
    assert_same_languages,
    lines,
    own,
    plain,
    working_grammar,
)


def run(text, kind, order=None, shows_steps=True):
    snapshot = snapshot_of(text)
    rewrite = rewrite_for(snapshot, kind, None, order, shows_steps)
    return rewrite.run(snapshot.analysis, ReadSettings(snapshot.options.reading), None)


def written(text, step):
    writer = working_grammar(text).original.writer
    return "".join(writer.rule(Rule(n, choice_of(rhs))) + "\n" for n, rhs in step.rules.items())


@pytest.mark.parametrize("notation", PRODUCTIVE_TEXTS)
@pytest.mark.parametrize("form", ["left-recursion", "left-factor", "in order"])
@given(data=st.data())
def test_each_step_keeps_the_languages_and_the_last_is_the_result(notation, form, data):
    text, kind, order = data.draw(PRODUCTIVE_TEXTS[notation]), form, None
    if form == "in order":
        kind, order = (
            "left-recursion",
            ",".join(data.draw(st.permutations(sorted(own(plain(text)))))),
        )
    result = run(text, kind, order)
    assert result.analysis.tree.text == run(text, kind, order, False).analysis.tree.text
    assert result.steps[-1].rules.keys() == result.analysis.tree.definitions.keys()
    for step in result.steps:
        assert_same_languages(text, written(text, step))


def test_a_step_for_each_rule_that_is_put_in():
    steps = run(lines("S → A c | c; A → B b | b; B → S a | a"), "left-recursion").steps
    assert [step.description for step in steps] == [
        "The grammar as given",
        "In S, replace the leading A",
        "In S, replace the leading B",
        "Remove the direct recursion of S",
        "Drop the rules that are no longer used",
    ]


def test_a_new_rule_has_its_last_name_from_the_start():
    text = "S → a b c | a b d | a e\n"
    assert [written(text, step) for step in run(text, "left-factor").steps[1:]] == [
        lines("S → a S'; S' → b c | b d | e"),
        lines("S → a S'; S' → b S'' | e; S'' → c | d"),
    ]
