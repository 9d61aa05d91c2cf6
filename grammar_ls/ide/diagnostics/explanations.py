from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot


def explained(snapshot: Snapshot, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    return diagnostics
