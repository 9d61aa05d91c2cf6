"""Declarations, rules and actions that Bison refuses."""

from collections.abc import Iterator

from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.diagnostics.notation_guesses import refusal_finding
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.dialects.yacc.refusals.whole_file import refusals_of


def bison_refusals(snapshot: Snapshot) -> Iterator[Diagnostic]:
    return (refusal_finding(snapshot, refusal) for refusal in refusals_of(snapshot.tree))
