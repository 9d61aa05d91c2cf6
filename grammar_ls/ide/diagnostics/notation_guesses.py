"""Where the reader had to guess, and text that the notation's own tool refuses."""

from collections.abc import Iterator

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.tree import Guess, Pin, ToolRefusal


def notation_guesses(snapshot: Snapshot) -> Iterator[Diagnostic]:
    for guess in (*snapshot.tree.guesses, *_start_guess(snapshot)):
        if isinstance(guess, ToolRefusal):
            yield refusal_finding(snapshot, guess)
        else:
            code, severity = Code.NOTATION_GUESS, Severity.INFORMATION
            yield Diagnostic(code, severity, guess.message, guess.span, subject=guess)


def refusal_finding(snapshot: Snapshot, refusal: ToolRefusal) -> Diagnostic:
    code = Code.NOTATION_GUESS if refusal.is_spelling else Code.TOOL_REFUSAL
    rule = None if refusal.is_spelling else rule_at(snapshot.tree, refusal.span[0])
    rules = (rule.name,) if rule else ()
    return Diagnostic(code, Severity.WARNING, refusal.message, refusal.span, rules, subject=refusal)


def _start_guess(snapshot: Snapshot) -> Iterator[Guess]:
    taken, first = snapshot.analysis.forms.start
    if taken and first:
        yield Guess(
            f"{taken} is taken as the start symbol, because it reaches far more rules than "
            f"the first rule, {first}. To choose yourself, write `start=` in a `grammar-ls:` "
            "comment.",
            snapshot.tree.definitions[taken][0].name_span,
            tuple(
                Pin(f"Start at {name}", "start", f"<{name}>" if " " in name else name)
                for name in (taken, first)
            ),
        )
