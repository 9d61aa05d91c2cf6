"""Which blocks of a document are rules."""

import re

from grammar_ls.syntax.embedding.blocks import Block, Markup
from grammar_ls.syntax.embedding.evidence import Sketch, is_plainly_rules, sketch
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
_MATHEMATICS = re.compile(r"\\(?:d?frac|sum|int|lim|sqrt|forall|exists|infer)(?![A-Za-z])")
_NEAR = 600


def grammar_blocks(text: str, blocks: list[Block]) -> list[Block]:
    """The blocks that are plainly rules, and the doubtful ones that fit in with those."""
    every = ((block, block.sketch) for block in blocks if block.lines)
    sketches = [one for one in every if not _only_quotes_rules(text, *one)]
    stated = {name for _, found in sketches if not found.is_working for name in found.bodies}
    sketches = [(block, found) for block, found in sketches if not _restates(found, stated)]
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
                not used.isdisjoint(found.bodies)
                or not (defined.isdisjoint(found.uses) or found.is_code)
                if (block.tag, block.is_fenced, found.arrow) in kinds
                else _supplies(block, found, used - defined)
            )
        }
        chosen |= fitting
    kept = [(block, found) for block, found in sketches if block.start in chosen]
    return [block for block, found in kept if not _explains(text, block, found, kept)]


def _restates(found: Sketch, stated: set[str]) -> bool:
    """Whether lines are the working of an exercise about the rules of other blocks."""
    return found.is_working and 2 * len(stated & found.bodies.keys()) > len(found.bodies)


def _only_quotes_rules(text: str, block: Block, found: Sketch) -> bool:
    if block.rows[0].markup is Markup.LATEX:
        return bool(_MATHEMATICS.search(text, block.start, block.end))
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
        # Most equations are no rules.
        return len(found.bodies) > 2 and is_plainly_rules(found, is_doubted=True)
    return is_plainly_rules(found, is_doubted=block.tag not in NEUTRAL_TAGS)
