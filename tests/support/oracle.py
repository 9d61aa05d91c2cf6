"""The textbook definitions, written for clarity and sharing no code with the product.

A grammar here is a dict from each rule to its bodies (tuples of names). The first rule is the
start symbol, and a name with no rule is a terminal.
"""

from collections import Counter
from itertools import product

END = "$end"


def as_text(grammar):
    return "".join(
        f"{head} -> {' | '.join(' '.join(body) or 'ε' for body in bodies)}\n"
        for head, bodies in grammar.items()
    )


def from_text(text):
    """Spaced arrows, one rule a line or with `;` between rules."""
    grammar = {}
    for rule in filter(str.strip, text.replace(";", "\n").splitlines()):
        head, bodies = rule.replace("→", "->").split("->")
        grammar.setdefault(head.strip(), []).extend(
            tuple(word for word in body.split() if word != "ε") for body in bodies.split("|")
        )
    return grammar


def productions(grammar):
    return [(head, body) for head, bodies in grammar.items() for body in bodies]


def saturated(grow, facts=()):
    facts = set(facts)
    while not (more := set(grow(facts))) <= facts:
        facts |= more
    return facts


def nullable(grammar):
    return saturated(lambda known: [a for a, b in productions(grammar) if known.issuperset(b)])


def productive(grammar):
    return saturated(
        lambda known: [
            a for a, b in productions(grammar) if all(s in known or s not in grammar for s in b)
        ]
    )


def reachable(grammar):
    return saturated(
        lambda known: [s for a, b in productions(grammar) if a in known for s in b if s in grammar],
        list(grammar)[:1],
    )


def reduced(grammar):
    """Without useless rules. Empty if the start symbol derives nothing."""
    alive = productive(grammar)
    if next(iter(grammar)) not in alive:
        return {}
    kept = {
        head: [body for body in bodies if all(s in alive or s not in grammar for s in body)]
        for head, bodies in grammar.items()
        if head in alive
    }
    return {head: kept[head] for head in kept if head in reachable(kept)}


def transitive(pairs):
    return saturated(lambda known: [(a, d) for a, b in known for c, d in known if b == c], pairs)


def begins_with(grammar):
    empty = nullable(grammar)
    return transitive(
        (a, s) for a, b in productions(grammar) for i, s in enumerate(b) if empty.issuperset(b[:i])
    )


def left_recursive(grammar):
    return {a for a, b in begins_with(grammar) if a == b}


def cyclic(grammar):
    empty = nullable(grammar)
    alone = transitive(
        (a, s)
        for a, b in productions(grammar)
        for i, s in enumerate(b)
        if empty.issuperset(b[:i] + b[i + 1 :])
    )
    return {a for a, b in alone if a == b}


def first(grammar):
    pairs = begins_with(grammar)
    return {head: {s for a, s in pairs if a == head and s not in grammar} for head in grammar}


def starter(grammar):
    """FIRST of a string of symbols, with `then` if it can be empty."""
    firsts, empty = first(grammar), nullable(grammar)

    def starts(symbols, then):
        if not symbols:
            return set(then)
        own = firsts.get(symbols[0], {symbols[0]})
        return own | starts(symbols[1:], then) if symbols[0] in empty else own

    return starts


def follow(grammar):
    starts, live = starter(grammar), reachable(grammar)
    pairs = saturated(
        lambda known: [
            (s, token)
            for a, b in productions(grammar)
            if a in live
            for i, s in enumerate(b)
            for token in starts(b[i + 1 :], {t for x, t in known if x == a})
        ],
        [(next(iter(grammar)), END)],
    )
    return {head: {t for a, t in pairs if a == head} for head in grammar}


def is_ll1(grammar):
    starts, follows = starter(grammar), follow(grammar)
    cells = Counter((a, t) for a, b in productions(grammar) for t in starts(b, follows[a]))
    return not left_recursive(grammar) and set(cells.values()) <= {1}


def lr1_states(grammar):
    """The canonical collection. An item is (production number, dot, lookahead)."""
    rules = [("", (next(iter(grammar)),)), *productions(grammar)]
    starts = starter(grammar)

    def closure(kernel):
        items = list(kernel)
        for number, dot, ahead in items:
            rest = rules[number][1][dot:]
            for other, (head, _) in enumerate(rules):
                if rest[:1] == (head,):
                    new = [(other, 0, token) for token in starts(rest[1:], {ahead})]
                    items += [item for item in new if item not in items]
        return frozenset(items)

    states = [closure([(0, 0, END)])]
    for state in states:
        for symbol in {rules[n][1][d : d + 1] for n, d, _ in state} - {()}:
            moved = [(n, d + 1, t) for n, d, t in state if rules[n][1][d : d + 1] == symbol]
            if (target := closure(moved)) not in states:
                states.append(target)
    return rules, states


def merged_by_core(states):
    merged = {}
    for state in states:
        merged.setdefault(frozenset(item[:2] for item in state), set()).update(state)
    return merged


def lr_counts(grammar):
    """By method: states, shift/reduce and reduce/reduce conflicts. No rule may be useless."""
    rules, states = lr1_states(grammar)
    merged, follows = merged_by_core(states), follow(grammar)
    terminals = {s for _, body in rules for s in body if s not in grammar} | {END}

    def counts(collection):
        shift_reduce = reduce_reduce = 0
        for state, token in product(collection, terminals):
            reducible = {n for n, d, t in state if n and t == token and d == len(rules[n][1])}
            shifts = any((*rules[n][1], END if n == 0 else None)[d] == token for n, d, _ in state)
            shift_reduce += bool(shifts and reducible)
            reduce_reduce += max(0, len(reducible) - 1)
        return len(collection), shift_reduce, reduce_reduce

    def using(lookaheads):
        return [{(n, d, t) for n, d in core for t in lookaheads(rules[n][0])} for core in merged]

    return {
        "lr0": counts(using(lambda _: terminals)),
        "slr1": counts(using(lambda head: follows.get(head, {END}))),
        "lalr1": counts(list(merged.values())),
        "lr1": counts(states),
    }


def tree_counts(grammar, longest):
    """By rule, its sentences up to a length, each with 1, or 2 for several trees."""
    known = {head: {} for head in grammar}
    while True:
        grown = {head: Counter() for head in grammar}
        for head, body in productions(grammar):
            prefixes = {(): 1}
            for symbol in body:
                longer = Counter()
                options = known.get(symbol, {(symbol,): 1})
                for (one, m), (other, n) in product(prefixes.items(), options.items()):
                    if len(one) + len(other) <= longest:
                        longer[one + other] += m * n
                prefixes = longer
            grown[head].update(prefixes)
        grown = {head: {s: min(n, 2) for s, n in own.items()} for head, own in grown.items()}
        if grown == known:
            return known
        known = grown


def sentences(grammar, longest):
    return {head: set(own) for head, own in tree_counts(grammar, longest).items()}
