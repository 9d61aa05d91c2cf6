"""Say in the file what it is meant for, when its left recursion or LL(1) conflicts are meant."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.targets import GENERAL
from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.expressions import Span

_TOP_DOWN_FAULTS = (Code.LEFT_RECURSION, Code.LL1_CONFLICT)


def set_target(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterator[Action]:
    """Offered on left recursion or an LL(1) conflict, unless the file is a tool's."""
    faults = tuple(d for d in diagnostics if d.code in _TOP_DOWN_FAULTS and d.severity.is_fault)
    # A target would not make the file's own tool accept it.
    if not faults or snapshot.targets.tool:
        return
    bottom_up = ",".join(snapshot.targets.lr_methods) or "lalr1"
    for target, title in (
        (bottom_up, f"Set this file's target to {bottom_up} (a bottom-up parser)"),
        (GENERAL, f"Set this file's target to {GENERAL} (do not check for LL or LR conflicts)"),
    ):
        yield Action(title, partial(set_directive, snapshot.tree, "target", target), faults)
