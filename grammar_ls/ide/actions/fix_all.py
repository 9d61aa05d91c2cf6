"""`source.fixAll`: every fix that changes no parse tree and loses nothing that the user wrote."""

from contextlib import suppress

from grammar_ls.ide.actions.action import WithheldError
from grammar_ls.ide.actions.allow_finding import allow_finding
from grammar_ls.ide.actions.remove_redundancy import remove_redundancy
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.in_place import document_edits
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import TextEdit, applied, difference

_SAFE_ASSISTS = {Code.DUPLICATE_ALTERNATIVE: remove_redundancy, Code.UNUSED_ALLOW: allow_finding}
"""Unused rules stay: on save, that would delete the rule that the user is just writing."""
_MOST_ROUNDS = 10


def fix_all(snapshot: Snapshot) -> list[TextEdit]:
    """Offered for the whole file, when the editor asks for `source.fixAll`."""
    edits = []
    for grammar in snapshot.grammars:
        with suppress(WithheldError):
            edits += document_edits(grammar, _all_fixes(grammar))
    return edits


def _all_fixes(snapshot: Snapshot) -> list[TextEdit]:
    fixed = snapshot
    for _ in range(_MOST_ROUNDS):
        if not (edits := _fixes_that_do_not_touch(fixed)):
            break
        fixed = fixed.with_text(applied(fixed.text, edits))
    return [] if fixed is snapshot else [difference(snapshot.text, fixed.text)]


def _fixes_that_do_not_touch(snapshot: Snapshot) -> list[TextEdit]:
    """The edits of one round. A fix on the same line as an earlier one waits for the next."""
    chosen: list[TextEdit] = []
    line_of, last_line = snapshot.lines.line_of, -1
    for found in all_diagnostics(snapshot):
        assist = _SAFE_ASSISTS.get(found.code)
        for action in assist(snapshot, found.span, [found]) if assist else ():
            with suppress(WithheldError):
                edits = [] if action.disabled else action.edits()
                if edits and line_of(min(edit.span[0] for edit in edits)) > last_line:
                    chosen += edits
                    last_line = line_of(max(edit.span[1] for edit in edits))
    return chosen
