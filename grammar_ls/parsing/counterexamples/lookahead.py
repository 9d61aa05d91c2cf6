"""Whether a stronger parser would settle a conflict. A yes is always a proof."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import END, SymbolId, TokenSet
from grammar_ls.parsing.counterexamples.ambiguity import SearchStart
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.stacks import Places, Stacks

_SATISFIED = -1


class SecondTokens:
    """The tokens that can come second, when a given token comes first."""

    def __init__(self, derivations: ItemDerivations, token: SymbolId, budget: Budget) -> None:
        self._derivations = derivations
        # By symbol: the tokens that can be its second, and whether it can be the first alone.
        self._of = {token: (0, True)}
        pending = deque([token])
        while pending:
            for item in derivations.leading_items[symbol := pending.popleft()]:
                budget.spend()
                rest, (seconds, alone) = derivations.rest(item + 1), self._of[symbol]
                old = self._of.get(rest.head, (0, False))
                new = (old[0] | seconds | rest.first * alone, old[1] or (alone and rest.nullable))
                if new != old:
                    self._of[rest.head] = new
                    pending.append(rest.head)

    def _seconds_in(self, symbols: Sequence[SymbolId]) -> tuple[TokenSet, bool]:
        """The second tokens of some symbols, and whether they can be the first token alone."""
        sets, found, may_end = self._derivations.sets, 0, False
        nothing_read = True
        for symbol in symbols:
            seconds, alone = self._of.get(symbol, (0, False)) if nothing_read else (0, False)
            found |= seconds | sets.first[symbol] * may_end
            may_end = alone or (may_end and symbol in sets.nullable)
            nothing_read &= symbol in sets.nullable
            if not (nothing_read or may_end):
                break
        return found, may_end

    def after(
        self, stacks: Stacks, where: Places, items: Iterable[ItemId], budget: Budget
    ) -> TokenSet:
        """The second tokens for a parser that goes on with one of the items, at those places."""
        derivations, found = self._derivations, 0
        # Each has an item, places, the symbols read there of its production, and whether the
        # first token is read.
        pending = [(item, where, derivations.rest(item).dot, False) for item in items]
        covered: dict[tuple[SymbolId, bool], Places] = {}
        while pending:
            item, places, stacked, first_is_read = pending.pop()
            rest = derivations.rest(item)
            budget.spend(2 + len(rest.symbols) // 16)
            seconds, may_end = (
                (rest.first, False) if first_is_read else self._seconds_in(rest.symbols)
            )
            found |= seconds
            for is_read in [first_is_read] * rest.nullable + [True] * may_end:
                if rest.head == derivations.grammar.accept:
                    found |= is_read << END
                    continue
                start = stacks.back(places, stacked, budget)
                if fresh := start & ~covered.get((rest.head, is_read), 0):
                    covered[rest.head, is_read] = covered.get((rest.head, is_read), 0) | fresh
                    parents = stacks.parents(start, rest.head, budget)
                    pending += [
                        (p + 1, own, derivations.rest(p).dot, is_read) for p, own in parents
                    ]
        return found


class SharedStack(NamedTuple):
    """A stack after which one token may follow both of two reductions."""

    top: list[SymbolId]
    where: Places
    """Where the parser is below `top`."""
    nonterminal: SymbolId
    """What begins there."""
    tokens: TokenSet


def shared_stack(
    derivations: ItemDerivations, stacks: Stacks, starts: Iterable[SearchStart], budget: Budget
) -> SharedStack | None:
    """A stack with the conflict in canonical LR(1) too. None if only merging states makes it."""
    queue = deque((items, where, tokens, list[int]()) for items, where, tokens in starts)
    seen = set()
    while queue:
        items, where, tokens, top = queue.popleft()
        live = [item for item in items if item != _SATISFIED]
        walked = min(derivations.rest(item).dot for item in live)
        top = derivations.items.next_symbol[live[0] - walked : live[0]] + top
        items = (max(items[0] - walked, _SATISFIED), max(items[1] - walked, _SATISFIED))
        where = stacks.back(where, walked, budget)
        if (items, where, tokens) in seen:
            continue
        seen.add((items, where, tokens))
        side = next(
            n for n in (0, 1) if items[n] != _SATISFIED and not derivations.rest(items[n]).dot
        )
        head, other = derivations.rest(items[side]).head, items[1 - side]
        parents = stacks.parents(where, head, budget)
        budget.spend(8 + len(parents))
        found = [(where, tokens & 1 << END)] if head == derivations.grammar.accept else []
        for item, places in parents:
            rest = derivations.rest(item + 1)
            if other == _SATISFIED and rest.first & tokens:
                top = derivations.before(item) + top
                return SharedStack(
                    top,
                    stacks.back(places, rest.dot - 1, budget),
                    rest.head,
                    rest.first & tokens,
                )
            found.append((places, rest.first & tokens))
            if rest.nullable and (left := tokens & derivations.sets.follow[rest.head]):
                queue.append(((item, other), places, left, top))
        for places, satisfied in found:
            if satisfied and other == _SATISFIED:
                return SharedStack(top, where, head, satisfied)
            if satisfied:
                queue.append(((other, _SATISFIED), places, satisfied, top))
    return None
