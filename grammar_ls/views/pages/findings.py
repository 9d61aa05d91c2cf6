"""What keeps a grammar out of one class, whatever the file's own targets are."""

from dataclasses import replace

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.diagnostics.conflicts.ll1 import ll1_conflicts
from grammar_ls.ide.diagnostics.conflicts.lr import lr_conflicts
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.diagnostics.left_recursion import left_recursion
from grammar_ls.ide.snapshot import Snapshot


def with_target(snapshot: Snapshot, method: Method) -> Snapshot:
    """The same text, tree and analysis, with that one target."""
    by_target = snapshot.memoized(_no_snapshots)
    if method not in by_target:
        by_target[method] = Snapshot(
            snapshot.text, replace(snapshot.options, targets=(method.value,))
        )
        by_target[method].tree, by_target[method].analysis = snapshot.tree, snapshot.analysis
    return by_target[method]


def _no_snapshots(_: Snapshot) -> dict[Method, Snapshot]:
    return {}


def class_faults(snapshot: Snapshot, method: Method) -> list[Diagnostic]:
    """The left recursion and conflicts under one method, without their examples."""
    return with_target(snapshot, method).memoized(_faults)


def _faults(snapshot: Snapshot) -> list[Diagnostic]:
    recursions = [found for found in left_recursion(snapshot) if found.severity.is_fault]
    conflicts = [*ll1_conflicts(snapshot), *lr_conflicts(snapshot)]
    return recursions + [found for found in conflicts if found.subject or found.code is Code.LIMIT]
