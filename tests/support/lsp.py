"""An editor for tests through the protocol. pytest-lsp's own waits miss what has already come."""

import asyncio
import re

from lsprotocol import types
from pytest_lsp import make_test_lsp_client

PATIENCE_SECONDS = 90


def make_client():
    client = make_test_lsp_client()
    client.publications, client.statuses, client.registrations = [], [], []
    del client.protocol.fm.features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS]

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def on_diagnostics(params):
        client.publications.append(params)

    @client.feature("grammar-ls/status")
    def on_status(params):
        client.statuses.append(params)

    @client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def on_registration(params):
        client.registrations += params.registrations

    for method in (types.WORKSPACE_SEMANTIC_TOKENS_REFRESH, types.WORKSPACE_INLAY_HINT_REFRESH):
        client.feature(method)(lambda params: None)

    return client


async def eventually(probe):
    """The first value of `probe()` that is true."""
    async with asyncio.timeout(PATIENCE_SECONDS):
        while not (value := probe()):
            await asyncio.sleep(0.01)
    return value


def codes(diagnostics):
    return {diagnostic.code for diagnostic in diagnostics}


class Editor:
    def __init__(self, client):
        self.client = client

    def open(self, text, name="g.bnf", language="bnf"):
        uri = name if ":" in name else f"file:///unsaved/{name}"
        item = types.TextDocumentItem(uri, language, 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return Buffer(self.client, uri, text)


class Buffer:
    """Positions are in UTF-16."""

    def __init__(self, client, uri, text):
        self.client, self.uri, self.text, self.version = client, uri, text, 1
        self.identifier = types.TextDocumentIdentifier(uri)

    def position(self, place):
        """Of an offset, or of the first occurrence of a text."""
        offset = self.text.index(place) if isinstance(place, str) else place
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    def offset(self, position):
        return next(at for at in range(len(self.text) + 1) if self.position(at) == position)

    def source(self, where):
        return self.text[self.offset(where.start) : self.offset(where.end)]

    def splice(self, start, end, new):
        change = types.TextDocumentContentChangePartial(
            types.Range(self.position(start), self.position(end)), new
        )
        self.text = self.text[:start] + new + self.text[end:]
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, old, new):
        start = self.text.index(old)
        self.splice(start, start + len(old), new)

    def apply(self, edit):
        """A WorkspaceEdit, or a list of TextEdits."""
        if isinstance(edit, types.WorkspaceEdit):
            edit = edit.changes[self.uri] if edit.changes else edit.document_changes[0].edits
        spans = [
            (self.offset(e.range.start), n, self.offset(e.range.end)) for n, e in enumerate(edit)
        ]
        for start, number, end in sorted(spans, reverse=True):
            self.splice(start, end, edit[number].new_text)

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.identifier))

    @property
    def publications(self):
        return [params for params in self.client.publications if params.uri == self.uri]

    async def status(self):
        """The last word on the current version."""
        return await eventually(
            lambda: next(
                (
                    status
                    for status in reversed(self.client.statuses)
                    if (status.uri, status.version, status.pending)
                    == (self.uri, self.version, False)
                ),
                None,
            )
        )

    async def diagnostics(self):
        """Those of the current version, once its analysis has finished."""
        await self.status()
        return list(self.publications[-1].diagnostics)

    async def hover(self, place):
        params = types.HoverParams(self.identifier, self.position(place))
        found = await self.client.text_document_hover_async(params)
        return found and found.contents.value

    async def actions(self, where, diagnostics=(), only=None):
        context = types.CodeActionContext(list(diagnostics), only=only)
        params = types.CodeActionParams(self.identifier, where, context)
        return list(await self.client.text_document_code_action_async(params) or ())
