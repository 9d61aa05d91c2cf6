"""A set of terminals for people, with each run of characters folded: `"a"…"z"`."""

from itertools import groupby

from grammar_ls.base.bits import members
from grammar_ls.grammar.model import TokenSet
from grammar_ls.ide.snapshot import Snapshot

_SHORTEST_RUN = 7
"""The terminals `a` to `f` of an exercise are best seen one by one."""


def folded_names(snapshot: Snapshot, terminals: TokenSet) -> list[str]:
    """The names of terminals of the written form, in the order of `Snapshot.token_names`."""
    grammar = snapshot.analysis.written
    letters = sorted(
        (ord(terminal.text), terminal.spelling)
        for terminal in map(grammar.terminals.__getitem__, members(terminals))
        if terminal.text and len(terminal.text) == 1 and terminal.text.isalnum()
    )
    shown: dict[str, str] = {}
    for _, group in groupby(enumerate(letters), key=lambda pair: pair[1][0] - pair[0]):
        run = [spelling for _, (_, spelling) in group]
        if len(run) >= _SHORTEST_RUN:
            shown |= dict.fromkeys(run, f"{run[0]}…{run[-1]}")
    names = snapshot.token_names(grammar, terminals)
    return list(dict.fromkeys(shown.get(name, name) for name in names))
