"""Grammars, tables and trees as a notebook shows them: HTML that needs no script."""

from collections.abc import Sequence

from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.regular.language import AutomatonStage
from grammar_ls.views.render import dot
from grammar_ls.views.render.regular_graphs import automaton_dot, is_drawable
from grammar_ls.views.render.regular_tables import RegularTables
from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.render.tables import Table

_MOST_DIAGRAMS = 50
_MOST_NODES = 500


def html(
    notes: Sequence[str] = (),
    drawings: Sequence[tuple[str, str | None]] = (),
    tables: Sequence[Table] = (),
) -> str:
    """Each drawing is a caption and an `<svg>` element."""
    from grammar_ls.views.pages.page import templates  # A script need not load Jinja.

    template = templates().get_template("notebook.html")
    return template.render(notes=notes, drawings=drawings, tables=tables, colours=dot)


def grammar_html(snapshot: Snapshot) -> str:
    from grammar_ls.views.render.railroads import railroad_svg

    tree = snapshot.tree
    shown = list(tree.definitions)[:_MOST_DIAGRAMS]
    notes = [error.message for error in tree.unread[:1]]
    if given := given_automaton(snapshot):
        if not is_drawable(given.nfa):
            return html([*notes, "This automaton is too large to draw."])
        drawing = draw_svg(automaton_dot(RegularTables(given), AutomatonStage.NFA))
        return html(notes, [(given.name, drawing)])
    if len(tree.definitions) > len(shown):
        notes.append(f"The first {len(shown)} of {len(tree.definitions):,} rules are drawn.")
    return html(notes, [(name, railroad_svg(tree, name)) for name in shown])


def tree_svg(nodes: Sequence[tuple[str, int]]) -> str | None:
    """Each node is its label and its parent's index, or -1. None if there are too many to draw."""
    if len(nodes) > _MOST_NODES:
        return None
    parents = {parent for _, parent in nodes}
    graph = dot.Digraph("Parse tree", rankdir="TB", ordering="out", bgcolor=dot.PAPER)
    for number, (label, parent) in enumerate(nodes):
        shade = dot.ACCENT_SHADE if number in parents else dot.TERMINAL_SHADE
        graph.node(number, label=label, shape="box", width=0.3, height=0.3, fillcolor=shade)
        if parent >= 0:
            graph.edge(parent, number, arrowhead="none")
    return draw_svg(str(graph))
