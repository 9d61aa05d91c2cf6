"""Diagnostics as the protocol spells them."""

from typing import TYPE_CHECKING, Any

from lsprotocol import types

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.server.core.documents import Document

if TYPE_CHECKING:
    from grammar_ls.server.core.grammar_server import GrammarServer


def as_json(
    server: GrammarServer, document: Document, diagnostics: list[Diagnostic]
) -> list[dict[str, Any]]:
    to_range = document.positions.json_range
    supported = server.client_supports("text_document.publish_diagnostics")
    converted = []
    for found in diagnostics:
        one: dict[str, Any] = {
            "range": to_range(found.span),
            "message": found.message,
            "severity": types.DiagnosticSeverity[found.severity.value.capitalize()].value,
            "code": found.code.value,
            "source": "grammar-ls",
        }
        if found.code is Code.UNREACHABLE_RULE and supported and supported.tag_support:
            one["tags"] = [types.DiagnosticTag.Unnecessary.value]
        if found.related and supported and supported.related_information:
            one["relatedInformation"] = [
                {"location": {"uri": document.uri, "range": to_range(span)}, "message": message}
                for span, message in found.related
            ]
        converted.append(one)
    return converted


def as_objects(
    server: GrammarServer, document: Document, diagnostics: list[Diagnostic]
) -> list[types.Diagnostic]:
    structure = server.protocol._converter.structure
    return [structure(one, types.Diagnostic) for one in as_json(server, document, diagnostics)]
