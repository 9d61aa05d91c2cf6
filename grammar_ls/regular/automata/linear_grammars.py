"""The way back from an automaton to a left- or right-linear grammar, as the text of a file."""

import re
from itertools import count
from string import ascii_uppercase

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.regular.automata.automaton import Automaton, AutomatonState, Edge, trimmed
from grammar_ls.regular.expressions.linearity import Side
from grammar_ls.regular.expressions.spelling import Spelling
from grammar_ls.syntax.expressions import CharacterSet, Choice, Expression, Literal, Name, Sequence
from grammar_ls.syntax.writing.bnf import TextbookWriter, W3cWriter

_Alternative = tuple[Ranges | AutomatonState, ...]
"""Letters, and rules by the number of their state."""
_NEW_START = -1
_RULE_NAME = re.compile(r"[^\W\d]\w*'*")
_BARE_TERMINAL = re.compile(r"[a-z0-9]+")


def state_name(number: int) -> str:
    """A, B, … Z, A1, B1 and so on."""
    lap, place = divmod(number, len(ascii_uppercase))
    return f"{ascii_uppercase[place]}{lap or ''}"


def without_empty_moves(nfa: Automaton, budget: Budget) -> Automaton:
    """The useful states under their names, with one start, which is state 0, and no ε-move."""
    groups = dict.fromkeys([nfa.starts, *((state,) for state in nfa.states)])
    numbers = {group: number for number, group in enumerate(groups)}
    edges: list[list[Edge]] = []
    accepting = set()
    for group, number in numbers.items():
        closure = sorted(nfa.closure(group))
        own = [(on, numbers[t,]) for state in closure for on, t in nfa.edges[state] if on]
        budget.spend(len(closure) + len(own))
        edges.append(list(dict.fromkeys(own)))
        accepting |= {number} if nfa.accepting.intersection(closure) else set()
    return trimmed(edges, accepting, [nfa.names[g[0]] if len(g) == 1 else "" for g in groups])


def linear_grammar(dfa: Automaton, side: Side, spelling: Spelling) -> str:
    """A grammar in a book's arrows if the terminals allow, else in the W3C's EBNF.

    The automaton has no ε-move and no useless state, and starts in state 0.
    """
    rules = _right_linear(dfa) if side is Side.RIGHT else _left_linear(dfa)
    labels = {on: spelling.label(on) for _, on, _ in dfa.transitions() if on}
    is_bare = all(map(_BARE_TERMINAL.fullmatch, labels.values()))
    names = _rule_names(list(rules), dfa.names, set(labels.values()))

    def item(part: Ranges | int) -> Expression:
        if isinstance(part, int):
            return Name(names[part])
        if is_bare or spelling.word(part):
            return Name(labels[part], labels[part])
        return Literal(labels[part]) if charsets.size(part) == 1 else CharacterSet(part)

    writer = TextbookWriter() if is_bare else W3cWriter()
    lines = []
    for state, alternatives in rules.items():
        # A rule that is only itself is the one way to write the empty language.
        sequences = (
            Sequence(tuple(map(item, one))) for one in dict.fromkeys(alternatives or [(state,)])
        )
        shown = (writer.choice(Choice((sequence,))) for sequence in sequences)
        lines.append(f"{names[state]} {writer.style.arrow} {' | '.join(shown)}\n")
    return "".join(lines)


def _rule_names(states: list[int], given: tuple[str, ...], symbols: set[str]) -> dict[int, str]:
    """A rule is called after its state. One that is no name, such as `1`, gets an `S`."""
    names, taken = {}, symbols | set(given)
    others = (name for name in map(state_name, count()) if name != "S")
    for state in states:
        own = given[state] if given and state != _NEW_START else ""
        if _RULE_NAME.fullmatch(own) and own not in symbols | TextbookWriter.reserved_names:
            names[state] = own
            continue
        wanted = "S" + re.sub(r"\W", "", own)
        names[state] = next(n for some in ([wanted], others) for n in some if n not in taken)
        taken.add(names[state])
    return names


def _right_linear(dfa: Automaton) -> dict[AutomatonState, list[_Alternative]]:
    """A state's rule has the strings that lead from it to acceptance. Only the first may have ε."""
    rules: dict[int, list[_Alternative]] = {0: []}
    for source, letters, target in dfa.transitions():
        assert letters
        own = rules.setdefault(source, [])
        if dfa.edges[target]:
            own.append((letters, target))
        if target in dfa.accepting and target != 0:
            own.append((letters,))
    rules[0] += [()] * (0 in dfa.accepting)
    return rules


def _left_linear(dfa: Automaton) -> dict[AutomatonState, list[_Alternative]]:
    """A state's rule has the strings, other than ε, that lead to it."""
    arriving: dict[int, list[_Alternative]] = {}
    start_is_revisited = any(target == 0 for _, _, target in dfa.transitions())
    for source, letters, target in dfa.transitions():
        assert letters
        own = arriving.setdefault(target, [])
        own += [(source, letters)] * (source != 0 or start_is_revisited)
        own += [(letters,)] * (source == 0)
    accepting = sorted(dfa.accepting)
    if len(accepting) == 1 and accepting != [0]:
        return {accepting[0]: arriving[accepting[0]]} | arriving
    whole = [one for state in accepting for one in arriving.get(state, ())]
    used = {state: own for state, own in arriving.items() if dfa.edges[state]}
    return {_NEW_START: whole + [()] * (0 in accepting)} | used
