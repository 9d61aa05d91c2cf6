"""What was read in part is corrected when typing pauses, and before any edit is made from it."""

import asyncio

import psutil

from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.convert import convert
from grammar_ls.ide.hover.contents import hover
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ReadOptions
from tests.support.lsp import PATIENCE_SECONDS, eventually
from tests.support.typed_edits import MOSTLY_ENDED, UNENDING

BEFORE = Snapshot(MOSTLY_ENDED, Options(ReadOptions(file_name="g.bnf")))
FRESH = Snapshot(MOSTLY_ENDED.replace(*UNENDING), BEFORE.options)
AT = FRESH.text.index("<r9> ::=")


def provisional():
    assert BEFORE.tree.rules
    return BEFORE.edited(FRESH.text)


def messages(diagnostics):
    return [one.message for one in diagnostics]


async def edited_buffer(editor):
    buffer = editor.open(BEFORE.text)
    await buffer.diagnostics()
    await buffer.hover(AT)
    buffer.replace(*UNENDING)
    return buffer


async def test_findings_and_hovers_become_those_of_a_fresh_read(editor):
    wanted = messages(advised_diagnostics(FRESH))
    assert messages(advised_diagnostics(provisional())) != wanted
    assert hover(provisional(), AT) != hover(FRESH, AT)
    buffer = await edited_buffer(editor)
    await eventually(
        lambda: (
            (last := buffer.publications[-1]).version == 2 and messages(last.diagnostics) == wanted
        )
    )
    async with asyncio.timeout(PATIENCE_SECONDS):
        while await buffer.hover(AT) != hover(FRESH, AT).markdown:
            await asyncio.sleep(0.05)


async def test_findings_are_corrected_though_the_worker_dies_before_the_pause_ends(editor):
    wanted = messages(advised_diagnostics(FRESH))
    buffer = await edited_buffer(editor)
    await buffer.diagnostics()
    psutil.Process(editor.client._server.pid).children()[0].kill()
    await eventually(lambda: messages(buffer.publications[-1].diagnostics) == wanted)


async def test_a_request_for_new_text_does_not_wait_for_the_pause(editor):
    wanted = convert(FRESH, Notation.W3C).text
    assert convert(provisional(), Notation.W3C).text != wanted
    buffer = await edited_buffer(editor)
    params = {"uri": buffer.uri, "notation": "w3c"}
    found = await editor.client.protocol.send_request_async("grammar-ls/convert", params)
    assert found.text == wanted


async def test_the_worker_makes_no_page_from_a_provisional_reading(editor):
    buffer = await edited_buffer(editor)
    fresh = editor.open(FRESH.text, "other/g.bnf")
    pages = [
        await editor.client.protocol.send_request_async(
            "grammar-ls/workbenchPage", {"uri": one.uri, "place": "view=ll1"}
        )
        for one in (buffer, fresh)
    ]
    assert pages[0] == pages[1]
