from random import Random

import pytest

from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.hover.contents import hover
from grammar_ls.ide.in_place import document_diagnostics
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.tree import ReadOptions
from tests.support.typed_edits import (
    MOSTLY_ENDED,
    NOTATIONS,
    UNENDING,
    as_markdown,
    file_in,
    rough_edit,
    tidy_edit,
)


def opened(notation, in_markdown=False):
    name, text = file_in(notation)
    if in_markdown:
        tag = name.partition(".")[2].replace("txt", "grammar")
        name, text = "notes.md", as_markdown(text, tag)
    return Snapshot(text, Options(ReadOptions(file_name=name)))


def answers(snapshot):
    found = document_diagnostics(snapshot, all_diagnostics)
    rules = [(one, rule) for one in snapshot.grammars for rule in one.tree.rules]
    return (
        [one.for_display() for one in found],
        [(rule.name, rule.span, rule.lexical, repr(rule.body)) for _, rule in rules],
        [hover(one, rule.name_span[0]) for one, rule in rules[::13]],
    )


@pytest.mark.parametrize("in_markdown", [False, True], ids=["plain", "Markdown"])
@pytest.mark.parametrize("notation", NOTATIONS)
def test_whatever_is_typed_settles_to_what_a_fresh_read_gives(notation, in_markdown):
    random, in_part = Random(notation), 0
    for _ in range(2):
        snapshot = opened(notation, in_markdown)
        for _ in range(2):
            for edit in random.choices([tidy_edit, rough_edit], k=2):
                if snapshot.tree.rules:
                    snapshot = snapshot.edited(edit(random, snapshot.text, snapshot.tree))
                    answers(snapshot)
                    in_part += snapshot.is_provisional
            assert answers(snapshot.settled) == answers(Snapshot(snapshot.text, snapshot.options))
            assert not snapshot.is_provisional
    assert in_part >= 2


def test_a_change_of_conventions_shows_when_the_version_is_settled():
    before = Snapshot(MOSTLY_ENDED)
    assert before.tree.style.terminator
    after = before.edited(before.text.replace(*UNENDING))
    assert after.is_provisional
    assert (after.tree.style.terminator, after.settled.tree.style.terminator) == (" ;", "")
    assert after.edited(after.text.replace("k9", "k99")).tree.style.terminator == ""


def test_a_version_that_was_read_right_stays_itself():
    before = opened("textbook")
    assert before.tree.rules
    after = before.edited(before.text.replace("k7", "k7 k8"))
    assert after.is_provisional
    assert after.settled is after


def test_only_a_typed_version_is_provisional():
    before = opened("textbook")
    assert before.tree.rules
    after = before.with_text(before.text.replace("k7", "k7 k8"))
    assert not after.is_provisional
    assert after.tree.rules[20].shape is before.tree.rules[20].shape


def test_what_bison_refuses_follows_an_edit_that_moves_no_declaration():
    _, text = file_in("yacc")
    before = Snapshot("%define lr.type ielr\n%define api.pure full\n" + text)
    assert answers(before)
    after = before.edited(before.text.replace("full", "fool"))
    assert after.is_provisional
    assert answers(after) == answers(Snapshot(after.text)) != answers(before)
