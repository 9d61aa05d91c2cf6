"""A finite automaton, as a list of moves, a five-tuple or a transition table."""

import re

_MOVE = re.compile(
    r"(?m)^[ \t]*+(?:(?:δ|delta) ?[(（]\w++ ?[,，] ?\w++[)）] ?[=＝]|\w++ -++\w++-++> \w++[ \t]*+$)"
)
_RULE = re.compile(r"(?m)^[ \t]*+[\w<>']++ *+(?:::=|(?:->|→)(?![^\n]*(?::| on ))[^\n|]*+\|)")


def recognizes(text: str, arrow: str) -> bool:
    """An automaton has no rules to be told by. See `has_moves`."""
    return False


def has_rules(text: str) -> bool:
    """Whether a line is plainly a rule, such as `S -> a S | b`, and none is plainly a move."""
    return bool(_RULE.search(text)) and not _MOVE.search(text)


def has_moves(text: str) -> bool:
    """Whether a line is plainly a move, and nothing is plainly a rule."""
    return bool(_MOVE.search(text)) and not re.search(r"\||::=", text)
