"""The shortest sentences of a grammar, found best first.

Each symbol, and each beginning of a production, is a *part* with a list of its different
sentences, shortest first. A part needs no more of them than are wanted in all, and the queue is
ordered by the shortest whole sentence that one could be in, so most parts get few or none.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush

from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId
from grammar_ls.parsing.generation.shortest import ShortestDerivations

Sentence = tuple[SymbolId, ...]

_Join = tuple[int, int, int]
"""Two parts side by side, and the part that they make."""


def shortest_sentences(
    shortest: ShortestDerivations, count: int, budget: Budget
) -> Iterator[Sentence]:
    """Up to `count` different sentences, none shorter than the one before."""
    grammar = shortest.grammar
    if grammar.accept not in shortest.length:
        return
    budget.spend(shortest.length[grammar.accept])
    nothing, around = grammar.symbol_count, dict(shortest.around)
    joins = _joins(shortest, nothing, around)
    found: dict[int, list[tuple[int, Sentence]]] = defaultdict(list)
    known: set[tuple[int, Sentence]] = set()
    # Joins by the sentence that they lack: its part, and its place in that part's list.
    waiting: dict[tuple[int, int], list[tuple[_Join, int, int]]] = defaultdict(list)
    queue: list[tuple[int, Sentence, int, tuple[_Join, int, int] | tuple[()]]] = []

    def offer(join: _Join, one: int, other: int) -> None:
        left, right, whole = join
        if one == len(found[left]):
            waiting[left, one].append((join, one, other))
        elif other == len(found[right]):
            waiting[right, other].append((join, one, other))
        elif len(found[whole]) < count:
            (length, first), (more, second) = found[left][one], found[right][other]
            budget.spend(4 + (len(first) + len(second)) // 8)
            entry = (around[whole] + length + more, first + second, whole, (join, one, other))
            heappush(queue, entry)

    found[nothing] = [(0, ())]
    for terminal in filter(grammar.is_terminal, shortest.around):
        heappush(queue, (around[terminal] + shortest.length[terminal], (terminal,), terminal, ()))
    for join in joins:
        offer(join, 0, 0)
    while queue and len(found[grammar.accept]) < count:
        total, sentence, part, source = heappop(queue)
        if len(found[part]) < count and (part, sentence) not in known:
            known.add((part, sentence))
            found[part].append((total - around[part], sentence))
            for pair in waiting.pop((part, len(found[part]) - 1), ()):
                offer(*pair)
            if part == grammar.accept:
                yield sentence
        if source:
            join, one, other = source
            offer(join, one, other + 1)
            if other == 0:
                offer(join, one + 1, 0)


def _joins(shortest: ShortestDerivations, nothing: int, around: dict[int, int]) -> list[_Join]:
    """Numbers the beginnings of productions from `nothing` on, and adds them to `around`."""
    grammar, joins = shortest.grammar, list[_Join]()
    for head, body in zip(grammar.heads, grammar.bodies, strict=True):
        if head not in shortest.around or not all(symbol in shortest.length for symbol in body):
            continue
        left, outside = nothing, around[head] + shortest.length_of(body)
        for symbol in body[:-1]:
            part, outside = nothing + 1 + len(joins), outside - shortest.length[symbol]
            around[part] = outside
            joins.append((left, symbol, part))
            left = part
        joins.append((left, body[-1] if body else nothing, head))
    return joins
