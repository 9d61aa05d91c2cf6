"""A large grammar's findings come in more stages, and its quick fixes are prepared ahead."""

import asyncio
import gc
import weakref

import pytest

from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.worker.jobs import LARGE_TEXT, Findings, analyse
from grammar_ls.server.worker.menus import offered_actions, prepare_actions, resolved_action
from grammar_ls.syntax.edits import applied
from tests.support.lsp import PATIENCE_SECONDS, codes, eventually

# Long enough that no advice is worked out, which would prepare some of the quick fixes.
CHAIN = "".join(f"Rule{n} -> t{n} Rule{n + 1} | u{n} /* {'.' * 350} */\n" for n in range(100))
TEXT = (
    f"S -> Rule0 | k Line\nLine -> Mode name name | name is\nMode -> m | ε\n{CHAIN}Rule100 -> z\n"
)
SEARCH = "Search for a repair of this conflict, and apply it"


def stages(snapshot):
    found = (one for one in analyse(snapshot) if isinstance(one, Findings))
    return [(codes(one.diagnostics), one) for one in found]


def place_of(snapshot, code):
    return next(found.span for found in advised_diagnostics(snapshot) if found.code == code)


def titles(snapshot, span):
    return [action.title for action in offered_actions(snapshot, span, with_edits=False)]


def test_each_kind_of_finding_comes_before_the_slower_kinds():
    before = Snapshot(TEXT.replace(" | name is", ""))
    assert len(before.text) > LARGE_TEXT and stages(before)[-1][0] == set()
    after = before.edited(TEXT.replace("Rule100 -> z", "Rule100 -> Rule100 y | z"))
    early, quick, near, *_, last = stages(after)
    assert early[0] == {"left-recursion"}
    assert quick[0] == {"left-recursion", "ll1-conflict"}
    assert "lr-conflict" in near[0] and "lr-conflict" in near[1].pending
    assert last[1].is_last and last[1].diagnostics == advised_diagnostics(Snapshot(after.text))


def test_a_menu_at_once_leaves_the_search_until_it_is_chosen():
    snapshot = Snapshot(TEXT)
    span = place_of(snapshot, "lr-conflict")
    assert SEARCH in titles(snapshot, span)
    mended = Snapshot(applied(snapshot.text, resolved_action(snapshot, span, SEARCH).edits))
    assert "lr-conflict" not in codes(advised_diagnostics(mended))


def test_the_search_names_a_fix_that_has_a_warning_and_does_not_apply_it():
    snapshot = Snapshot(
        TEXT.replace("Mode name name | name is", "Line + Line | Line * Line | Mode")
    )
    span = place_of(snapshot, "lr-conflict")
    assert SEARCH in titles(snapshot, span)
    found = resolved_action(snapshot, span, SEARCH)
    [named] = [title for title in titles(snapshot, span) if title in found.disabled]
    assert found.edits is None and "loosest first" in named


@pytest.mark.parametrize("code", ["ll1-conflict", "lr-conflict"])
def test_a_prepared_menu_is_the_whole_one_and_an_earlier_menu_still_works(code):
    snapshot = Snapshot(TEXT)
    span = place_of(snapshot, code)
    hurried = titles(snapshot, span)
    prepare_actions(snapshot, span, with_edits=False)
    whole = offered_actions(Snapshot(snapshot.text), span, with_edits=True)
    assert hurried != titles(snapshot, span) == [action.title for action in whole]
    assert all(resolved_action(snapshot, span, title) for title in hurried)


def test_a_retired_version_needs_no_collection():
    gc.disable()
    try:
        snapshot = Snapshot(TEXT)
        assert titles(snapshot, place_of(snapshot, "ll1-conflict"))
        reference = weakref.ref(snapshot)
        snapshot.retire()
        del snapshot
        assert reference() is None
    finally:
        gc.enable()


async def test_the_server_prepares_the_menus_near_the_cursor(editor):
    buffer = editor.open(TEXT)
    [conflict] = [found for found in await buffer.diagnostics() if found.code == "lr-conflict"]
    async with asyncio.timeout(PATIENCE_SECONDS):
        while SEARCH in (found := [one.title for one in await buffer.actions(conflict.range)]):
            await asyncio.sleep(2)
    assert any(title.startswith("Inline `Mode`") for title in found)


async def test_no_conflict_blinks_while_it_is_analysed_again(editor):
    buffer = editor.open(TEXT)
    shown = codes(await buffer.diagnostics())
    buffer.replace("name is", "name is it")
    await buffer.diagnostics()
    later = await eventually(lambda: [p for p in buffer.publications if p.version == 2])
    assert all(codes(published.diagnostics) == shown for published in later)
