"""One rule's productions, before the symbols have numbers.

Nothing here says whether a name is a rule or a token, so most rules lower the same whatever the
rest of the file holds. They keep the result on their `shape`, which outlasts edits elsewhere.
"""

from dataclasses import dataclass, field

from grammar_ls.grammar.model import Caveat, HelperKind, Terminal
from grammar_ls.syntax.expressions import Literal, Name, Node


@dataclass(eq=False, slots=True)
class HelperKey:
    kind: HelperKind
    node: Node


SymbolKey = str | HelperKey
"""A name, a text that tells a terminal from all others and from names, or a helper."""


@dataclass(eq=False, slots=True)
class LoweredRule:
    """The productions of a rule or of a template's instance, and those of its helpers."""

    head: SymbolKey
    is_broken: bool
    is_self_contained: bool = True
    """Otherwise it rests on other rules, or shares a helper with them, and is not kept."""
    heads: list[SymbolKey] = field(default_factory=list)
    symbols: list[SymbolKey] = field(default_factory=list)
    """The bodies, one after the other."""
    lengths: list[int] = field(default_factory=list)
    sources: list[tuple[Node, tuple[Node, ...]]] = field(default_factory=list)
    """Each `Provenance`, without the rule."""
    leaves: dict[str, Name | Terminal] = field(default_factory=dict)
    """The first use of each name and terminal, in order."""
    helpers: list[HelperKey] = field(default_factory=list)
    hidden_uses: list[str] = field(default_factory=list)
    caveats: list[tuple[Caveat, Node]] = field(default_factory=list)
    rank_subjects: dict[int, Name | Literal] = field(default_factory=dict)
    """By place in `heads`, what `%prec` names."""
