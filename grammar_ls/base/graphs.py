"""Walks over graphs whose nodes are 0, 1, 2 and so on. None of them recurses."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence

Graph = Sequence[Collection[int]]


def reachable[Node: Hashable](
    roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> list[Node]:
    """The roots and all that they reach, nearest first."""
    order = list(dict.fromkeys(roots))
    seen = set(order)
    for node in order:
        for successor in successors(node):
            if successor not in seen:
                seen.add(successor)
                order.append(successor)
    return order


def shortest_path[Node: Hashable](
    roots: Iterable[Node],
    successors: Callable[[Node], Iterable[Node]],
    is_goal: Callable[[Node], bool],
) -> list[Node] | None:
    """A path from a root to a goal, both included."""
    order = list(dict.fromkeys(roots))
    parents: dict[Node, Node | None] = dict.fromkeys(order)
    for node in order:
        if is_goal(node):
            path = [node]
            while (parent := parents[path[-1]]) is not None:
                path.append(parent)
            return path[::-1]
        for successor in successors(node):
            if successor not in parents:
                parents[successor] = node
                order.append(successor)
    return None


def components(graph: Graph, roots: Iterable[int] | None = None) -> Iterator[list[int]]:
    """Tarjan's strongly connected components, each after all those that it reaches."""
    finished = len(graph) + 1
    low = [0] * len(graph)
    open_nodes: list[int] = []
    for root in range(len(graph)) if roots is None else roots:
        if low[root]:
            continue
        if not graph[root]:
            low[root] = finished
            yield [root]
            continue
        open_nodes.append(root)
        low[root] = 1
        calls = [(root, 1, iter(graph[root]))]
        while calls:
            node, depth, pending = calls[-1]
            for successor in pending:
                if not low[successor]:
                    open_nodes.append(successor)
                    low[successor] = len(open_nodes)
                    calls.append((successor, len(open_nodes), iter(graph[successor])))
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
            else:
                calls.pop()
                if low[node] == depth:
                    component = open_nodes[depth - 1 :]
                    del open_nodes[depth - 1 :]
                    for member in component:
                        low[member] = finished
                    yield component
                elif low[node] < low[calls[-1][0]]:
                    low[calls[-1][0]] = low[node]


def cyclic_components(graph: Graph) -> list[list[int]]:
    """The components that hold a cycle, sorted."""
    # A node of a cycle has edges in and out. In a grammar's graphs, most nodes lack one kind.
    roots = filter(graph.__getitem__, set[int]().union(*graph))
    found = (c for c in components(graph, roots) if len(c) > 1 or c[0] in graph[c[0]])
    return sorted(sorted(component) for component in found)


def propagate(graph: Graph, initial: Sequence[int]) -> list[int]:
    """For each node, the union of the bit sets of all the nodes that it reaches, itself too.

    DeRemer and Pennello's *digraph*: the walk of `components`, taking unions on the way.
    """
    sets = list(initial)
    finished = len(graph) + 1
    low = [0 if edges else finished for edges in graph]
    open_nodes: list[int] = []
    for root, state in enumerate(low):
        if state:
            continue
        open_nodes.append(root)
        low[root] = 1
        calls = [(root, 1, iter(graph[root]))]
        while calls:
            node, depth, pending = calls[-1]
            for successor in pending:
                if not (successor_low := low[successor]):
                    open_nodes.append(successor)
                    low[successor] = len(open_nodes)
                    calls.append((successor, len(open_nodes), iter(graph[successor])))
                    break
                sets[node] |= sets[successor]
                if successor_low < low[node]:
                    low[node] = successor_low
            else:
                calls.pop()
                if low[node] == depth:
                    while len(open_nodes) >= depth:
                        member = open_nodes.pop()
                        low[member], sets[member] = finished, sets[node]
                if calls:
                    caller = calls[-1][0]
                    sets[caller] |= sets[node]
                    if low[node] < low[caller]:
                        low[caller] = low[node]
    return sets
