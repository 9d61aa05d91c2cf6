"""What the `grammar-ls:` comment says about symbols: the start, tokens and precedence."""

from dataclasses import replace

from grammar_ls.syntax.directives import Directive, Value
from grammar_ls.syntax.expressions import Literal, Name, walk
from grammar_ls.syntax.tree import Associativity, PrecedenceLevel, SyntaxTree

_ASSOCIATIVITIES = frozenset(kind.value for kind in Associativity)
_KEYS = _ASSOCIATIVITIES | {"start", "tokens"}


def with_declarations(tree: SyntaxTree, directives: tuple[Directive, ...]) -> SyntaxTree:
    if not any(directive.key in _KEYS and directive.values for directive in directives):
        return tree
    starts = [_name(value) for d in directives if d.key == "start" for value in d.values]
    tokens = [_name(value) for d in directives if d.key == "tokens" for value in d.values]
    levels = _precedence_levels(tree, directives)
    ranked = [symbol for level in levels for symbol in level.symbols if isinstance(symbol, Name)]
    lexical = {token.name for token in tokens}
    return replace(
        tree,
        start=starts[-1] if starts else tree.start,
        rules=tuple(replace(r, lexical=True) if r.name in lexical else r for r in tree.rules),
        tokens=(*tree.tokens, *(token for token in tokens if token.name not in tree.definitions)),
        precedence=(*tree.precedence, *levels),
        mentions=tuple(sorted((*tree.mentions, *starts, *tokens, *ranked), key=lambda n: n.span)),
    )


def _name(value: Value) -> Name:
    """Quotes only hold a name with spaces together, so they are no part of it."""
    start, end = value.span
    name = " ".join(value.text.split())
    if value.spelling != value.text and not value.spelling.startswith("<"):
        return Name(name, value.text, (start + 1, end - 1))
    return Name(name, value.spelling, value.span)


def _precedence_levels(
    tree: SyntaxTree, directives: tuple[Directive, ...]
) -> list[PrecedenceLevel]:
    settings = [d for d in directives if d.key in _ASSOCIATIVITIES and d.values]
    if not settings:
        return []
    nodes = [node for rule in tree.rules for node in walk(rule.shape)]
    names = {node.name for node in nodes if isinstance(node, Name)}
    literals = {
        key: node
        for node in nodes
        if isinstance(node, Literal)
        for key in (node.text, node.spelling)
    }

    def symbol(value: Value) -> Name | Literal:
        literal = literals.get(value.spelling) or literals.get(value.text)
        is_quoted = value.spelling != value.text and value.spelling[0] != "<"
        if value.text in names and not (is_quoted and literal):
            return _name(value)
        if literal:
            return replace(literal, span=value.span)
        return Literal(value.text or value.spelling, value.spelling, value.span)

    return [
        PrecedenceLevel(Associativity(d.key), tuple(map(symbol, d.values)), d.span)
        for d in settings
    ]
