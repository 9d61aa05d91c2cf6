"""FIRST and FOLLOW after each rule, for those who switch them on."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.ide.hover.character_runs import folded_names
from grammar_ls.ide.locate import touches
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.expressions import Span

_MOST_SHOWN = 8
_MOST_IN_TOOLTIP = 200


class Hint(NamedTuple):
    offset: int
    label: str
    tooltip: str


def inlay_hints(snapshot: Snapshot, within: Span) -> list[Hint]:
    settings = snapshot.options.settings
    if not (settings.first_hints or settings.follow_hints) or not snapshot.analysis.is_context_free:
        return []
    if snapshot.tree.traits.is_automaton:
        return []
    return [
        hint
        for name, rules in snapshot.tree.definitions.items()
        if touches(within, rules[-1].span[1]) and not any(r.broken or r.parameters for r in rules)
        for hint in _hints(snapshot.by_tokens, name, rules[-1].span[1])
    ]


def _hints(snapshot: Snapshot, name: str, offset: int) -> Iterator[Hint]:
    analysis, settings = snapshot.analysis, snapshot.options.settings
    # What a token starts with is its scanner's business.
    if settings.first_hints and name not in analysis.forms.tokens:
        first = folded_names(snapshot, analysis.first(name))
        yield _hint(offset, "FIRST", name, first, ["ε"] * analysis.is_nullable(name))
    if settings.follow_hints and name not in analysis.forms.tokens:
        follow = folded_names(snapshot, analysis.follow(name))
        yield _hint(offset, "FOLLOW", name, follow, [])


def _hint(offset: int, title: str, name: str, members: list[str], always: list[str]) -> Hint:
    def shown(most: int) -> str:
        rest = [f"… {len(members) - most:,} more"] if len(members) > most + 1 else members[most:]
        return "{" + ", ".join([*members[:most], *rest, *always]).replace("\n", "\\n") + "}"

    return Hint(
        offset, f"{title} {shown(_MOST_SHOWN)}", f"{title}({name}) = {shown(_MOST_IN_TOOLTIP)}"
    )
