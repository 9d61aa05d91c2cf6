"""A start symbol that has no rule: the declared one, or the one that the tool looks for."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.notation_guesses import refusal_finding
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.expressions import NOWHERE, names_in
from grammar_ls.syntax.tree import Correction, Pin, ToolRefusal


def missing_start(snapshot: Snapshot) -> Iterator[Diagnostic]:
    declared, analysis = snapshot.tree.start, snapshot.analysis
    if declared and analysis.start and declared.name not in analysis.forms.table.by_name:
        yield Diagnostic(
            Code.UNDEFINED_SYMBOL,
            Severity.WARNING,
            f"The start symbol {quoted(declared.name)} has no rule, so {analysis.start} is used"
            " in its place. Correct the name, or add a rule for it.",
            (0, 0) if declared.span == NOWHERE else declared.span,
        )
    elif snapshot.tree.traits.can_start_elsewhere and not (declared or snapshot.options.start):
        yield from _no_usual_start(snapshot)
    for other in snapshot.tree.other_starts:
        if other != declared and other.name not in analysis.forms.table.by_name:
            message = (
                f"The start symbol {quoted(other.name)} has no rule."
                " Correct the name, or add a rule for it."
            )
            yield Diagnostic(Code.UNDEFINED_SYMBOL, Severity.WARNING, message, other.span)


def _no_usual_start(snapshot: Snapshot) -> Iterator[Diagnostic]:
    tree, taken = snapshot.tree, snapshot.analysis.start
    # A document may show only a part of a grammar.
    if not taken or taken not in tree.definitions or snapshot.main.embedded:
        return
    usual, rule = tree.traits.start_name, tree.definitions[taken][0]
    used = {use.name for r in tree.rules for use in names_in(r.shape) if use.name != r.name}
    tops = {r.name for r in tree.rules if not r.lexical} - used
    is_misspelt = bool(get_close_matches(usual, [taken.lower(), *tops], 1, 0.75))
    if rule.lexical and not tree.skipped and not is_misspelt:
        # Terminals alone are there to be imported.
        return
    line, at = f"{usual}: {taken}", tree.rules[0].span[0]
    refusal = ToolRefusal(
        f"{tree.traits.title} starts at the rule `{usual}`, and there is none. Add `{line}`."
        f" If your program starts elsewhere, write `start={taken}` in a `grammar-ls:` comment.",
        rule.name_span,
        pins=(Pin(f"Start at {taken}", "start", taken),),
        corrections=(Correction(f"Add `{line}`", (at, at), line + tree.newline),),
    )
    finding = refusal_finding(snapshot, refusal)
    # Several rules that nothing uses are the entries of a grammar whose program picks one.
    has_entries = len(tops) > 1 and not is_misspelt
    yield replace(finding, severity=Severity.INFORMATION) if has_entries else finding
