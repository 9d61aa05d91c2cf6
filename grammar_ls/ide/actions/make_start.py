"""Make an unreachable rule the start symbol."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.context import ActionContext, in_a_parser_rule
from grammar_ls.ide.actions.declare_tokens import declaration_edits
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.diagnostics.unreachable_rules import reaches_all_others
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.directives import as_value, set_directive, values_of
from grammar_ls.syntax.edits import TextEdit


@in_a_parser_rule
def make_start(context: ActionContext) -> Iterator[Action]:
    """Offered on an unreachable rule that reaches the others."""
    snapshot, name = context.snapshot, context.name
    fixes = tuple(f for f in context.diagnostics_of(Code.UNREACHABLE_RULE) if f.rules[0] == name)
    # A flag overrules the file, and llama.cpp starts only at `root`.
    is_free = not snapshot.options.start and not snapshot.tree.traits.start_name
    if fixes and is_free and reaches_all_others(snapshot, name):
        edits = partial(_edits, snapshot, name)
        # Beside other unused rules, this one is more likely a forgotten alternative.
        is_best = len(fixes[0].rules) * 2 > len(snapshot.analysis.unreachable)
        yield Action("Make this the start symbol", edits, fixes, preferred=is_best)


def _edits(snapshot: Snapshot, name: str) -> list[TextEdit]:
    """In yacc the `%start` line changes, since that is what the generator reads."""
    tree = snapshot.tree
    if not tree.traits.has_declarations_section or values_of(snapshot.directives, "start"):
        return set_directive(tree, "start", as_value(name))
    if tree.start:
        return [TextEdit(tree.start.span, name)]
    return declaration_edits(tree, f"%start {name}") or set_directive(tree, "start", name)
