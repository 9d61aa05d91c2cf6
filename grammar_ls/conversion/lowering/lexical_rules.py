"""Sorts the rules into parser rules and lexical rules, as the output notation needs them."""

from dataclasses import replace

from grammar_ls.base.graphs import cyclic_components, reachable
from grammar_ls.conversion.converted_grammar import ConvertedGrammar
from grammar_ls.conversion.lowering.emptiness import can_be_empty, nullable_rules
from grammar_ls.syntax.expressions import (
    Choice,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
    mapped_inside,
)
from grammar_ls.syntax.notations import Notation, TokenRules


def separate_lexical_rules(grammar: ConvertedGrammar) -> None:
    """Makes lexical rules use lexical rules alone, or omits them where a scanner has them."""
    if grammar.output.token_rules is TokenRules.MARKED:
        return
    if grammar.output.token_rules is TokenRules.ELSEWHERE and grammar.rules[grammar.start].lexical:
        # A grammar of tokens alone can still be written, over characters.
        for rule in grammar.rules.values():
            rule.lexical = rule.fragment = False
        grammar.strings_are_characters = True
        return
    _claim_parts(grammar)
    if grammar.output.token_rules is TokenRules.NATIVE:
        _mark_fragments(grammar)
    else:
        for name, rule in list(grammar.rules.items()):
            if rule.lexical:
                grammar.omitted.append(grammar.rules.pop(name))
                message = "The rules for the tokens {} are only comments. Write a scanner for them."
                grammar.warn(message, name)


def _claim_parts(grammar: ConvertedGrammar) -> None:
    """A parser rule that a token uses becomes a fragment, or is copied to one."""
    rules = grammar.rules
    tokens = [name for name, rule in rules.items() if rule.lexical]
    parts = [n for n in reachable(tokens, grammar.uses) if n in rules and not rules[n].lexical]
    roots = [grammar.start, *(rules.keys() - {*tokens, *parts})]
    parsed = set(
        reachable(roots, lambda n: grammar.uses(n) if n in rules and not rules[n].lexical else ())
    )
    copies = {name: grammar.fresh_name(f"{name}_part") for name in parts if name in parsed}

    def lexical_copy(node: Expression) -> Expression:
        return Name(copies.get(node.name, node.name)) if isinstance(node, Name) else node

    for name in parts:
        spans = () if name in copies else rules[name].spans
        rules[copies.get(name, name)] = replace(
            rules[name], lexical=True, fragment=True, spans=spans
        )
    for rule in rules.values():
        if rule.lexical:
            rule.body = mapped_inside(rule.body, lexical_copy)


def _mark_fragments(grammar: ConvertedGrammar) -> None:
    """A part of other tokens would compete with them if it were a token too."""
    in_tokens: set[str] = set()
    elsewhere = {grammar.start, *grammar.skipped}
    for name, rule in grammar.rules.items():
        (in_tokens if rule.lexical else elsewhere).update(grammar.uses(name))
    if not grammar.rules[grammar.start].lexical:
        for name in (in_tokens - elsewhere) & grammar.rules.keys():
            grammar.rules[name].fragment = True


def demote_refused_tokens(grammar: ConvertedGrammar) -> None:
    """Tokens that Lark or ANTLR would refuse become parser rules, which match the same texts."""
    if grammar.output.token_rules is not TokenRules.NATIVE:
        return
    uses = {name: grammar.uses(name) for name, rule in grammar.rules.items() if rule.lexical}
    users: dict[str, list[str]] = {}
    for name, used in uses.items():
        for other in used:
            users.setdefault(other, []).append(name)
    nullable = nullable_rules(grammar) & uses.keys()
    refused = [name for name, used in uses.items() if not all(use in uses for use in used)]
    refused += _recursive(grammar, uses, nullable)
    refused += [
        name for name in uses if not any(a.items for a in grammar.rules[name].body.alternatives)
    ]
    parser_uses = [use for name in grammar.rules if name not in uses for use in grammar.uses(name)]
    refused += [name for name in (grammar.start, *parser_uses) if name in nullable]
    refused += [n for n in uses if n in nullable and n not in users and n not in grammar.skipped]

    def dragged_along(name: str) -> list[str]:
        return [*users.get(name, ()), *(use for use in uses[name] if use in nullable)]

    for name in reachable(refused, dragged_along):
        grammar.rules[name].lexical = grammar.rules[name].fragment = False
        grammar.warn(
            f"{grammar.output.title} refuses a token that is empty, recursive or not fully "
            "defined, so these are now parser rules: {}.",
            name,
        )
    for name, rule in grammar.rules.items():
        for use in grammar.uses(name) if not rule.lexical else ():
            if use in uses:
                grammar.rules[use].fragment = False
    for name in uses.keys() & nullable:
        grammar.rules[name].fragment = grammar.rules[name].lexical and name not in grammar.skipped


def _recursive(
    grammar: ConvertedGrammar, uses: dict[str, list[str]], nullable: set[str]
) -> list[str]:
    """Lark's tokens are regular. ANTLR's may recur, but not on the left."""
    if grammar.notation is Notation.ANTLR:
        uses = {name: _leftmost(grammar.rules[name].body, nullable) for name in uses}
    names = list(uses)
    places = {name: place for place, name in enumerate(names)}
    graph = [{places[use] for use in uses[name] if use in places} for name in names]
    return [names[place] for component in cyclic_components(graph) for place in component]


def _leftmost(node: Node, nullable: set[str]) -> list[str]:
    match node:
        case Name():
            return [node.name]
        case Sequence():
            found = []
            for item in node.items:
                found += _leftmost(item, nullable)
                if not can_be_empty(item, nullable):
                    break
            return found
        case Choice():
            return [name for one in node.alternatives for name in _leftmost(one, nullable)]
        case Repeat():
            return _leftmost(node.item, nullable)
    return []
