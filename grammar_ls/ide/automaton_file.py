"""The automaton of a `.fa` file."""

from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.regular.given_automaton import GivenAutomaton
from grammar_ls.syntax.written_automaton import AutomatonTree


def given_automaton(snapshot: Snapshot) -> GivenAutomaton | None:
    """None for a grammar, and for an automaton with no states."""
    return snapshot.memoized(_given_automaton)


def _given_automaton(snapshot: Snapshot) -> GivenAutomaton | None:
    tree, analysis = snapshot.tree, snapshot.analysis
    if not isinstance(tree, AutomatonTree) or not tree.rules:
        return None
    name = snapshot.options.reading.file_name or "the automaton"
    return GivenAutomaton(name, tree.automaton, analysis.forms.table, analysis.start)
