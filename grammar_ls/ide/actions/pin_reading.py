"""Settle a guess at how the file is written, either way, in its `grammar-ls:` comment."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Guess


def pin_reading(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterator[Action]:
    """Offered on a diagnostic that reports a guess of the reader."""
    for diagnostic in diagnostics:
        pins = diagnostic.subject.pins if isinstance(diagnostic.subject, Guess) else ()
        for pin in pins:
            edits = partial(set_directive, snapshot.tree, pin.key, pin.value)
            yield Action(pin.title, edits, (diagnostic,), preferred=pin is pins[0])
