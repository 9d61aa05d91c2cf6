"""Two trees of one sentence, each on a line, with brackets only where they differ."""

from collections.abc import Callable, Hashable, Sequence

from grammar_ls.grammar.model import SymbolId
from grammar_ls.ide.sentences.tree_display import RemarkedTree
from grammar_ls.parsing.trees import LEAF, Tree, extents, leaves

_Name = Callable[[SymbolId], str]

_MOST_NAMED = 3


def bracketings(trees: Sequence[RemarkedTree], name: _Name) -> list[str]:
    """A line for each tree. Brackets are bare if each has a group of its own, else named."""
    marks, spans = _marks(trees, name), [extents(tree.root) for tree in trees]
    if labels := _bare_labels(spans):
        return [_line(tree.root, own, name, marks) for tree, own in zip(trees, labels, strict=True)]
    different = _unshared([_descriptions(own) for own in spans])
    for chosen in ([_without_chains(own) for own in different], different, spans):
        lines = [
            _line(tree.root, _labels(tree, [tree.root, *tree.remarks, *own], name), name, marks)
            for tree, own in zip(trees, chosen, strict=True)
        ]
        if lines[0] != lines[1]:
            break
    return lines


def sparse_bracketings(trees: Sequence[RemarkedTree], name: _Name) -> list[str]:
    """Lines that read as text, with a few spaced brackets. None if a few do not tell enough."""
    opener, closer = _marks(trees, name)
    spans = [extents(tree.root) for tree in trees]
    labels = _bare_labels(spans)
    if not labels:
        chosen = list(map(_topmost, _unshared([_descriptions(own) for own in spans])))
        if any(tree.remarks for tree in trees) or max(map(len, chosen)) > _MOST_NAMED:
            return []
        labels = [_labels(tree, own, name) for tree, own in zip(trees, chosen, strict=True)]
    lines = [
        _line(tree.root, own, name, (opener + " ", " " + closer)).replace(opener + "  ", opener)
        for tree, own in zip(trees, labels, strict=True)
    ]
    return lines if lines[0] != lines[1] else []


def _marks(trees: Sequence[RemarkedTree], name: _Name) -> tuple[str, str]:
    words = [name(leaf.symbol) for leaf in leaves(trees[0].root)]
    return ("⟦", "⟧") if any("[" in word or "]" in word for word in words) else ("[", "]")


def _bare_labels(spans: Sequence[dict[Tree, tuple[int, int]]]) -> list[dict[Tree, str]]:
    """Empty labels for the groups that only one tree has, if each tree has some."""
    groups = _unshared([{n: s for n, s in own.items() if s[1] - s[0] > 1} for own in spans])
    outermost = [
        {own[node]: node for node in group} for own, group in zip(spans, groups, strict=True)
    ]
    return [dict.fromkeys(own.values(), "") for own in outermost] if all(groups) else []


def _topmost(nodes: list[Tree]) -> list[Tree]:
    below = {child for node in nodes for child in node.children}
    return [node for node in nodes if node not in below and node.production != LEAF]


def _unshared(keys: Sequence[dict[Tree, Hashable]]) -> list[list[Tree]]:
    shared = set(keys[0].values()) & set(keys[1].values())
    return [[node for node, key in own.items() if key not in shared] for own in keys]


def _descriptions(spans: dict[Tree, tuple[int, int]]) -> dict[Tree, Hashable]:
    parents = {child: node.symbol for node in spans for child in node.children}
    return {node: (node.symbol, span, parents.get(node)) for node, span in spans.items()}


def _without_chains(nodes: list[Tree]) -> list[Tree]:
    """The nodes, but of a chain of unit rules only the first and the last."""
    among = set(nodes)
    links = {node for node in nodes if len(node.children) == 1 and node.children[0] in among}
    inner = {node.children[0] for node in links}
    return [node for node in nodes if node not in links or node not in inner]


def _labels(tree: RemarkedTree, nodes: list[Tree], name: _Name) -> dict[Tree, str]:
    return {
        node: name(node.symbol) + (f"({tree.remarks[node]})" if node in tree.remarks else "")
        for node in nodes
        if node.production != LEAF
    }


def _line(root: Tree, labels: dict[Tree, str], name: _Name, marks: tuple[str, str]) -> str:
    parts: list[str] = []
    pending: list[Tree | None] = [root]
    opened = True
    while pending:
        if (node := pending.pop()) is None:
            parts.append(marks[1])
            opened = False
            continue
        if node in labels:
            parts.append(" " * (not opened) + labels[node] + marks[0])
            pending.append(None)
            opened = True
        elif node.production == LEAF:
            parts.append(" " * (not opened) + name(node.symbol))
            opened = False
        pending += reversed(node.children)
    return "".join(parts)
