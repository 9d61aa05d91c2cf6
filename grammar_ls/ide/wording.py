"""Pieces of messages, in the user's own symbols."""

from collections.abc import Sequence

from grammar_ls.base.bits import members
from grammar_ls.base.english import listed
from grammar_ls.grammar.model import END, Grammar, HelperKind, ProductionId, SymbolId, TokenSet
from grammar_ls.syntax.expressions import Sequence as Alternative

INDENT = "  "
"""Sets off a line of grammar or of input, which needs no quotes then."""

_LONGEST_QUOTE = 80
_MOST_TOKENS = 3


def shortened(text: str, longest: int = _LONGEST_QUOTE) -> str:
    return text if len(text) <= longest else text[: longest - 2].rstrip() + " …"


def quoted(text: str) -> str:
    return f"`{shortened(text)}`"


def quoted_list(texts: Sequence[str], conjunction: str = "and", most: int = 6) -> str:
    return listed([quoted(text) for text in dict.fromkeys(texts)], conjunction, most)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def plain_name(grammar: Grammar, terminal: SymbolId) -> str:
    """A terminal as it stands in a sentence: without its quotes, unless that would mislead."""
    spelling, _, text, *_ = grammar.terminals[terminal]
    if not text or not text.isprintable() or " " in text or text in ("•", "…", "ε", "`"):
        return spelling
    is_taken = text in grammar.rule_symbols or text in grammar.token_symbols
    return spelling if is_taken else text


def tokens_text(grammar: Grammar, tokens: TokenSet) -> str:
    """A few of the tokens, for a sentence: "`+`, `-` or the end of the input"."""
    names = sorted({plain_name(grammar, token) for token in members(tokens & ~(1 << END))})
    words = [quoted(name) for name in names] + ["the end of the input"] * (tokens >> END & 1)
    if len(words) > _MOST_TOKENS:
        words[_MOST_TOKENS - 1 :] = [f"{len(words) - _MOST_TOKENS + 1:,} other tokens"]
    return listed(words, "or")


def alternative_text(grammar: Grammar, production: ProductionId) -> str:
    """The written alternative that a production comes from, or its option or loop."""
    rule, node, _ = grammar.sources[production]
    return grammar.excerpt(rule, node)


def written_production(grammar: Grammar, production: ProductionId) -> str:
    """`E → E + T`, as written. An alternative of a group shows with `…` round it."""
    rule, node, _ = grammar.sources[production]
    text = grammar.excerpt(rule, node)
    whole = isinstance(node, Alternative) and any(node is a for a in rule.shape.alternatives)
    return f"{rule.name} → {text if whole else f'… {text} …'}"


def production_text(grammar: Grammar, production: ProductionId, dot: int | None = None) -> str:
    """`E → E • + T`, symbol by symbol as the parser has it."""
    words = grammar.words(grammar.bodies[production])
    if dot is not None:
        # In a long production, what is near the dot matters.
        before, after = words[:dot], words[dot:]
        before = ["…", *before[-5:]] if len(before) > 6 else before
        words = [*before, "•", *after]
    head = grammar.heads[production]
    helper, rule = grammar.helpers.get(head), grammar.sources[production].rule
    if helper and helper.kind is HelperKind.TEMPLATE and rule.name not in grammar.tree.definitions:
        return f"{rule.name} → {' '.join(words)}"
    if helper:
        # A loop's own symbol stands for its earlier rounds.
        inside = [word for word in words if word != grammar.name(head)]
        return f"{grammar.owner(head)} → {' '.join(['…', *inside, '…'])}"
    return f"{grammar.name(head)} → {' '.join(words if grammar.bodies[production] else ['ε'])}"
