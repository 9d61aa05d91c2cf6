import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.lsp import Editor


def ask(buffer, request, **params):
    method = f"grammar-ls/workbench{request}"
    return buffer.client.protocol.send_request_async(method, {"uri": buffer.uri, **params})


async def test_pages_and_runs_follow_edits(editor):
    buffer = editor.open("S -> a b | c\n")
    assert "No conflict" in await ask(buffer, "Page", place="view=ll1")
    buffer.replace("c", "a")
    assert "1 cell in conflict" in await ask(buffer, "Page", place="view=ll1")
    run = await ask(buffer, "Run", method="lalr1", sentence="a")
    assert [step.action for step in run.steps] == ["shift 2", "reduce S → a", "accept"]


async def test_a_request_without_its_place_is_refused(editor):
    with pytest.raises(JsonRpcException, match="`place` must be a string"):
        await ask(editor.open("S -> a\n"), "Page")


def lenses_of(buffer):
    document = types.TextDocumentIdentifier(buffer.uri)
    return buffer.client.text_document_code_lens_async(types.CodeLensParams(document))


async def test_each_example_has_a_lens_that_opens_its_run(client):
    options = {"workbench": True}
    await client.initialize_session(
        types.InitializeParams(types.ClientCapabilities(), initialization_options=options)
    )
    buffer = Editor(client).open("# accept: a b\nS -> a b | ε\n# reject: b\n# accept:\n")
    lenses = await lenses_of(buffer)
    assert [(lens.range.start.line, lens.command.title) for lens in lenses] == [
        (0, "Show the tree"),
        (2, "Show where the parser stops"),
        (3, "Show the tree"),
    ]
    for lens, accepted in zip(lenses, [True, False, True], strict=True):
        uri, place = lens.command.arguments
        run = await ask(buffer, "Run", method="ll1", sentence=place["sentence"])
        assert (uri, run.accepted) == (buffer.uri, accepted)


async def test_an_editor_with_no_workbench_gets_no_lenses(editor):
    assert not await lenses_of(editor.open("# accept: a\nS -> a\n"))
