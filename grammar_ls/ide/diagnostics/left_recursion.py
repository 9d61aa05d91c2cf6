"""A rule that can begin with itself: directly, through others, or behind an empty prefix."""

from collections.abc import Iterator

from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.recursion import Detour, Recursion, detour
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.recursion_steps import (
    chain,
    recursion_diagnostic,
    rules_along,
    step_lines,
)
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list

_CONDITION = "For LL(1), no alternative may begin with its own rule, even through other rules."
_DETOURS = {
    Detour.OTHER_RULES: "{tool} accepts only direct left recursion.",
    Detour.GROUP: "{tool} accepts only direct left recursion, where the name stands first and"
    " outside any group.",
    Detour.CODE: "{tool} refuses an action or a predicate before the name. Move it after the name.",
    Detour.ARGUMENTS: "{tool} refuses arguments and options on the name here. Remove them.",
}


def left_recursion(snapshot: Snapshot) -> Iterator[Diagnostic]:
    targets, grammar = snapshot.targets, snapshot.analysis.written
    if targets.methods and Method.LL1 not in targets.methods:
        return
    for recursion in snapshot.analysis.left_recursions:
        if judged := _severity_and_harm(snapshot, recursion):
            severity, harm = judged
            lines = list(_description(grammar, recursion, harm))
            if severity is Severity.WARNING:
                lines.append(_CONDITION)
            message = "\n".join(lines)
            yield recursion_diagnostic(Code.LEFT_RECURSION, severity, message, grammar, recursion)


def _severity_and_harm(snapshot: Snapshot, recursion: Recursion) -> tuple[Severity, str] | None:
    """How grave the recursion is and why, or None if the file's own tool accepts it."""
    targets, analysis = snapshot.targets, snapshot.analysis
    if (tool := targets.tool) and tool.refuses_left_recursion:
        if not tool.allows_direct_left_recursion:
            harm = f"{tool.name} refuses left recursion."
        elif recursion.rules[0] in analysis.forms.table.lexical:
            harm = f"{tool.name} refuses left recursion in lexer rules."
        elif found := detour(analysis.sets, recursion):
            harm = _DETOURS[found].format(tool=tool.name)
        else:
            return None
        return Severity.ERROR, harm
    if not targets.methods or recursion.rules[0] in analysis.forms.tokens:
        return Severity.INFORMATION, "This matters only for a top-down parser."
    return Severity.WARNING, "An LL(1) parser would loop for ever."


def _description(grammar: Grammar, recursion: Recursion, harm: str) -> Iterator[str]:
    names = rules_along(grammar, recursion)
    if len(names) > 2:
        way = chain(names, "→")
        yield f"Indirect left recursion: `{names[0]}` can begin with itself ({way}). {harm}"
    else:
        yield f"Left recursion: `{names[0]}` can begin with itself. {harm}"
    yield from step_lines(grammar, recursion)
    if hidden := next((step for step in recursion.cycle if step.position), None):
        prefix = " ".join(grammar.words(grammar.bodies[hidden.production][: hidden.position]))
        yield f"The recursion is hidden behind {quoted(prefix)}, which can be empty."
    on_cycle = set(names)
    if others := [name for name in recursion.rules if name not in on_cycle]:
        yield f"The recursion also runs through {quoted_list(others)}."
