"""The start and the end of a session, and changes of the editor's or a project's settings."""

from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from grammar_ls.ide.project import OWN_FILE, PYPROJECT
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.server.core.lifetime import end_with_process
from grammar_ls.server.core.settings import SECTION, read_settings
from grammar_ls.server.features.synchronization import IMPORTING_SUFFIXES
from grammar_ls.server.worker.client import WorkerError


def _configure(server: GrammarServer, given: object) -> None:
    # Editors with nothing to say send null, which must not undo the initial options.
    if not given:
        return
    server.settings, complaints = read_settings(given, server.initial_settings)
    for complaint in complaints:
        server.warn(complaint)
    server.apply_settings()


async def _ask_for_settings(server: GrammarServer) -> None:
    if server.client_supports("workspace.configuration"):
        wanted = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
        with suppress(JsonRpcException):
            for answer in await server.workspace_configuration_async(wanted) or ():
                _configure(server, answer)


def on_initialize(server: GrammarServer, params: types.InitializeParams) -> None:
    end_with_process(params.process_id)
    options = params.initialization_options
    server.has_workbench = isinstance(options, dict) and options.get("workbench") is True
    _configure(server, options)
    server.initial_settings = server.settings


async def on_initialized(server: GrammarServer, _: types.InitializedParams) -> None:
    with suppress(WorkerError):
        await server.worker.start()
    await _ask_for_settings(server)
    await _watch_files(server)


async def _watch_files(server: GrammarServer) -> None:
    """Settings and imports. Where the editor cannot watch, a change shows at the next edit."""
    if server.client_supports("workspace.did_change_watched_files.dynamic_registration"):
        names = (OWN_FILE, PYPROJECT, *(f"*{suffix}" for suffix in IMPORTING_SUFFIXES))
        watchers = [types.FileSystemWatcher(f"**/{name}") for name in names]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        watching = types.Registration(SECTION, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        with suppress(JsonRpcException):
            await server.client_register_capability_async(types.RegistrationParams([watching]))


async def on_did_change_configuration(
    server: GrammarServer, params: types.DidChangeConfigurationParams
) -> None:
    if isinstance(params.settings, dict) and params.settings:
        _configure(server, params.settings)
    else:
        await _ask_for_settings(server)


async def on_shutdown(server: GrammarServer, _: None) -> None:
    for publisher in server.publishers.values():
        publisher.stop()
    await server.worker.stop()
