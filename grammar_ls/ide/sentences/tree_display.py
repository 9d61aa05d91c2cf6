"""Parse trees in the user's own rules, shown so that two different ones never look alike."""

from typing import NamedTuple

from grammar_ls.grammar.model import Grammar, HelperKind, ProductionId
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.trees import LEAF, Tree, preorder, spliced
from grammar_ls.syntax.expressions import NOWHERE, Node
from grammar_ls.syntax.tree import Rule


class RemarkedTree(NamedTuple):
    root: Tree
    remarks: dict[Tree, str]
    """What sets a node apart from its like in the other tree."""


def told_apart(snapshot: Snapshot, grammar: Grammar, one: Tree, other: Tree) -> list[RemarkedTree]:
    """Both trees, without helpers if they still differ; else with them; else with remarks."""
    classes = {s for s, helper in grammar.helpers.items() if helper.kind is HelperKind.CHARACTERS}
    for hidden in (set(grammar.helpers), classes):
        roots = [spliced([root], hidden - {root.symbol})[0] for root in (one, other)]
        if _looks(grammar, roots[0]) != _looks(grammar, roots[1]):
            return [RemarkedTree(root, {}) for root in roots]
    for nodes in zip(preorder(roots[0]), preorder(roots[1]), strict=True):
        if nodes[0].production != nodes[1].production:
            if LEAF in (nodes[0].production, nodes[1].production):
                break  # One is a name in the input, and the other is drawn with its ε.
            remarks = _origins(snapshot, grammar, nodes[0].production, nodes[1].production)
            return [RemarkedTree(roots[n], {nodes[n]: remarks[n]}) for n in (0, 1)]
    return [RemarkedTree(root, {}) for root in roots]


def _looks(grammar: Grammar, root: Tree) -> list[tuple[int | str, int]]:
    """What a reader sees of a tree. Two helpers with the same text look alike."""
    return [
        (grammar.name(n.symbol) if n.symbol in grammar.helpers else n.symbol, len(n.children))
        for n in preorder(root)
    ]


def _origins(snapshot: Snapshot, grammar: Grammar, *productions: ProductionId) -> list[str]:
    """What tells apart two productions with the same symbols."""

    def placed(rule: Rule, node: Node) -> str:
        span = grammar.span(rule, node)
        line, column = snapshot.lines.position(span[0])
        return grammar.excerpt(rule, node) + f" at {line + 1}:{column + 1}" * (span != NOWHERE)

    one, other = map(grammar.sources.__getitem__, productions)
    for mine, theirs in zip((one.node, *one.items), (other.node, *other.items), strict=False):
        if mine is not theirs:
            return [placed(one.rule, mine), placed(other.rule, theirs)]
    return [f"{placed(one.rule, one.node)}, {way}" for way in ("one way", "another way")]
