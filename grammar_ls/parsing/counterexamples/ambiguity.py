"""Searches for one form with two trees that diverge at a given conflict.

As in Isradisaikul and Myers (2015), two parsers start from the two competing items and grow
outwards until they have built the same nonterminal. Each side has a topmost item, whose dot walks
back over the stack that they share, and the symbols that it has yet to read:

    E → E + E •    has ()      climb to E → • E * E, match `* E`
    E → E • * E    has (* E)   climb to E → E + • E, walk back over `E +`

Equal symbols cancel without being expanded, so the form stays folded.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.base.bits import lowest
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId, TokenSet
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.stacks import Places, Stacks
from grammar_ls.parsing.trees import Tree

_SYMBOL_COST = 8
_NULLABLE_COST = 2
_DETOUR_COST = 12
"""For expanding a symbol that could have been matched as it is."""
_BLIND_COST = 16
"""For adding to what a side has to read, when it has not yet read what it has."""
_BOTH = (0, 1)


class SearchStart(NamedTuple):
    """Two competing items, and the places in which they compete."""

    items: tuple[ItemId, ItemId]
    where: Places
    tokens: TokenSet
    """One of these must come next."""


class UnifyingExample(NamedTuple):
    """Two trees of one nonterminal, with the same leaves."""

    trees: tuple[Tree, Tree]
    item: ItemId
    """The one that the first tree goes on with."""
    at: int
    """The number of leaves before the point of conflict."""
    where: Places
    tokens: TokenSet
    """If nothing follows the point in the trees, one of these has to follow them. Else 0."""


class _SearchMove(Enum):
    START = auto()
    CLIMB = auto()
    EXPAND = auto()
    ERASE = auto()
    MATCH = auto()
    DETOUR = auto()


# The search makes these in its inner loop, so they are plain tuples.
_Trail = tuple[_SearchMove, tuple[int, ...], int, "_Trail | None"]
"""A move, the sides that made it, its item or token, and the moves before it."""

_Rests = tuple[tuple[SymbolId, ...], tuple[SymbolId, ...]]
_Configuration = tuple[tuple[ItemId, ItemId], Places, _Rests, TokenSet]
"""The topmost items, the places, what is yet to be read, and the tokens if none is read yet."""


class AmbiguitySearch:
    def __init__(
        self, derivations: ItemDerivations, stacks: Stacks, starts: list[SearchStart], joint: bool
    ) -> None:
        """With `joint` the sides share all that is above the start, as top-down parsers do."""
        self._derivations, self._stacks, self._starts, self._joint = (
            derivations,
            stacks,
            starts,
            joint,
        )
        self._queue: list[tuple[int, int, int, int, _Configuration, _Trail]] = []
        self._order = count()
        self._seen: set[_Configuration] = set()
        for number, (items, where, tokens) in enumerate(starts):
            rests = (derivations.rest(items[0]).symbols, derivations.rest(items[1]).symbols)
            one, other = map(self._weight, rests)
            trail = (_SearchMove.START, _BOTH, number, None)
            self._push(one + other, one - other, (items, where, rests, tokens), trail)

    def _weight(self, symbols: Iterable[SymbolId]) -> int:
        nullable = self._derivations.sets.nullable
        return sum([_NULLABLE_COST if s in nullable else _SYMBOL_COST for s in symbols])

    def _push(self, cost: int, lead: int, configuration: _Configuration, trail: _Trail) -> None:
        """`lead` is how much more the first side has to read than the second."""
        # A lead has to be made up, and weighing it double finds proofs soonest.
        heappush(
            self._queue, (cost + 2 * abs(lead), next(self._order), cost, lead, configuration, trail)
        )

    def unifying_examples(self, budget: Budget) -> Iterator[UnifyingExample]:
        """The examples, cheapest first. There may be no end to them."""
        rest_of, sets = self._derivations.rest, self._derivations.sets
        while self._queue:
            _, _, cost, lead, (items, where, rests, tokens), trail = heappop(self._queue)
            budget.spend(8 + (len(rests[0]) + len(rests[1])) // 4)
            one, other = rest_of(items[0]), rest_of(items[1])
            if walked := min(one.dot, other.dot):
                items = (items[0] - walked, items[1] - walked)
                where = self._stacks.back(where, walked, budget)
            configuration = (items, where, rests, tokens)
            if configuration in self._seen and trail[0] is not _SearchMove.DETOUR:
                continue
            self._seen.add(configuration)
            ahead = sets.first_of(rests[0], sets.follow[one.head]) & (tokens or -1)
            ahead &= sets.first_of(rests[1], sets.follow[other.head])
            if not ahead:
                continue
            visit = _Visit(cost, lead, configuration, trail, ahead, budget)
            if rests[0] and rests[1]:
                self._read(visit)
                continue
            at_top = [side for side, rest in enumerate((one, other)) if rest.dot == walked]
            are_level = len(at_top) == 2 and one.head == other.head
            if rests[0] or rests[1]:
                if are_level and not self._joint:
                    self._climb(visit, _BOTH)
                reader = 0 if rests[0] else 1
                self._erase(visit, (reader,))
                at_top = [1 - reader] if 1 - reader in at_top else at_top
            elif are_level:
                yield self._replay(visit)
            for sides in [_BOTH] if self._joint else [(side,) for side in at_top]:
                self._climb(visit, sides)

    def _read(self, visit: _Visit) -> None:
        """Match, erase or expand the next symbols, when both sides have something to read."""
        derivations, (items, where, rests, tokens) = self._derivations, visit.configuration
        one, other, is_terminal = rests[0][0], rests[1][0], derivations.grammar.is_terminal
        if one == other and visit.trail[0] is not _SearchMove.DETOUR:
            if first := derivations.sets.first[one] & visit.ahead:
                trail = (_SearchMove.MATCH, _BOTH, lowest(first) if tokens else -1, visit.trail)
                self._push(
                    visit.cost, visit.lead, (items, where, (rests[0][1:], rests[1][1:]), 0), trail
                )
            if not is_terminal(one):
                self._erase(visit, _BOTH)
                trail = (_SearchMove.DETOUR, _BOTH, -1, visit.trail)
                self._push(visit.cost + _DETOUR_COST, visit.lead, visit.configuration, trail)
            return
        # Expanding either side would find everything. One that holds the other stays folded.
        holds = [
            other in derivations.corners(one, visit.budget),
            one in derivations.corners(other, visit.budget),
        ]
        sides = [side for side in _BOTH if holds[side]]
        if not sides:
            sizes = [len(derivations.sets.productions_of[s]) or 1 << 30 for s in (one, other)]
            sides = [sizes.index(min(sizes))]
        for side in _BOTH:
            self._erase(visit, (side,))
        for side in sides:
            self._expand(visit, side, rests[1 - side][0] if holds[side] else None)

    def _expand(self, visit: _Visit, side: int, target: SymbolId | None) -> None:
        """Replace a side's next symbol by each of its bodies, preferring those with `target`."""
        derivations, (items, where, rests, tokens) = self._derivations, visit.configuration
        symbol, *_ = rests[side]
        productions, own = derivations.sets.productions_of[symbol], self._weight([symbol])
        visit.budget.spend(len(productions) // 4)
        for production in productions:
            body = derivations.rest(item := derivations.items.first_of[production])
            if body.first & visit.ahead:
                visit.budget.spend(3)
                grown = self._weight(body.symbols) - own
                cost = visit.cost + 1 + max(grown, 0)
                if target and target not in derivations.corners(body.symbols[0], visit.budget):
                    cost += _DETOUR_COST * (body.symbols[0] not in derivations.sets.nullable)
                rest = body.symbols + rests[side][1:]
                configuration = (
                    items,
                    where,
                    (rests[0], rest) if side else (rest, rests[1]),
                    tokens,
                )
                trail = (_SearchMove.EXPAND, (side,), item, visit.trail)
                self._push(cost, visit.lead + (-grown if side else grown), configuration, trail)

    def _erase(self, visit: _Visit, sides: tuple[int, ...]) -> None:
        """Let the next symbol of those sides derive ε."""
        items, where, rests, tokens = visit.configuration
        if rests[sides[0]][0] in self._derivations.sets.nullable:
            first, second = 0 in sides, 1 in sides
            configuration = (items, where, (rests[0][first:], rests[1][second:]), tokens)
            lead = visit.lead + _NULLABLE_COST * (second - first)
            self._push(visit.cost, lead, configuration, (_SearchMove.ERASE, sides, -1, visit.trail))

    def _climb(self, visit: _Visit, sides: tuple[int, ...]) -> None:
        """Put those sides under each item that waits for their nonterminal."""
        derivations, (items, where, rests, tokens) = self._derivations, visit.configuration
        first, second, follow = 0 in sides, 1 in sides, derivations.sets.follow
        # What is added to an empty side is read next, so it must agree with the other side.
        is_blind = all(rests[side] for side in sides)
        ahead = -1 if is_blind else visit.ahead
        stacked = max(derivations.rest(item).dot for item in items)
        parents = self._stacks.parents(where, derivations.rest(items[sides[0]]).head, visit.budget)
        visit.budget.spend(len(parents) // 4)
        for item, places in parents:
            after = derivations.rest(item + 1)
            if (after.first | (follow[after.head] if after.nullable else 0)) & ahead:
                visit.budget.spend(3)
                grown = self._weight(after.symbols)
                configuration = (
                    (item if first else items[0], item if second else items[1]),
                    places,
                    (rests[0] + after.symbols * first, rests[1] + after.symbols * second),
                    tokens,
                )
                cost = visit.cost + 1 + grown + _SYMBOL_COST * max(0, after.dot - 1 - stacked)
                if is_blind and after.dot == 1 and not after.nullable:
                    cost += _BLIND_COST
                trail = (_SearchMove.CLIMB, sides, item, visit.trail)
                self._push(cost, visit.lead + grown * (first - second), configuration, trail)

    def _replay(self, visit: _Visit) -> UnifyingExample:
        """Build the trees that the moves describe."""
        derivations, budget, moves = self._derivations, visit.budget, []
        move, sides, number, earlier = visit.trail
        while earlier:
            moves.append((move, sides, number))
            move, sides, number, earlier = earlier
        budget.spend(4 * (len(moves) + 1))
        items = self._starts[number].items
        nodes = [derivations.node_at(item) for item in items]
        tops, unread = [top for top, _ in nodes], [deque(after) for _, after in nodes]
        at = derivations.rest(items[0]).dot
        for move, sides, number in reversed(moves):
            for side in sides:
                if move is _SearchMove.CLIMB:
                    tops[side], after = derivations.wrap(tops[side], number)
                    unread[side] += after
                    at += derivations.rest(number).dot * (side == 0)
                elif move is _SearchMove.EXPAND:
                    node, production = unread[side].popleft(), derivations.items.production[number]
                    unread[side].extendleft(reversed(node.expand(derivations.grammar, production)))
                elif move is _SearchMove.ERASE:
                    derivations.shortest.unfold([unread[side].popleft()], budget)
                elif move is _SearchMove.MATCH:
                    node = unread[side].popleft()
                    if number >= 0:
                        derivations.begin_with([node], number, budget)
        _, where, _, tokens = visit.configuration
        return UnifyingExample((tops[0], tops[1]), items[0], at, where, tokens and visit.ahead)


class _Visit(NamedTuple):
    """A configuration that was taken off the queue, with how it was reached."""

    cost: int
    lead: int
    configuration: _Configuration
    trail: _Trail
    ahead: TokenSet
    """The tokens that can come next on both sides."""
    budget: Budget
