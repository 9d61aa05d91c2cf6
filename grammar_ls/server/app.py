"""Makes the server from a table of which handler answers which message."""

import gc
import logging
from collections.abc import Callable

from lsprotocol import types

from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.server.core.protocol import is_worth_logging
from grammar_ls.server.features import (
    code_actions,
    code_lenses,
    completion,
    convert,
    decoding,
    formatting,
    hover,
    inlay_hints,
    lifecycle,
    navigation,
    ranges,
    semantic_tokens,
    symbols,
    synchronization,
    workbench,
)

# pygls passes the server to a handler whose first parameter is annotated `GrammarServer`.
_HANDLERS: dict[str, Callable[..., object]] = {
    types.INITIALIZE: lifecycle.on_initialize,
    types.INITIALIZED: lifecycle.on_initialized,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: lifecycle.on_did_change_configuration,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: synchronization.on_did_change_watched_files,
    types.SHUTDOWN: lifecycle.on_shutdown,
    types.TEXT_DOCUMENT_DID_OPEN: synchronization.on_did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: synchronization.on_did_change,
    types.TEXT_DOCUMENT_DID_SAVE: synchronization.on_did_save,
    types.TEXT_DOCUMENT_DID_CLOSE: synchronization.on_did_close,
    types.TEXT_DOCUMENT_HOVER: hover.on_hover,
    types.TEXT_DOCUMENT_INLAY_HINT: inlay_hints.on_hints,
    types.TEXT_DOCUMENT_CODE_ACTION: code_actions.on_code_actions,
    types.CODE_ACTION_RESOLVE: code_actions.on_resolve,
    types.TEXT_DOCUMENT_CODE_LENS: code_lenses.on_lenses,
    types.TEXT_DOCUMENT_DEFINITION: navigation.on_definition,
    types.TEXT_DOCUMENT_REFERENCES: navigation.on_references,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: navigation.on_highlight,
    types.TEXT_DOCUMENT_PREPARE_RENAME: navigation.on_prepare_rename,
    types.TEXT_DOCUMENT_RENAME: navigation.on_rename,
    types.TEXT_DOCUMENT_COMPLETION: completion.on_completion,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: symbols.on_outline,
    types.WORKSPACE_SYMBOL: symbols.on_search,
    types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY: symbols.on_prepare_calls,
    types.CALL_HIERARCHY_INCOMING_CALLS: symbols.on_incoming_calls,
    types.CALL_HIERARCHY_OUTGOING_CALLS: symbols.on_outgoing_calls,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.on_tokens,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: semantic_tokens.on_tokens_in_range,
    types.TEXT_DOCUMENT_FOLDING_RANGE: ranges.on_folding,
    types.TEXT_DOCUMENT_SELECTION_RANGE: ranges.on_selection,
    types.TEXT_DOCUMENT_FORMATTING: formatting.on_format,
    types.TEXT_DOCUMENT_RANGE_FORMATTING: formatting.on_format_range,
    "grammar-ls/workbenchPage": workbench.on_page,
    "grammar-ls/workbenchRun": workbench.on_run,
    "grammar-ls/workbenchSet": workbench.on_set,
    "grammar-ls/convert": convert.on_convert,
    "grammar-ls/decode": decoding.on_decode,
}
_OPTIONS = {
    types.TEXT_DOCUMENT_CODE_ACTION: code_actions.OPTIONS,
    types.TEXT_DOCUMENT_COMPLETION: completion.OPTIONS,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.LEGEND,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: semantic_tokens.LEGEND,
}


def create_server() -> GrammarServer:
    server = GrammarServer()
    for method, handler in _HANDLERS.items():
        server.feature(method, _OPTIONS.get(method))(handler)
    return server


def set_up_server() -> GrammarServer:
    """A server that has this interpreter to itself."""
    log = logging.StreamHandler()
    log.addFilter(is_worth_logging)
    logging.getLogger().addHandler(log)
    server = create_server()
    # A collection in the middle of a hover on a large grammar would double its time.
    gc.freeze()
    gc.set_threshold(100_000, 10, 10)
    gc.enable()
    return server
