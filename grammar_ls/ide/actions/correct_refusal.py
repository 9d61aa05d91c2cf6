"""Write what the file's own tool accepts, where that is evident."""

from collections.abc import Iterator

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import ToolRefusal


def correct_refusal(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on a tool's refusal that comes with corrections."""
    for diagnostic in diagnostics:
        refusal = diagnostic.subject
        for rank, one in enumerate(refusal.corrections if isinstance(refusal, ToolRefusal) else ()):
            edits = [TextEdit(one.span, one.text)]
            yield Action(one.title, edits.copy, (diagnostic,), preferred=not rank)
