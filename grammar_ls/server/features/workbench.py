"""The workbench's requests: the page at a place, a parser's run, and a change of the reading."""

from collections.abc import Mapping
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.server.core.grammar_server import GrammarServer, RequestFailedError
from grammar_ls.server.worker.jobs import page_at, sentence_run
from grammar_ls.syntax.directives import set_directive


def open_command(title: str, uri: str, place: Mapping[str, str | None]) -> types.Command:
    """The editor's command that opens the workbench at a place."""
    return types.Command(title, "grammar-ls.openWorkbench", arguments=[uri, place])


async def on_page(server: GrammarServer, params: Any) -> str:
    uri, place = _texts(params, "uri", "place")
    return await server.in_worker(uri, page_at, place)


async def on_run(server: GrammarServer, params: Any) -> dict[str, object]:
    uri, method, sentence = _texts(params, "uri", "method", "sentence")
    return await server.in_worker(uri, sentence_run, method, sentence)


async def on_set(server: GrammarServer, params: Any) -> None:
    uri, key, value = _texts(params, "uri", "key", "value")
    document = await server.settled(uri)
    edit = server.workspace_edit(
        document, await server.on_tree(document, set_directive, key, value)
    )
    answer = await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit))
    if not answer.applied:
        raise RequestFailedError("The editor could not change the file. Try again.")


def _texts(params: Any, *names: str) -> list[str]:
    for name in names:
        if not isinstance(getattr(params, name, None), str):
            raise JsonRpcInvalidParams(f"`{name}` must be a string")
    return [getattr(params, name) for name in names]
