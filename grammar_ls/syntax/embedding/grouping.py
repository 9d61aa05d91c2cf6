"""Which blocks of a document are rules, and which of them form one grammar."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from grammar_ls.syntax.embedding.blocks import Block, Markup
from grammar_ls.syntax.embedding.evidence import (
    Sketch,
    is_letter,
    is_plainly_rules,
    sketch,
)
from grammar_ls.syntax.notations import TRAITS, Notation

TAGS: dict[str, Notation | None] = {
    **dict.fromkeys(("bnf", "ebnf", "rbnf", "wsn", "cfg-grammar", "grammar")),
    **{
        tag: notation
        for notation, traits in TRAITS.items()
        if traits.is_dialect
        for tag in (notation.value, *(suffix[1:] for suffix in traits.suffixes))
    },
    "antlr4": Notation.ANTLR,
}
"""The tags that say that a fence holds a grammar, with the dialect if they name one."""
NEUTRAL_TAGS = ("", "text", "txt", "plain", "plaintext", "none")
_OTHER_TAGS = ("console", "diff", "dot", "mermaid")
"""Languages that quote rules, or look like them."""
_LEGEND = re.compile(
    r"(?i)\b(?:notaci[oó]n|nota[cç][aã]o|notations?|conventions?|legend|how to read|meta-?syntax)\b"
    r"|記法|记法|符号说明"
)
_LONG_GRAMMAR = 8
_NEAR = 600


@dataclass
class _Group:
    blocks: list[Block]
    bodies: dict[str, str]
    uses: set[str]
    dialect: Notation | None

    def clashes_with(self, other: _Group) -> bool:
        is_other_dialect = self.dialect and other.dialect and self.dialect is not other.dialect
        shared = self.bodies.keys() & other.bodies.keys()
        if len(shared) < len(other.bodies):  # A long grammar may show a small rule twice.
            shared = {n for n in shared if is_letter(n) or self.bodies[n] != other.bodies[n]}
        return bool(is_other_dialect or (shared and not self._is_completed_by(other, shared)))

    def _is_completed_by(self, other: _Group, shared: set[str]) -> bool:
        """A block that supplies what a grammar lacks may go on with a rule, or repeat a few."""
        new = other.bodies.keys() - shared
        goes_on = shared == {next(iter(other.bodies))} and len(self.bodies) > 1
        if goes_on and new & self.uses:
            return True
        is_wanted = bool(new & self.uses or (other.uses - shared) & self.bodies.keys())
        is_long = len(self.bodies) >= _LONG_GRAMMAR
        return (
            is_long and is_wanted and len(shared) <= len(new) and 4 * len(shared) < len(self.bodies)
        )

    def is_linked_to(self, other: _Group) -> bool:
        return bool(self.uses & other.bodies.keys() or other.uses & self.bodies.keys())

    def take(self, other: _Group) -> None:
        self.blocks += other.blocks
        self.bodies |= other.bodies
        self.uses |= other.uses
        self.dialect = self.dialect or other.dialect


def grammar_blocks(text: str, blocks: list[Block]) -> list[Block]:
    """The blocks that are plainly rules, and the doubtful ones that fit in with those."""
    every = ((block, sketch(block.lines)) for block in blocks if block.lines)
    sketches = [(block, found) for block, found in every if not _only_quotes_rules(block, found)]
    chosen = {block.start: found for block, found in sketches if _is_sure(block, found)}
    if not chosen:
        # Rules may be spread over many small blocks, none of which is plain by itself.
        for kind in dict.fromkeys((b.tag, b.is_fenced, s.arrow) for b, s in sketches if s.bodies):
            alike = [(b, s) for b, s in sketches if (b.tag, b.is_fenced, s.arrow) == kind]
            whole = sketch(line for block, _ in alike for line in block.lines)
            if is_plainly_rules(whole, is_doubted=True):
                chosen |= {block.start: found for block, found in alike}
    kinds = {(b.tag, b.is_fenced, s.arrow) for b, s in sketches if b.start in chosen}
    fitting = dict(chosen)
    while fitting:
        defined = {name for found in chosen.values() for name in found.bodies}
        used = {name for found in chosen.values() for name in found.uses}
        fitting = {
            block.start: found
            for block, found in sketches
            if block.start not in chosen
            and found.share >= 0.5
            and (
                not (defined.isdisjoint(found.uses) and used.isdisjoint(found.bodies))
                if (block.tag, block.is_fenced, found.arrow) in kinds
                else _supplies(block, found, used - defined)
            )
        }
        chosen |= fitting
    kept = [(block, found) for block, found in sketches if block.start in chosen]
    return [block for block, found in kept if not _explains(text, block, found, kept)]


def _only_quotes_rules(block: Block, found: Sketch) -> bool:
    if block.tag in ("markdown", "md"):
        return any(re.match(r"```|~~~|<!--|\$\$", line) for line in block.lines)
    return found.arrow in ":=" if block.tag in ("make", "makefile") else block.tag in _OTHER_TAGS


def _explains(text: str, block: Block, found: Sketch, kept: list[tuple[Block, Sketch]]) -> bool:
    """Whether a block is a legend: its title says so, and the longer rules have no use for it."""
    above = text[max(0, block.start - _NEAR) : block.start]
    titles = [*re.findall(r"(?m)^#.*", above)[-1:], *above.strip().splitlines()[-1:]]
    if TAGS.get(block.tag) or not any(map(_LEGEND.search, titles)):
        return False
    others = [one for other, one in kept if other is not block]
    defined = {name for one in others for name in one.bodies}
    used = {name for one in others for name in one.uses}
    is_linked = (found.uses - found.bodies.keys()) & defined or (
        found.bodies.keys() - defined
    ) & used
    return len(defined) > len(found.bodies) and not is_linked


def _supplies(block: Block, found: Sketch, wanted: set[str]) -> bool:
    """Whether a block in another style has mostly rules that the grammar lacks."""
    is_wanted = 2 * len(wanted & found.bodies.keys()) > len(found.bodies)
    has_symbols = found.symbol_share > 0.5
    return is_wanted and has_symbols and not found.foreign_bodies and block.tag in NEUTRAL_TAGS


def _is_sure(block: Block, found: Sketch) -> bool:
    if block.tag in TAGS:
        return True
    is_formula = block.rows[0].markup is Markup.LATEX
    if is_formula and found.arrow not in ("→", "::="):
        return False
    return is_plainly_rules(found, is_doubted=block.tag not in NEUTRAL_TAGS)


def grammars(blocks: list[Block], starts: Collection[int]) -> list[list[Block]]:
    """The blocks of each grammar. The blocks at `starts` are known to begin a new one."""
    sections: list[list[Block]] = []
    for block in blocks:
        if not sections or block.start in starts:
            sections.append([])
        sections[-1].append(block)
    groups = [group.blocks for section in sections for group in _groups(section)]
    ordered = [sorted(group, key=lambda block: block.start) for group in groups]
    return sorted(ordered, key=lambda group: group[0].start)


def _groups(blocks: list[Block]) -> list[_Group]:
    """Blocks that use each other's names belong together, unless they define the same name."""
    groups: list[_Group] = []
    has_examples = False
    for block in blocks:
        found = sketch(block.lines)
        new = _Group([block], dict(found.bodies), set(found.uses), TAGS.get(block.tag))
        if groups and not new.bodies and not groups[-1].clashes_with(new):
            groups[-1].take(new)
            continue
        is_excerpt = any(new.bodies.items() < group.bodies.items() for group in groups)
        if is_excerpt:
            continue
        rivals = [group for group in groups if group.clashes_with(new)]
        has_examples = has_examples or bool(rivals)
        for group in groups[::-1]:
            # An example does not reach back past the one that it replaces.
            if group.clashes_with(new) and all(map(is_letter, new.bodies)):
                break
            if not group.clashes_with(new) and (group.is_linked_to(new) or not group.bodies):
                new.take(group)
                groups.remove(group)
        groups.append(new)
    if has_examples or all(is_letter(name) for group in groups for name in group.bodies):
        return groups
    for group in groups[1:]:
        groups[0].take(group)
    return groups[:1]
