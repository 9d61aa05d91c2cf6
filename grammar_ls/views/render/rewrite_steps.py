"""The steps of a rewrite as a table, with the grammar after each."""

from collections.abc import Sequence

from grammar_ls.rewrite.engine.rhs import Rhs, without_annotations
from grammar_ls.rewrite.engine.steps import Step
from grammar_ls.syntax import expressions
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.tree import SyntaxTree
from grammar_ls.syntax.writing.printer import writer_for
from grammar_ls.syntax.writing.writer import InexpressibleError
from grammar_ls.views.render.tables import Table, cell

CAPTIONS = {"left-recursion": "Removing left recursion", "left-factor": "Left-factoring"}
"""The rewrites that record their steps."""
_MOST_RULES_REPEATED = 20


def steps_table(tree: SyntaxTree, kind: str, steps: Sequence[Step]) -> Table:
    writer = writer_for(Layout(tree))

    def alternative(rhs: Rhs) -> str:
        node = expressions.Sequence(without_annotations(rhs))
        try:
            return writer.sequence(node) if node.items else "ε"
        except InexpressibleError:
            return excerpt(node, tree, None)

    def rule(name: str, alternatives: list[Rhs]) -> str:
        return f"{writer.name(name)} → {' | '.join(map(alternative, alternatives))}"

    is_whole = not steps or len(steps[0].rules) <= _MOST_RULES_REPEATED
    rows = []
    for number, (description, rules) in enumerate(steps):
        # What the first step shows is what any later one changes.
        others = [steps[number - 1].rules] if number else [step.rules for step in steps]
        lines = [
            rule(name, own)
            for name, own in rules.items()
            if is_whole or any(other.get(name) != own for other in others)
        ]
        rows.append([cell(str(number)), cell(description), cell(*lines)])
    notes = ["Only the rules that change are shown."] * (not is_whole)
    notes += ["Nothing was changed."] * (len(steps) < 2)
    return Table(CAPTIONS[kind], ["Step", "What is done", "Grammar"], rows, notes=notes)
