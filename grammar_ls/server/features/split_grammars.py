"""References and rename for a name that the files of a split ANTLR grammar share."""

from dataclasses import dataclass
from urllib.parse import quote

from lsprotocol import types

from grammar_ls.ide.files import SiblingLoader
from grammar_ls.ide.navigation.occurrences import Identity, occurrences
from grammar_ls.ide.navigation.references import places_of
from grammar_ls.ide.navigation.rename import rename_across
from grammar_ls.ide.navigation.split_grammars import files_sharing, split_notation, texts_in
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.core.documents import Document, Positions
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.tree import SyntaxTree


def sibling_uri(uri: str, file_name: str) -> str:
    return f"{uri.rpartition('/')[0]}/{quote(file_name)}"


@dataclass(frozen=True)
class SharedName:
    """A name that several files define or use. The mappings are by file name."""

    server: GrammarServer
    uri: str
    name: str
    span: Span
    opened: dict[str, Document]
    texts: dict[str, str]
    sharing: dict[str, SyntaxTree]

    def references(self, with_definitions: bool) -> list[types.Location]:
        locations = []
        for file_name, tree in self.sharing.items():
            uri, positions = self._uri(file_name), self._positions(file_name)
            places = places_of(tree, Identity(self.name), with_definitions)
            locations += [types.Location(uri, positions.range(place.span)) for place in places]
        return locations

    def rename(self, typed: str) -> types.WorkspaceEdit:
        edits = rename_across(self.sharing, self.name, typed, self.texts)
        changes = {name: self._positions(name).text_edits(own) for name, own in edits.items()}
        if not self.server.client_supports("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit({self._uri(name): own for name, own in changes.items()})
        versioned = [types.TextDocumentEdit(self._target(n), own) for n, own in changes.items()]
        return types.WorkspaceEdit(document_changes=versioned)

    def _uri(self, file_name: str) -> str:
        document = self.opened.get(file_name)
        return document.uri if document else sibling_uri(self.uri, file_name)

    def _target(self, file_name: str) -> types.OptionalVersionedTextDocumentIdentifier:
        document = self.opened.get(file_name)
        version = document.version if document else None
        return types.OptionalVersionedTextDocumentIdentifier(self._uri(file_name), version)

    def _positions(self, file_name: str) -> Positions:
        return Positions(Lines(self.texts[file_name]), self.server.position_encoding)


async def shared_name_at(
    server: GrammarServer, document: Document, offset: int
) -> SharedName | None:
    """The name at the cursor, if another file in the folder defines it or imports it."""
    reading = document.snapshot.options.reading
    siblings = reading.load_sibling
    notation = split_notation(reading.file_name)
    if not isinstance(siblings, SiblingLoader) or not notation:
        return None
    opened = {
        other.snapshot.options.reading.file_name: other
        for other in server.documents.values()
        if other.snapshot.options.reading.load_sibling == siblings
    }

    def find(snapshot: Snapshot) -> SharedName | None:
        here = occurrences(snapshot.tree).at(offset)
        if not here or here.is_literal or snapshot.tree.notation is not notation:
            return None
        # What is open may not have been saved.
        unsaved = {n: d.snapshot.text for n, d in opened.items() if split_notation(n) is notation}
        texts = texts_in(siblings.folder, notation) | unsaved
        sharing = files_sharing(here.symbol.name, reading.file_name, texts)
        if len(sharing) < 2:
            return None
        return SharedName(server, document.uri, here.symbol.name, here.span, opened, texts, sharing)

    return await server.in_thread(document, find)
