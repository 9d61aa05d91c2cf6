"""The token layer: the rules that a scanner would match, below those that a parser would."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.base.graphs import components, reachable
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Literal,
    Name,
    Node,
    Repeat,
    names_in,
    walk,
)
from grammar_ls.syntax.token_layer import hints
from grammar_ls.syntax.token_layer.lexical_forms import SYNTAX, FormJudge, FormKind, LexicalForm
from grammar_ls.syntax.tree import SyntaxTree

_LONGEST_LEXICAL_CYCLE = 4
_SYNTAX_MARK = re.compile(r"[^\W\d]{2}|.*[=(){}\[\];,<>*]")
_COMMENT_OPENERS = ("//", "/*", "(*", "{-", "<!--")


class TokenLayer(NamedTuple):
    """Rules that the file does not mark as lexical, in the order of the text."""

    tokens: tuple[str, ...] = ()
    """Those that the syntax uses."""
    parts: tuple[str, ...] = ()
    """Those that only tokens use, and unused rules for white space and comments."""


def find_token_layer(tree: SyntaxTree) -> TokenLayer:
    """The evident lexical rules. There are none unless some syntax stands above them."""
    if tree.traits.is_dialect:
        return TokenLayer()
    uses = {
        name: {n.name for rule in rules for n in names_in(rule.shape)} & tree.definitions.keys()
        for name, rules in tree.definitions.items()
    }
    spellings = _spellings(tree, uses)
    marked = {rule.name for rule in tree.rules if rule.lexical}
    words = {
        n for n, found in spellings.items() if found.kind is FormKind.WORD and not found.nullable
    }
    used = {other for name in uses for other in uses[name] if other != name}
    spaces = {name for name in uses if name not in used and is_space_or_comment(tree, name)}
    below = set(reachable(words | marked | spaces, uses.__getitem__))
    stops = words | marked | spaces
    above = reachable([n for n in uses if n not in below], lambda n: () if n in stops else uses[n])
    syntax = set(above) - stops
    tokens = words.intersection(above) - marked
    if not tokens or not any(_is_syntax(tree, name, uses) for name in syntax):
        return TokenLayer()
    parts = set(reachable(tokens | spaces, uses.__getitem__)) - syntax - tokens - marked
    return TokenLayer(tuple(n for n in uses if n in tokens), tuple(n for n in uses if n in parts))


def with_token_layer(tree: SyntaxTree, layer: TokenLayer) -> SyntaxTree:
    """The tree as if `tokens=` listed the layer."""
    if not (names := {*layer.tokens, *layer.parts}):
        return tree
    rules = tuple(replace(r, lexical=True) if r.name in names else r for r in tree.rules)
    return replace(tree, rules=rules)


def is_space_or_comment(tree: SyntaxTree, name: str) -> bool:
    """Whether a rule describes what a scanner throws away."""
    options = [option for rule in tree.definitions[name] for option in rule.shape.alternatives]
    leaves = [n for o in options for n in walk(o) if isinstance(n, Name | Literal | CharacterSet)]
    openers = [option.items[0] if len(option.items) > 1 else None for option in options]
    return (
        hints.suggests_space(name)
        or (bool(leaves) and all(map(_is_blank, leaves)))
        or all(isinstance(first, Literal) and first.text in _COMMENT_OPENERS for first in openers)
    )


def _is_blank(node: Node) -> bool:
    if isinstance(node, CharacterSet):
        return all(chr(code).isspace() for bounds in node.ranges for code in bounds)
    return isinstance(node, Literal) and (node.text.isspace() or node.text in (r"\t", r"\n", r"\r"))


def _spellings(tree: SyntaxTree, uses: dict[str, set[str]]) -> dict[str, LexicalForm]:
    names = list(uses)
    places = {name: place for place, name in enumerate(names)}
    known: dict[str, LexicalForm] = {}
    for component in components([sorted(places[other] for other in uses[n]) for n in names]):
        cycle = [names[place] for place in component]
        known.update(_judged(tree, cycle, uses, known))
    return known


def _judged(
    tree: SyntaxTree, cycle: list[str], uses: dict[str, set[str]], known: dict[str, LexicalForm]
) -> Iterator[tuple[str, LexicalForm]]:
    """The spellings of rules that use each other. One that is syntax makes them all so."""
    is_syntax = len(cycle) > _LONGEST_LEXICAL_CYCLE or any(
        known.get(other) is SYNTAX for name in cycle for other in uses[name]
    )
    found = [SYNTAX] if is_syntax else [FormJudge(tree, n, known, cycle).of_rule() for n in cycle]
    if SYNTAX in found:
        found = [SYNTAX] * len(cycle)
    elif len(cycle) > 1:
        # `number → digit rest` with `rest → number | ε`: neither is a word when seen alone.
        is_word = any(
            spelling.kind is FormKind.WORD and spelling.has_alphabet for spelling in found
        )
        found = [
            s._replace(kind=FormKind.WORD, has_alphabet=True) if is_word else SYNTAX for s in found
        ]
    return zip(cycle, found, strict=True)


def _is_syntax(tree: SyntaxTree, name: str, uses: dict[str, set[str]]) -> bool:
    """Whether a rule shows that the file describes more than one word, such as a date."""
    for node in (node for rule in tree.definitions[name] for node in walk(rule.shape)):
        if isinstance(node, Repeat) and node.most is None:
            return True
        is_terminal = isinstance(node, Name) and node.name not in uses
        text = node.text if isinstance(node, Literal) else getattr(node, "name", "") * is_terminal
        if _SYNTAX_MARK.match(text):
            return True
    return name in uses[name]
