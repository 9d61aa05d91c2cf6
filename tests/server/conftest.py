import os
import sys

import pytest_asyncio
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.support.lsp import Editor, make_client

PYTHON = os.environ.get("SERVER_PYTHON", sys.executable)
SERVER = ClientServerConfig(
    server_command=[PYTHON, "-m", "grammar_ls", "serve"], client_factory=make_client
)


@pytest_lsp.fixture(config=SERVER)
async def client(lsp_client: LanguageClient):
    """A server that has not been initialized."""
    yield
    if lsp_client.capabilities is not None and not lsp_client.stopped:
        await lsp_client.shutdown_session()


@pytest_asyncio.fixture
async def editor(client):
    """A session with the capabilities of VS Code."""
    capabilities = client_capabilities("visual-studio-code")
    await client.initialize_session(types.InitializeParams(capabilities=capabilities))
    return Editor(client)
