"""Import a terminal that has no rule from Lark's `common`."""

from collections.abc import Iterator

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.misspelt_name import undefined_names
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.dialects.lark.imports import COMMON_NAMES
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span


def import_terminal(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on an `undefined-symbol` diagnostic."""
    tree = snapshot.tree
    if not tree.traits.imports_by_name:
        return
    for name, (finding, _) in undefined_names(diagnostics, span).items():
        if name in COMMON_NAMES:
            line, at = f"%import common.{name}", tree.rules[0].span[0]
            edits = [TextEdit((at, at), line + tree.newline)]
            yield Action(f"Add `{line}`", edits.copy, (finding,), preferred=True)
