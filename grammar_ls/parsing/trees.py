"""Parse trees over a numbered grammar, and walks of them that do not recurse."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field

from grammar_ls.grammar.model import Grammar, ProductionId, SymbolId

LEAF = -1


@dataclass(eq=False, slots=True)
class Tree:
    """A node of a parse tree, and all below it.

    E            Tree(E, the production E → E + T, [Tree(E), Tree(+), Tree(T)])
    ├──┬──┐
    E  +  T      E and T are *folded*: leaves that stand for any of their sentences
    """

    symbol: SymbolId
    production: ProductionId = LEAF
    """LEAF for a terminal, and for a nonterminal that is left folded."""
    children: list[Tree] = field(default_factory=list, repr=False)
    at: int = -1
    """For a leaf that was read from the input, its place there."""
    step: int = 0
    """The step of a parser's run that made the node."""
    expanded: int = 0
    """The step of a top-down parser that gave it its children."""

    def expand(self, grammar: Grammar, production: ProductionId) -> list[Tree]:
        self.production = production
        self.children = [Tree(symbol) for symbol in grammar.bodies[production]]
        return self.children


def preorder(root: Tree) -> Iterator[Tree]:
    """The nodes, parents first. The caller may expand a node that was just yielded."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(node.children)


def postorder(root: Tree) -> list[Tree]:
    found, pending = [], [root]
    while pending:
        found.append(node := pending.pop())
        pending += node.children
    return found[::-1]


def leaves(root: Tree) -> list[Tree]:
    return [node for node in preorder(root) if node.production == LEAF]


def productions_in(roots: Iterable[Tree]) -> frozenset[ProductionId]:
    return frozenset(node.production for root in roots for node in preorder(root)) - {LEAF}


def spliced(roots: list[Tree], hidden: Container[SymbolId]) -> list[Tree]:
    """A copy in which each node of a hidden symbol has given its place to its children."""
    copies: list[Tree] = []
    pending = [(root, copies) for root in reversed(roots)]
    while pending:
        node, siblings = pending.pop()
        if node.symbol not in hidden:
            copy = Tree(node.symbol, node.production, [], node.at, node.step, node.expanded)
            siblings.append(copy)
            siblings = copy.children
        pending += [(child, siblings) for child in reversed(node.children)]
    return copies


def extents(root: Tree) -> dict[Tree, tuple[int, int]]:
    """For each node, in postorder, the range of the leaves under it."""
    found: dict[Tree, tuple[int, int]] = {}
    end = 0
    for node in postorder(root):
        start = found[node.children[0]][0] if node.children else end
        end += node.production == LEAF
        found[node] = (start, end)
    return found
