"""The lengths of shortest sentences, for anything that is built like a grammar.

S → a A b        `shortest_lengths`: A is 1, and S is 3
A → c | c c      `shortest_contexts`: no token stands around S, and 2 stand around A
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heappop, heappush


def shortest_lengths(
    heads: Sequence[int], bodies: Sequence[Sequence[int]], given: Mapping[int, int]
) -> tuple[dict[int, int], dict[int, int]]:
    """Each symbol's least length, and for each head the production that gives it that length.

    This is Knuth's generalisation of Dijkstra's algorithm, from the `given` lengths of terminals.
    A symbol comes after those that it is made of, and is left out if it derives no sentence.
    """
    length = dict(given)
    chosen: dict[int, int] = {}
    # A production waits on one unknown symbol at a time.
    waiting: dict[int, list[int]] = {}
    best: dict[int, int] = {}
    queue: list[tuple[int, int]] = []
    woken: Iterable[int] = range(len(bodies))
    while True:
        for production in woken:
            if (head := heads[production]) in length:
                continue
            total = 0
            for symbol in bodies[production]:
                if symbol not in length:
                    waiting.setdefault(symbol, []).append(production)
                    break
                total += length[symbol]
            else:
                if head not in best or total < best[head]:
                    best[head] = total
                    heappush(queue, (total, production))
        while queue and heads[queue[0][1]] in length:
            heappop(queue)
        if not queue:
            return length, chosen
        total, production = heappop(queue)
        length[heads[production]], chosen[heads[production]] = total, production
        woken = waiting.pop(heads[production], ())


def shortest_contexts(
    roots: Iterable[int], parts: Callable[[int], Iterable[tuple[int, int]]]
) -> tuple[dict[int, int], dict[int, int]]:
    """The fewest tokens around each symbol, and its parent in that context, by Dijkstra.

    `parts` gives the symbols in a head's bodies, each with the fewest tokens beside it there.
    A root is its own parent.
    """
    around: dict[int, int] = {}
    parents: dict[int, int] = {}
    queue = [(0, root, root) for root in sorted(roots)]
    while queue:
        outside, head, parent = heappop(queue)
        if head not in around:
            around[head], parents[head] = outside, parent
            for part, beside in parts(head):
                if part not in around:
                    heappush(queue, (outside + beside, part, head))
    return around, parents
