"""When typing pauses, a full read in the worker settles what was read in part."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING

from pygls.exceptions import JsonRpcException

from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.core.documents import Document
from grammar_ls.server.worker.jobs import settle

if TYPE_CHECKING:
    from grammar_ls.server.core.grammar_server import GrammarServer

_PAUSE_SECONDS = 0.4
_PATIENCE_SECONDS = 2.0
"""How much longer the full read waits for the findings, which it would slow down."""


async def settle_after_pause(
    server: GrammarServer, document: Document, answered: asyncio.Event
) -> None:
    """Corrects the findings and the server's own snapshot, unless the task is cancelled first."""
    losses = server.worker.losses
    await asyncio.sleep(_PAUSE_SECONDS)
    with suppress(TimeoutError):
        await asyncio.wait_for(answered.wait(), _PATIENCE_SECONDS)
    snapshot = document.snapshot
    is_own_provisional = snapshot.is_in_use and await server.in_thread(document, _is_provisional)
    # A worker that fails is reported with the findings, and its successor reads in full.
    with suppress(JsonRpcException):
        found = await server.in_worker(document.uri, settle, is_own_provisional)
        # A new worker has read in full, and knows nothing of the findings that the old one sent.
        if found.is_correction or server.worker.losses != losses:
            server.publishers[document.uri].analyse_again()
        if is_own_provisional:
            await asyncio.to_thread(snapshot.confirm, found.fingerprint)
    # The server reads the text for itself only if its own reading was wrong.
    if is_own_provisional and (await server.settled(document.uri)).snapshot is not snapshot:
        if server.client_supports("workspace.semantic_tokens.refresh_support"):
            server.workspace_semantic_tokens_refresh(None)
        if server.client_supports("workspace.inlay_hint.refresh_support"):
            server.workspace_inlay_hint_refresh(None)


def _is_provisional(snapshot: Snapshot) -> bool:
    return snapshot.is_provisional
