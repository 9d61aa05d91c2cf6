"""Quick fixes and refactorings."""

from collections.abc import Iterator

from lsprotocol import types

from grammar_ls.analysis.methods import LR_METHODS
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.server.core.diagnostics import as_objects
from grammar_ls.server.core.documents import Document
from grammar_ls.server.core.grammar_server import GrammarServer, RequestFailedError
from grammar_ls.server.features.workbench import open_command
from grammar_ls.server.worker.menus import (
    OfferedAction,
    offered_actions,
    resolved_action,
    safe_fixes,
)
from grammar_ls.syntax.expressions import Span

_QUICK_FIX, _REFACTOR = types.CodeActionKind.QuickFix, types.CodeActionKind.RefactorRewrite
_FIX_ALL = f"{types.CodeActionKind.SourceFixAll.value}.grammar-ls"
_PREFERRED = "text_document.code_action.is_preferred_support"
OPTIONS = types.CodeActionOptions([_QUICK_FIX, _REFACTOR, _FIX_ALL], resolve_provider=True)


async def on_code_actions(
    server: GrammarServer, params: types.CodeActionParams
) -> list[types.CodeAction]:
    document = server.document(params.text_document.uri)
    context, actions = params.context, []
    # Editors ask for this by name, on save or on command, so no other request pays for it.
    if context.only and _is_wanted(_FIX_ALL, context):
        actions += await _fix_all(server, document)
    if _is_wanted(_QUICK_FIX, context) or _is_wanted(_REFACTOR, context):
        actions += await _actions_at(server, document, params)
    return [action for action in actions if _is_wanted(action.kind, context)]


async def _fix_all(server: GrammarServer, document: Document) -> list[types.CodeAction]:
    if not (edits := await server.in_worker(document.uri, safe_fixes)):
        return []
    edit = server.workspace_edit(document, edits)
    return [types.CodeAction("Apply all safe fixes", kind=_FIX_ALL, edit=edit)]


async def _actions_at(
    server: GrammarServer, document: Document, params: types.CodeActionParams
) -> list[types.CodeAction]:
    span = document.positions.span(params.range)
    server.document(document.uri)  # It may have been closed meanwhile.
    shows_disabled = server.client_supports("text_document.code_action.disabled_support")
    with server.publishers[document.uri].menus.giving_way(span):
        offered = await server.in_worker(document.uri, offered_actions, span, server.needs_edits)
    actions = [
        _to_protocol(server, document, span, action)
        for action in offered
        if shows_disabled or not action.disabled
    ]
    if server.has_workbench:
        rule = await server.in_thread(document.at(span[0]), _rule_name, span[0])
        actions += _workbench_links(document, params.context, rule)
    return actions


async def on_resolve(server: GrammarServer, action: types.CodeAction) -> types.CodeAction:
    if not isinstance(action.data, dict) or action.disabled:
        return action
    document = server.document(action.data["uri"])
    found = None
    if document.revision.serial == action.data["serial"]:
        span = tuple(action.data["span"])
        found = await server.in_worker(document.uri, resolved_action, span, action.title)
    if found is None:
        raise RequestFailedError("The grammar has changed since this action was offered.")
    if found.edits is None:
        raise RequestFailedError(found.disabled)
    action.edit = server.workspace_edit(document, found.edits)
    return action


def _to_protocol(
    server: GrammarServer, document: Document, span: Span, offered: OfferedAction
) -> types.CodeAction:
    action = types.CodeAction(
        offered.title,
        kind=_QUICK_FIX if offered.fixes else _REFACTOR,
        diagnostics=as_objects(server, document, offered.fixes) or None,
        is_preferred=(offered.preferred and server.client_supports(_PREFERRED)) or None,
    )
    if offered.disabled:
        action.disabled = types.CodeActionDisabled(offered.disabled)
    elif offered.edits is not None:
        action.edit = server.workspace_edit(document, offered.edits)
    else:
        action.data = {"uri": document.uri, "serial": document.revision.serial, "span": list(span)}
    return action


def _rule_name(snapshot: Snapshot, offset: int) -> str | None:
    rule = rule_at(snapshot.tree, offset)
    return rule.name if rule else None


def _workbench_links(
    document: Document, context: types.CodeActionContext, rule: str | None
) -> Iterator[types.CodeAction]:
    conflicts = {found.code: found for found in reversed(context.diagnostics)}
    for code, view in ((Code.LL1_CONFLICT.value, "ll1"), (Code.LR_CONFLICT.value, "lr")):
        if found := conflicts.get(code):
            method = next((m.value for m in LR_METHODS if found.message.startswith(m.label)), None)
            title = f"Show this conflict in the {'LL(1) table' if view == 'll1' else 'LR table'}"
            place = {"view": view, "method": method or view.replace("lr", "lalr1"), "rule": rule}
            command = open_command(title, document.uri, place)
            yield types.CodeAction(title, kind=_QUICK_FIX, diagnostics=[found], command=command)


def _is_wanted(kind: str | None, context: types.CodeActionContext) -> bool:
    kind = f"{getattr(kind, 'value', kind)}."
    prefixes = tuple(f"{getattr(only, 'value', only)}." for only in context.only or ())
    return not prefixes or "." in prefixes or kind.startswith(prefixes)
