"""The stages of reading, in order."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from grammar_ls.syntax.bnf import proposals
from grammar_ls.syntax.bnf.audit.report import audit_bodies
from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.doubts import Doubt
from grammar_ls.syntax.bnf.source import give_way
from grammar_ls.syntax.bnf.stage1_outline.outline import find_outline
from grammar_ls.syntax.bnf.stage2_scanning.detection import detect_body_conventions
from grammar_ls.syntax.bnf.stage2_scanning.lexer import scan_rules
from grammar_ls.syntax.bnf.stage3_symbols.symbols import settle_symbols
from grammar_ls.syntax.bnf.stage4_operators.operators import settle_operators
from grammar_ls.syntax.bnf.stage5_tree.assembly import build_tree, tree_with_no_rules
from grammar_ls.syntax.tree import SyntaxTree


class Defined(NamedTuple):
    """A name with a rule."""

    key: str
    name: str
    is_bare: bool
    """It may be used without brackets."""


@dataclass(frozen=True, eq=False)
class BnfTree(SyntaxTree):
    """A tree with all that is needed to read a part of its text again."""

    settled: Conventions = field(default_factory=Conventions)
    defined: frozenset[Defined] = frozenset()


class Reading(NamedTuple):
    tree: SyntaxTree
    conventions: Conventions
    """The conventions that the text was read under, pinned or detected."""
    doubts: list[Doubt]


def read_under(text: str, conventions: Conventions, known: Collection[Defined] = ()) -> Reading:
    """Reads a text, keeping the conventions that are pinned and detecting the others.

    If the text is a part of a file, `known` has the names that the rest defines.
    """
    outline = find_outline(text, conventions)
    rules, source = outline.rules, outline.source
    if not rules:
        return Reading(tree_with_no_rules(outline), source.conventions, outline.doubts)

    give_way()
    source = detect_body_conventions(rules, source)
    own = frozenset(Defined(k, name, k in source.bare_names) for k, name in source.names.items())
    source = source._replace(
        names=source.names | {one.key: one.name for one in known},
        bare_names=source.bare_names.union(one.key for one in known if one.is_bare),
    )
    scan_rules(rules, source)
    source, symbol_doubts = settle_symbols(rules, source, bool(outline.comments.actions))
    give_way()
    source, operator_doubts = settle_operators(rules, source)
    give_way()

    doubts = outline.doubts + proposals.about_terminators(rules, source.conventions)
    guesses = outline.guesses + audit_bodies(rules, source)
    give_way()
    tree = build_tree(outline, source, guesses)
    give_way()
    parts = {part.name: getattr(tree, part.name) for part in fields(tree)}
    settled = source.conventions._replace(is_settled=True)
    tree = BnfTree(**parts, settled=settled, defined=own.difference(known))
    return Reading(tree, source.conventions, doubts + symbol_doubts + operator_doubts)
