"""Mistakes in the `grammar-ls:` comment, which would otherwise be ignored in silence."""

from __future__ import annotations

from collections.abc import Iterator

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.targets import TARGET_NAMES
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.expressions import NOWHERE, Span
from grammar_ls.syntax.tree import Associativity, Notation

DIRECTIVE_VALUES: dict[str, tuple[str, ...]] = {
    "target": TARGET_NAMES,
    "start": (),
    "notation": tuple(notation.value for notation in Notation),
    "tokens": (),
    "ignore": tuple(code.value for code in Code),
    "empty": (),
    "brackets": ("terminals", "option", "loop", "group"),
    "spacing": ("compact", "spaced"),
    "leading-bar": ("layout", "empty"),
    "postfix": ("operators", "terminals"),
    "last-mark": ("terminator", "terminal"),
    "loose-lines": ("prose", "body"),
    **{associativity.value: () for associativity in Associativity},
}
"""Every key, with the values that it takes where those are a fixed list."""


def directive_mistakes(snapshot: Snapshot) -> Iterator[Diagnostic]:
    for directive in snapshot.directives:
        key = directive.key
        allowed = DIRECTIVE_VALUES.get(key)
        if allowed is None:
            keys = quoted_list([f"{known}=" for known in DIRECTIVE_VALUES], "or", most=20)
            yield _mistake(f"{quoted(key)} is not a setting. Expected {keys}.", directive.span)
        elif not directive.values:
            yield _mistake(f"`{key}` needs a value, as in `{key}=…`, unspaced.", directive.span)
        for value in directive.values if allowed else ():
            if allowed and value.text not in allowed:
                choices = quoted_list(allowed, "or", most=20)
                message = f"{quoted(value.text)} is no value of `{key}`. Expected {choices}."
                yield _mistake(message, value.span)


def missing_start(snapshot: Snapshot) -> Iterator[Diagnostic]:
    declared, analysis = snapshot.tree.start, snapshot.analysis
    if declared and analysis.start and declared.name not in analysis.forms.table.by_name:
        yield Diagnostic(
            Code.UNDEFINED_SYMBOL,
            Severity.WARNING,
            f"The start symbol {quoted(declared.name)} has no rule, so {analysis.start} is used.",
            (0, 0) if declared.span == NOWHERE else declared.span,
        )


def _mistake(message: str, span: Span) -> Diagnostic:
    return Diagnostic(Code.SYNTAX_ERROR, Severity.WARNING, message, span)
