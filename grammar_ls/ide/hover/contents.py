"""A rule's definition and sets, and an alternative's SELECT set."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grammar_ls.base.bits import bit_set
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import TokenSet
from grammar_ls.ide import markdown
from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.caveats import caveat
from grammar_ls.ide.hover.character_runs import folded_names
from grammar_ls.ide.hover.regular_expression import regular_expression
from grammar_ls.ide.hover.shortest_sentence import shortest_sentence
from grammar_ls.ide.hover.states import about_state
from grammar_ls.ide.locate import path_at, rule_at, touches
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import alternative_text, shortened
from grammar_ls.syntax.expressions import Annotation, Name, Node, Sequence, Span, moved_span
from grammar_ls.syntax.tree import Rule

_MOST_TOKENS = 24
_MOST_LINES = 12
_WIDEST_LINE = 120


@dataclass(frozen=True)
class Hover:
    markdown: str
    span: Span


def hover(snapshot: Snapshot, offset: int) -> Hover | None:
    tree = snapshot.tree
    if not snapshot.analysis.is_context_free:
        return None
    rule = rule_at(tree, offset)
    if rule is None:
        mention = next((name for name in tree.mentions if touches(name.span, offset)), None)
        return _joined([_about_name(snapshot, mention.name)], mention.span) if mention else None
    if touches(rule.name_span, offset):
        return _joined([_about_name(snapshot, rule.name)], rule.name_span)
    path = path_at(rule.shape, offset - rule.drift)
    innermost = path[-1]
    if len(path) == 1 or isinstance(innermost, Annotation):
        return None
    about_name = ""
    if isinstance(innermost, Name) and innermost.name not in rule.parameters:
        about_name = _about_name(snapshot, innermost.name)
    sections = [about_name, _about_alternative(snapshot, rule, path)]
    return _joined(sections, moved_span(innermost.span, rule.drift))


def _joined(sections: list[str], span: Span) -> Hover | None:
    return Hover("\n\n---\n\n".join(filter(None, sections)), span) if any(sections) else None


def _about_name(snapshot: Snapshot, name: str) -> str:
    if given := given_automaton(snapshot):
        return about_state(given, name) if name in given.nfa.names else ""
    if name not in snapshot.analysis.forms.table.by_name:
        return f"{markdown.code(name)} is a terminal: it has no rule."
    return f"{_definition(snapshot, name)}\n\n" + "  \n".join(_facts(snapshot, name))


def _definition(snapshot: Snapshot, name: str) -> str:
    tree = snapshot.tree
    if name not in tree.definitions:
        rules = snapshot.analysis.forms.table.by_name[name]
        body = " | ".join(
            snapshot.analysis.written.excerpt(rule, alternative)
            for rule in rules
            for alternative in rule.shape.alternatives
        )
        return f"{markdown.code(shortened(f'{name} → {body}', 400))} is built in or imported."
    text = "\n".join(tree.source(rule.span) for rule in tree.definitions[name])
    lines = [shortened(line, _WIDEST_LINE) for line in re.split(r"\r\n?|\n", text)]
    if len(lines) > _MOST_LINES + 1:
        lines[_MOST_LINES:] = [f"… {len(lines) - _MOST_LINES:,} more lines"]
    return markdown.code_block("\n".join(lines), tree.traits.language_id)


def _facts(snapshot: Snapshot, name: str) -> Iterator[str]:
    """A rule of the syntax is told by tokens, and then by characters. A token is told as such."""
    layer, layered = snapshot.token_layer, snapshot.by_tokens
    view = snapshot if name in layer.parts else layered
    analysis = view.analysis
    nullable, is_token = analysis.is_nullable(name), name in analysis.forms.tokens
    is_by_tokens = not is_token and _uses_layer(snapshot, name)
    if name in layer.tokens:
        yield "This rule looks like a token. FIRST shows its characters, and FOLLOW shows tokens."
    elif is_token:
        yield "This rule is read in one piece, as a token. FIRST shows its characters."
    elif is_by_tokens:
        yield f"These sets show tokens, not characters. {_about_layer(snapshot)}"
    yield f"**Nullable** {'yes' if nullable else 'no'}"
    yield f"**FIRST** {_tokens(view, analysis.first(name), nullable)}"
    follow = analysis.follow(name)
    if not follow and not is_token and name in analysis.unreachable:
        yield "**FOLLOW** none, because the start symbol does not lead to this rule"
    else:
        yield f"**FOLLOW** {_tokens(view, follow)}"
    if is_by_tokens and _begins_with_layer(snapshot, name):
        first = _tokens(view, _first_characters(snapshot, name), nullable)
        yield f"**FIRST, by character** {first}"
    if (words := shortest_sentence(view, name)) is not None:
        yield f"**Shortest sentence** {markdown.code(' '.join(words)) if words else 'ε'}"
    if (expression := regular_expression(view, name)) and [expression] != words:
        yield f"**Regular** {markdown.code(expression)}"
    if reason := caveat(analysis, name):
        yield f"*These sets may not be exact. {markdown.plain(reason.replace('`', ''))}*"


def _uses_layer(snapshot: Snapshot, name: str) -> bool:
    """Whether the sets of a rule hold a token of the layer."""
    analysis = snapshot.by_tokens.analysis
    return name not in snapshot.token_layer.parts and bool(
        (analysis.first(name) | analysis.follow(name)) & _layer_terminals(snapshot)
    )


def _begins_with_layer(snapshot: Snapshot, name: str) -> bool:
    return bool(snapshot.by_tokens.analysis.first(name) & _layer_terminals(snapshot))


def _first_characters(snapshot: Snapshot, name: str) -> TokenSet:
    """FIRST with each token of the layer spelled out. That saves lowering the file twice."""
    analysis = snapshot.by_tokens.analysis
    first, symbols = analysis.first(name), analysis.written.token_symbols
    spelled = first & ~_layer_terminals(snapshot)
    for token in snapshot.token_layer.tokens:
        if token in symbols and first >> symbols[token] & 1:
            spelled |= analysis.first(token)
    return spelled


def _layer_terminals(snapshot: Snapshot) -> TokenSet:
    symbols = snapshot.by_tokens.analysis.written.token_symbols
    return bit_set(symbols[name] for name in snapshot.token_layer.tokens if name in symbols)


def _about_layer(snapshot: Snapshot) -> str:
    names = [markdown.code(shortened(name, 40)) for name in snapshot.token_layer.tokens]
    if len(names) == 1:
        return f"The rule {names[0]} counts as one token."
    return f"The rules {listed(names, most=4)} each count as one token."


def _about_alternative(snapshot: Snapshot, rule: Rule, path: list[Node]) -> str:
    layer = snapshot.token_layer
    view = snapshot if rule.name in (*layer.tokens, *layer.parts) else snapshot.by_tokens
    grammar = view.analysis.written
    own: dict[int, int] = {}
    for production, (owner, node, _) in enumerate(grammar.sources):
        if owner is rule and isinstance(node, Sequence):
            own.setdefault(id(node), production)
    production = next((own[id(node)] for node in reversed(path) if id(node) in own), 0)
    if not production or rule.name in view.analysis.forms.tokens:
        return ""
    text = markdown.code(shortened(alternative_text(grammar, production)))
    select = view.analysis.sets.select(production)
    if view is not snapshot and select & _layer_terminals(snapshot):
        return f"**SELECT** of {text}, by token: {_tokens(view, select)}"
    return f"**SELECT** of {text}: {_tokens(view, select)}"


def _tokens(snapshot: Snapshot, terminals: TokenSet, with_empty: bool = False) -> str:
    names = folded_names(snapshot, terminals)
    # The last one stays, since that is where the end marker is.
    shown = names if len(names) <= _MOST_TOKENS else [*names[: _MOST_TOKENS - 1], names[-1]]
    parts = [markdown.code(shortened(name, 40)) for name in shown]
    if shown is not names:
        parts.insert(-1, f"… {len(names) - len(shown):,} more …")
    return " ".join(parts + ["ε"] * with_empty) or "none"
