"""Edit, see diagnostics, hover, apply a fix."""

from ast import literal_eval

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.lsp import Editor, codes, eventually

SUMS = "Sum -> Sum + Term | Term\nTerm -> ( Sum ) | num\n"


async def plain_editor(client, capabilities=None, options=None):
    capabilities = capabilities or types.ClientCapabilities()
    params = types.InitializeParams(capabilities=capabilities, initialization_options=options)
    await client.initialize_session(params)
    return Editor(client)


async def test_the_preferred_fix_removes_left_recursion(editor):
    buffer = editor.open(SUMS)
    [found] = await buffer.diagnostics()
    assert (found.code, buffer.source(found.range)) == ("left-recursion", "Sum + Term")
    assert buffer.source(found.related_information[0].location.range) == "Sum"
    [fix] = [a for a in await buffer.actions(found.range, [found]) if a.is_preferred]
    assert fix.kind == "quickfix" and fix.edit is None
    buffer.apply((await editor.client.code_action_resolve_async(fix)).edit)
    assert buffer.text.startswith("Sum -> Term Sum'\nSum' -> + Term Sum' | ε\n")
    assert await buffer.diagnostics() == []


async def test_a_client_that_cannot_resolve_gets_edits_at_once(client):
    buffer = (await plain_editor(client)).open(SUMS, "untitled:Untitled-1")
    [found] = await buffer.diagnostics()
    actions = await buffer.actions(found.range, [found], only=["quickfix"])
    assert all(action.edit and action.kind == "quickfix" for action in actions)
    buffer.apply(next(action for action in actions if "target to lalr1" in action.title).edit)
    assert buffer.text == "# grammar-ls: target=lalr1\n" + SUMS
    assert await buffer.diagnostics() == []


async def test_an_action_for_an_older_text_is_refused(editor):
    buffer = editor.open(SUMS)
    [found] = await buffer.diagnostics()
    fix = (await buffer.actions(found.range, [found]))[0]
    buffer.replace("num", "id")
    with pytest.raises(JsonRpcException, match="has changed"):
        await editor.client.code_action_resolve_async(fix)


async def test_edits_after_odd_characters_land_in_the_right_place(editor):
    buffer = editor.open("# 𝒢\f\u2028 x\r\n𝔸 -> a 𝔸 b | c\rB -> 𝔸\n")
    buffer.replace("b | c", "| a")
    found = [d for d in await buffer.diagnostics() if d.code == "ll1-conflict"]
    assert [buffer.source(d.range) for d in found] == ["a 𝔸"]
    assert "𝔸 -> a 𝔸 | a" in await buffer.hover("𝔸 ->")


async def test_positions_in_utf8(client):
    general = types.GeneralClientCapabilities(position_encodings=["utf-8"])
    editor = await plain_editor(client, types.ClientCapabilities(general=general))
    [found] = await editor.open("É → É x | y\n").diagnostics()
    assert (found.range.start.character, found.range.end.character) == (7, 11)


async def test_closing_clears_the_diagnostics(editor):
    buffer = editor.open(SUMS)
    assert await buffer.diagnostics()
    buffer.close()
    await eventually(lambda: not buffer.publications[-1].diagnostics)


async def test_the_status_names_the_notation_and_the_classes(editor):
    status = await editor.open(SUMS).status()
    assert (status.notation, status.start) == ("textbook", "Sum")
    assert (status.classes.ll1, status.classes.lalr1) == (False, True)


async def test_settings_apply_without_a_restart(client):
    buffer = (await plain_editor(client, options={"endMarker": "#"})).open(SUMS)
    assert codes(await buffer.diagnostics()) == {"left-recursion"}
    for settings in (None, {"grammar-ls": {"targets": ["lalr1"]}}):
        client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings))
    await eventually(lambda: not buffer.publications[-1].diagnostics)
    assert "**FOLLOW** `)` `+` `#`" in await buffer.hover("Sum")


async def test_a_wrong_setting_is_named(client):
    await plain_editor(client, options={"targets": ["ll2"]})
    [message] = await eventually(lambda: client.messages)
    assert "grammar-ls.targets" in message.message


async def test_a_conflict_links_to_the_workbench(client):
    editor = await plain_editor(client, options={"workbench": True, "targets": ["slr1"]})
    buffer = editor.open("E -> E + E | n\n")
    [found] = await buffer.diagnostics()
    [link] = [a.command for a in await buffer.actions(found.range, [found]) if a.command]
    # lsprotocol's client takes an action with a command for a Command, and makes that a string.
    place = {"view": "lr", "method": "slr1", "rule": "E"}
    assert literal_eval(link)["arguments"] == [buffer.uri, place]
