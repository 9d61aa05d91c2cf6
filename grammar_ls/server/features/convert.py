"""The request that writes a document in another notation."""

from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.core.grammar_server import GrammarServer, RequestFailedError
from grammar_ls.syntax.notations import TRAITS, Notation


async def on_convert(server: GrammarServer, params: Any) -> dict[str, object]:
    uri, notation = getattr(params, "uri", None), getattr(params, "notation", None)
    if not isinstance(uri, str) or notation not in tuple(Notation):
        known = ", ".join(Notation)
        raise JsonRpcInvalidParams(f"`uri` must be a string, and `notation` one of {known}")
    return await server.in_thread(await server.settled(uri), _converted, Notation(notation))


def _converted(snapshot: Snapshot, notation: Notation) -> dict[str, object]:
    # Conversion is rare, so the server starts without loading it.
    from grammar_ls.ide.convert import ConversionError, convert

    try:
        found = convert(snapshot, notation)
    except ConversionError as error:
        raise RequestFailedError(str(error)) from None
    return {
        "text": found.text,
        "languageId": TRAITS[notation].language_id,
        "warnings": found.warnings,
    }
