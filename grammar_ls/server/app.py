"""Builds the server and runs it."""

from __future__ import annotations

import gc

from grammar_ls.server import (
    code_actions,
    convert,
    hover,
    layout,
    navigation,
    symbols,
    synchronization,
    workbench,
)
from grammar_ls.server.grammar_server import GrammarServer


def create_server() -> GrammarServer:
    server = GrammarServer()
    editing = (synchronization, hover, code_actions, navigation, symbols, layout)
    for feature in (*editing, workbench, convert):
        feature.register(server)
    return server


def serve() -> int:
    """Talk on standard input and output until the editor leaves. Gives the exit status."""
    server = create_server()
    # A collection in the middle of a hover on a large grammar would double its time.
    gc.freeze()
    gc.set_threshold(100_000, 10, 10)
    server.start_io()
    return 0 if server.protocol._shutdown else 1
