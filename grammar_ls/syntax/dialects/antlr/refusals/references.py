"""Uses of rules and literals that exist, but not for the rule that uses them."""

from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree, GrammarKind
from grammar_ls.syntax.dialects.antlr.refusals.items import neighbours, parser_rules, signatures
from grammar_ls.syntax.dialects.shared.corrections import respellings
from grammar_ls.syntax.expressions import Annotation, Literal, Name, names_in, walk
from grammar_ls.syntax.tree import Correction, Rule, ToolRefusal


def reference_refusals(tree: AntlrTree) -> Iterator[ToolRefusal]:
    rules = {rule.name: rule for rule in (*tree.imported, *tree.rules)}
    declared = {token.name for token in tree.outline.tokens} | tree.outline.vocabulary
    for rule in tree.rules:
        for use in () if rule.broken else names_in(rule.shape):
            used = rules.get(use.name)
            if rule.lexical and (not used.lexical if used else use.name in declared):
                yield ToolRefusal(
                    f"ANTLR refuses `{use.name}` in a lexer rule, because it is not a lexer rule.",
                    use.span,
                    corrections=respellings(use.name, use.span, filter(str.isupper, rules)),
                )
            elif not rule.lexical and used and used.fragment and use.name not in declared:
                yield _fragment_in_parser(tree, use, used)
    yield from _arguments(tree)
    yield from _literals_without_token(tree)


def _fragment_in_parser(tree: AntlrTree, use: Name, fragment: Rule) -> ToolRefusal:
    keyword = (fragment.span[0], fragment.name_span[0])
    removal = Correction(f"Make `{use.name}` a token", keyword, "")
    return ToolRefusal(
        f"`{use.name}` is a fragment, so ANTLR's lexer never gives it to the parser."
        " Remove `fragment` from its rule, or use a token here.",
        use.span,
        corrections=(removal,) if tree.source(keyword).strip() == "fragment" else (),
    )


def _arguments(tree: AntlrTree) -> Iterator[ToolRefusal]:
    known = signatures(tree)
    has_parameters = any(signature.parameters is not None for signature in known.values())
    for rule in (r for r in parser_rules(tree) if has_parameters or "[" in tree.source(r.span)):
        given = {
            use.span: after.span
            for use, after in neighbours(rule.shape)
            if isinstance(after, Annotation) and after.spelling.startswith("[")
        }
        for use in names_in(rule.shape):
            needs_some = use.name in known and known[use.name].parameters is not None
            if needs_some and use.span not in given:
                yield ToolRefusal(
                    f"ANTLR needs arguments here, because `{use.name}` has parameters."
                    f" Write `{use.name}[...]`.",
                    use.span,
                )
            elif use.span in given and not needs_some:
                yield ToolRefusal(
                    f"ANTLR reads `[ ]` as arguments, and `{use.name}` has no parameters."
                    " For an optional part, write `( )?`.",
                    given[use.span],
                )


def _literals_without_token(tree: AntlrTree) -> Iterator[ToolRefusal]:
    """Only a combined grammar makes tokens for its literals, and only for those without a rule."""
    tokens: dict[str, list[str]] = {}
    for rule in (*tree.rules, *tree.imported):
        if literal := _sole_literal(rule):
            tokens.setdefault(literal.spelling, []).append(rule.name)
    nodes = (node for rule in parser_rules(tree) for node in walk(rule.shape))
    settled = tree.outline.vocabulary | tree.aliases.keys()
    for literal in (node for node in nodes if isinstance(node, Literal)):
        shown, names = literal.spelling, tokens.get(literal.spelling, [])
        if len(names) > 1:
            yield ToolRefusal(
                f"ANTLR refuses {shown} here, because both `{names[0]}` and `{names[1]}` are just"
                " that text. Write the name of a token.",
                literal.span,
                corrections=tuple(Correction(f"Write `{n}`", literal.span, n) for n in names[:3]),
            )
        elif tree.outline.kind is GrammarKind.PARSER and shown not in settled:
            if not tree.outline.has_vocabulary:
                yield ToolRefusal(
                    "ANTLR refuses literals in a parser grammar that has no lexer, unless another"
                    " grammar imports it. Add `options { tokenVocab = MyLexer; }`.",
                    literal.span,
                )
                return
            settled.add(shown)
            yield ToolRefusal(
                f"ANTLR refuses {shown} in a parser grammar, because no token is just that text."
                f" Add a rule such as `NAME : {shown} ;` to the lexer.",
                literal.span,
            )


def _sole_literal(rule: Rule) -> Literal | None:
    """The literal that a token is, with at most an action, a predicate or commands after it."""
    if rule.lexical and not rule.fragment and len(rule.shape.alternatives) == 1:
        match rule.shape.alternatives[0].items:
            case (Literal() as literal,) | (Literal() as literal, Annotation()):
                return literal
    return None
