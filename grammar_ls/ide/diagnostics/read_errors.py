"""The errors that the reader met on the way from text to tree."""

from collections.abc import Iterator

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.tree import ErrorKind

_KINDS = {
    ErrorKind.LIMIT: (Code.LIMIT, Severity.ERROR),
    ErrorKind.MISSING_IMPORT: (Code.UNDEFINED_SYMBOL, Severity.WARNING),
}


def read_errors(snapshot: Snapshot) -> Iterator[Diagnostic]:
    for error in snapshot.tree.errors:
        code, severity = _KINDS.get(error.kind, (Code.SYNTAX_ERROR, Severity.ERROR))
        rule = rule_at(snapshot.tree, error.span[0])
        yield Diagnostic(code, severity, error.message, error.span, (rule.name,) if rule else ())
