"""The LR automaton, whole or around one state, and the item NFA, as DOT."""

from collections.abc import Callable, Sequence

from grammar_ls.analysis.lr.items import COMPLETE
from grammar_ls.analysis.lr.lr0 import Lr0Automaton
from grammar_ls.analysis.lr.tables import LrTable
from grammar_ls.grammar.model import END, ProductionId
from grammar_ls.ide.wording import counted, shortened
from grammar_ls.views.render import dot
from grammar_ls.views.render.lr_states import ItemSet, ShownItem, all_states, states_of
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.text import spaced

_MOST_STATES_ACROSS = 8
_MOST_ITEMS = 14
_MOST_LOOKAHEADS = 8
_LONGEST_ITEM = 72
_MOST_NEIGHBOURS = 10

_Linker = Callable[[int], str | None]


def automaton_dot(table: LrTable, symbols: SymbolNames, link: _Linker = lambda _: None) -> str:
    # Item sets are wide, so a long chain of them reads better down the page.
    is_long = table.automaton.state_count > _MOST_STATES_ACROSS
    graph = dot.Digraph(f"{table.method.label} automaton", rankdir="TB" if is_long else "LR")
    for state in all_states(table):
        _add_state(graph, state, symbols, link)
        for symbol, target in state.transitions.items():
            graph.edge(state.number, target, label=f" {symbols.names[symbol]} ")
    return str(graph)


def neighbourhood_dot(
    table: LrTable, symbols: SymbolNames, number: int, sources: Sequence[int], link: _Linker
) -> str:
    """One state, with the kernels of some of the states before and after it."""
    graph = dot.Digraph(f"{table.method.label} automaton around state {number}")
    (centre,) = states_of(table, [number])
    _add_state(graph, centre, symbols, link, is_focus=True)
    moves = list(centre.transitions.items())
    before = [source for source in sources if source != number][:_MOST_NEIGHBOURS]
    around = dict.fromkeys([*before, *(target for _, target in moves[:_MOST_NEIGHBOURS])])
    for state in states_of(table, (n for n in around if n != number), kernels_only=True):
        _add_state(graph, state, symbols, link, is_brief=True)
        for symbol, target in state.transitions.items():
            if target == number:
                graph.edge(state.number, number, label=f" {symbols.names[symbol]} ")
    for symbol, target in moves[:_MOST_NEIGHBOURS]:
        graph.edge(number, target, label=f" {symbols.names[symbol]} ")
    if (earlier := len(set(sources) - around.keys() - {number})) > 0:
        graph.left_out("before", counted(earlier, "more state"), "before", number)
    if (later := len(moves) - _MOST_NEIGHBOURS) > 0:
        graph.left_out("after", counted(later, "more state"), number, "after")
    return str(graph)


def _add_state(
    graph: dot.Digraph,
    state: ItemSet,
    symbols: SymbolNames,
    link: _Linker,
    is_focus: bool = False,
    is_brief: bool = False,
) -> None:
    most = 3 if is_brief else _MOST_ITEMS
    items = state.items
    if len(items) > most + 1:
        kept = set(sorted(items, key=lambda item: not item.in_conflict)[:most])
        items = [item for item in items if item in kept]
    has_tokens = not is_brief and any(item.lookaheads is not None for item in items)
    rows = [_item_row(item, symbols, has_tokens) for item in items]
    if left_out := len(state.items) - len(items):
        rows.append(_text_cell(f"… {counted(left_out, 'more item')}", dot.MUTED))
    title = f"I{state.number}"
    if state.accepts:
        title += f": accept on {symbols.names[END]}"
    if state.contested:
        title += f"{',' if state.accepts else ':'} conflict"
    ink, shade = (dot.INK, dot.SHADE) if not is_focus else (dot.ACCENT, dot.ACCENT_SHADE)
    if state.contested:
        ink, shade = dot.FAULT, dot.FAULT_SHADE
    heading = f'<td colspan="{1 + has_tokens}" bgcolor="{shade}"><b>{dot.html_text(title)}</b></td>'
    frame = f'color="{ink}" bgcolor="{dot.PAPER}" border="{1 + is_focus}"'
    cells = "".join(f"<tr>{row}</tr>" for row in (heading, *rows))
    label = f'<table {frame} cellborder="0" cellspacing="0" cellpadding="3">{cells}</table>'
    graph.node(
        state.number,
        label=dot.Html(label),
        shape="plain",
        style="",
        link=link(state.number),
        tooltip=f"State {state.number}",
    )


def _item_row(item: ShownItem, symbols: SymbolNames, has_tokens: bool) -> str:
    colour = dot.FAULT if item.in_conflict else dot.INK if item.is_kernel else dot.MUTED
    row = _text_cell(_around_dot(symbols.item(item.production, item.dot)), colour)
    if has_tokens:
        tokens = spaced(symbols.tokens(item.lookaheads or 0), _MOST_LOOKAHEADS)
        row += _text_cell(f" {shortened(tokens, _LONGEST_ITEM)}", dot.ACCENT)
    return row


def _around_dot(item: str) -> str:
    """An item's text, shortened at both ends so that the dot stays."""
    if len(item) <= _LONGEST_ITEM:
        return item
    head, _, body = item.partition(" → ")
    before, _, after = body.rpartition("•")
    half = _LONGEST_ITEM // 3
    return (
        f"{shortened(head, half)} → {shortened(before[::-1], half)[::-1]}•{shortened(after, half)}"
    )


def _text_cell(text: str, colour: str) -> str:
    return f'<td align="left"><font color="{colour}">{dot.html_text(text)}</font></td>'


def item_nfa_dot(
    lr0: Lr0Automaton, symbols: SymbolNames, productions: Sequence[ProductionId], link: _Linker
) -> str:
    """The items of the productions. An ε-move to any other production ends at its rule's name."""
    items, grammar = lr0.items, symbols.grammar
    graph = dot.Digraph("Item NFA", label="A dashed arrow is an ε-move.")
    drawn, outside = set(productions), set()
    for production in productions:
        for position, symbol in enumerate((*grammar.bodies[production], COMPLETE)):
            item = items.first_of[production] + position
            graph.node(
                item,
                label=_around_dot(symbols.item(production, position)),
                shape="box",
                style="rounded,filled",
                height=0.3,
                group=production,
                peripheries=2 if symbol == COMPLETE else None,
                fillcolor=dot.ACCENT_SHADE if item == 0 else None,
            )
            if symbol == COMPLETE:
                continue
            graph.edge(item, item + 1, label=f" {symbols.names[symbol]} ", color=dot.INK, weight=9)
            predicted = lr0.sets.productions_of[symbol]
            targets: list[int | str] = [items.first_of[p] for p in predicted if p in drawn]
            if len(targets) < len(predicted):
                targets.append(f"rule{symbol}")
                outside.add(symbol)
            for target in targets:
                # Each production keeps a row of its own, from the left edge.
                is_name = str(isinstance(target, str)).lower()
                graph.edge(item, target, style="dashed", color=dot.ACCENT, constraint=is_name)
    for symbol in sorted(outside):
        label = f"{symbols.names[symbol]} → • …"
        style = {"shape": "box", "style": "rounded,dashed", "height": 0.3, "tooltip": label}
        graph.node(f"rule{symbol}", label=label, fontcolor=dot.ACCENT, link=link(symbol), **style)
    return str(graph)


def is_drawable(table: LrTable, most_states: int = 300, most_edges: int = 600) -> bool:
    """Whether Graphviz lays out the whole automaton in reasonable time."""
    states = range(table.automaton.state_count)
    edges = (len(table.automaton.transitions(state)) for state in states)
    return len(states) <= most_states and sum(edges) <= most_edges
