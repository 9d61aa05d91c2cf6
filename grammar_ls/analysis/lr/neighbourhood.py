"""A small part of a large grammar, in which the conflicts that an edit brings are likely to show.

Leaving productions out adds no shift/reduce conflict: each viable prefix keeps some of its items
and lookaheads, and gains none. So a conflict of the part is one of the whole. The reverse does not
hold, and neither holds for reduce/reduce conflicts, since the part may merge other states.
"""

from heapq import heappop, heappush

from grammar_ls.analysis.sets import deriving
from grammar_ls.grammar.model import Grammar, ProductionId, SymbolId

_MOST_NEAR = 80
"""Productions. Those that make them reachable and productive come on top."""


def new_productions(grammar: Grammar, earlier: Grammar) -> list[ProductionId]:
    """Those of the alternatives that an earlier version of the file did not have."""
    old_rules = earlier.tree.definitions
    found = []
    for name, rules in grammar.tree.definitions.items():
        old = old_rules.get(name, ())
        if name in grammar.rule_symbols and [id(r.shape) for r in rules] != [
            id(r.shape) for r in old
        ]:
            known = {alternative for rule in old for alternative in rule.shape.alternatives}
            own = grammar.productions_of[grammar.rule_symbols[name]]
            found += [p for p in own if grammar.sources[p].node not in known]
    return found


def neighbourhood(grammar: Grammar, new: list[ProductionId]) -> list[ProductionId]:
    """Productions near the new ones, and as few more as let each take part in a sentence."""
    heads, bodies = grammar.heads, grammar.bodies
    shortcuts = deriving(grammar, range(len(bodies)), range(grammar.terminal_count))
    barren = set(range(grammar.accept, grammar.symbol_count)) - shortcuts.keys()
    ways_in = _ways_in(grammar, barren)
    pending = [p for p in _nearest(grammar, new) if heads[p] in ways_in]
    pending = [p for p in pending if barren.isdisjoint(bodies[p])]
    taken = set(pending)
    for production in pending:
        needed = {shortcuts[symbol] for symbol in bodies[production] if symbol in shortcuts}
        needed.add(ways_in[heads[production]])
        pending += needed - taken
        taken |= needed
    return sorted(taken)


def _ways_in(grammar: Grammar, barren: set[SymbolId]) -> dict[SymbolId, ProductionId]:
    """For each useful nonterminal, the last production on a shortest way from the start."""
    found, order = {grammar.accept: 0}, [grammar.accept]
    for head in order:
        for production in grammar.productions_of[head]:
            if barren.isdisjoint(body := grammar.bodies[production]):
                for symbol in body:
                    if symbol > grammar.accept and symbol not in found:
                        found[symbol] = production
                        order.append(symbol)
    return found


def _nearest(grammar: Grammar, new: list[ProductionId]) -> list[ProductionId]:
    """Productions are near if they share a symbol, and the nearer, the fewer others have it."""
    near: dict[ProductionId, None] = {}
    queue: list[tuple[int, SymbolId]] = []
    seen, distance, sharing = set[SymbolId](), 1, new
    while True:
        for production in sharing[: _MOST_NEAR - len(near)]:
            near[production] = None
            for symbol in {grammar.heads[production], *grammar.bodies[production]} - seen:
                seen.add(symbol)
                uses = len(grammar.productions_of[symbol]) + len(grammar.occurrences[symbol])
                heappush(queue, (distance * uses, symbol))
        if not queue or len(near) == _MOST_NEAR:
            return list(near)
        distance, symbol = heappop(queue)
        sharing = grammar.productions_of[symbol] + [p for p, _ in grammar.occurrences[symbol]]
