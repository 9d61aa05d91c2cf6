"""A finite automaton as DOT."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.regular.automata.automaton import Automaton
from grammar_ls.regular.expressions.terms import FIRST_WORD
from grammar_ls.regular.language import AutomatonStage
from grammar_ls.views.render import dot
from grammar_ls.views.render.regular_tables import RegularTables

_MOST_LISTED_CHARACTERS = 4
_MOST_CURVED_ARROWS = 80
_MOST_COLUMNS_CROSSED = 1_500
_QUICK_LAYOUT = {"splines": "line", "nslimit": 0.1, "mclimit": 0.1}
"""Graphviz takes minutes to route curves through a large tangle."""
_LABELS_A_LINE = 4
_LONGEST_LABEL = 40


def is_drawable(automaton: Automaton, most_states: int = 400, most_edges: int = 500) -> bool:
    """Whether Graphviz lays out the automaton in reasonable time."""
    if len(automaton.states) > most_states:
        return False
    lengths = _arrow_lengths(automaton)
    return len(lengths) <= most_edges and sum(lengths) <= _MOST_COLUMNS_CROSSED


def _arrow_lengths(automaton: Automaton) -> list[int]:
    """About how many columns each arrow crosses, which is what layout takes its time over."""
    order, columns = list(automaton.starts), Counter(dict.fromkeys(automaton.starts, 0))
    for state in order:
        for _, target in automaton.edges[state]:
            if target not in columns:
                columns[target] = columns[state] + 1
                order.append(target)
    arrows = {(source, target) for source, _, target in automaton.transitions()}
    return [abs(columns[source] - columns[target]) for source, target in arrows]


def automaton_dot(
    tables: RegularTables, stage: AutomatonStage, visited: Sequence[frozenset[int]] = ()
) -> str:
    """The automaton of a stage. The states that a run `visited` are marked, its last ones most."""
    automaton = tables.language.automaton(stage)
    passed = frozenset().union(*visited)
    last = next((states for states in reversed(visited) if states), frozenset())
    is_rejected = bool(visited) and automaton.accepting.isdisjoint(visited[-1])
    is_thompson = stage is AutomatonStage.NFA and not (
        tables.language.linear_side or tables.is_given
    )
    is_tangled = not is_thompson and len(_arrow_lengths(automaton)) > _MOST_CURVED_ARROWS
    graph = dot.Digraph(tables.title(stage), ranksep=0.25, **(_QUICK_LAYOUT if is_tangled else {}))
    for state in automaton.starts:
        graph.node(f"start{state or ''}", shape="point", style="invis")
        graph.edge(f"start{state or ''}", state, color=dot.INK)
    for state in automaton.states:
        name = tables.name(stage, state)
        shade = dot.FAULT_SHADE if is_rejected and state in last else dot.ACCENT_SHADE
        graph.node(
            state,
            label=name,
            tooltip=f"State {name}",
            shape="circle" if len(name) <= 3 else "ellipse",
            peripheries=2 if state in automaton.accepting else None,
            width=0.4,
            margin=0.03,
            fillcolor=shade if state in passed else None,
            penwidth=2 if state in last else None,
        )
    labels: dict[tuple[int, int], list[Ranges | None]] = defaultdict(list)
    for source, letters, target in automaton.transitions():
        labels[source, target].append(letters)
    is_dfa = stage is not AutomatonStage.NFA or tables.is_given_dfa
    taken = {(min(a), min(b)) for a, b in pairwise(visited) if b and is_dfa}
    for ends, own in labels.items():
        is_empty = own == [None]
        graph.edge(
            *ends,
            label=_label(tables, own),
            color=dot.ACCENT if ends in taken else None if is_empty else dot.INK,
            fontcolor=dot.MUTED if is_empty else None,
            penwidth=2 if ends in taken else None,
        )
    return str(graph)


def _label(tables: RegularTables, labels: list[Ranges | None]) -> str:
    characters = [on for on in labels if on and on[0][0] < FIRST_WORD]
    if len(characters) > _MOST_LISTED_CHARACTERS or any(charsets.size(c) > 1 for c in characters):
        merged = charsets.normalized(span for letters in characters for span in letters)
        labels = [merged, *(on for on in labels if on not in characters)]
    texts = [tables.label(letters, _LONGEST_LABEL) for letters in labels]
    joiner = " " if "," in texts else ", "
    lines = (texts[at : at + _LABELS_A_LINE] for at in range(0, len(texts), _LABELS_A_LINE))
    return "\n".join(f" {joiner.join(line)} " for line in lines)
