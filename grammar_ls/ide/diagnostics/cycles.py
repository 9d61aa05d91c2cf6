"""A rule that can derive just itself, as `S` does in `S → T` and `T → S`."""

from collections.abc import Iterator

from grammar_ls.base.english import listed
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.recursion_steps import (
    chain,
    recursion_diagnostic,
    rules_along,
    step_lines,
)
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted


def cycles(snapshot: Snapshot) -> Iterator[Diagnostic]:
    grammar = snapshot.analysis.written
    for cycle in snapshot.analysis.cycles:
        names = rules_along(grammar, cycle)
        lines = [
            f"`{names[0]}` can turn into itself without reading anything "
            f"({chain(names, '⇒')}), so the same text has infinitely many parse trees.",
            *step_lines(grammar, cycle),
        ]
        beside = (
            symbol
            for production, position in cycle.cycle
            for place, symbol in enumerate(grammar.bodies[production])
            if place != position
        )
        if empty := [quoted(name) for name in dict.fromkeys(grammar.words(beside))]:
            lines.append(f"That is possible because {listed(empty)} can be empty.")
        if (tool := snapshot.targets.tool) and tool.refuses_left_recursion:
            lines.append(f"{tool.name} refuses such a rule.")
        yield recursion_diagnostic(Code.CYCLE, Severity.WARNING, "\n".join(lines), grammar, cycle)
