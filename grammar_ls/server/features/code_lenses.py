"""Code lenses. They open the workbench, so only an editor that has one gets them."""

from lsprotocol import types

from grammar_ls.ide.code_lenses import example_lenses
from grammar_ls.server.core.grammar_server import GrammarServer
from grammar_ls.server.features.workbench import open_command


async def on_lenses(server: GrammarServer, params: types.CodeLensParams) -> list[types.CodeLens]:
    document = server.document(params.text_document.uri)
    text = document.snapshot.text
    if not server.has_workbench or ("accept:" not in text and "reject:" not in text):
        return []
    # Of several grammars in one document, the workbench shows the one that `tree` is about.
    return [
        types.CodeLens(document.positions.range(span), open_command(title, document.uri, place))
        for span, title, place in await server.on_tree(document, example_lenses)
    ]
