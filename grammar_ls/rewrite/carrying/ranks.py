"""Keeps the precedence of a production, which by default is that of its last token."""

from collections.abc import Iterable

from grammar_ls.rewrite.engine.rhs import Rhs, without_annotations
from grammar_ls.rewrite.engine.safety import precedence_levels, refuse_ranked_tokens, token_key
from grammar_ls.rewrite.engine.uses import Use
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Literal, Name


def _deciding_token(working: WorkingGrammar, rhs: Rhs) -> Name | Literal | None:
    for item in rhs:
        if isinstance(item, Annotation) and item.subject:
            return item.subject
    symbols = [item for item in rhs if isinstance(item, Name | Literal)]
    tokens = [symbol for symbol in symbols if not working.rule_named_by(symbol)]
    return tokens[-1] if tokens and working.original.tree.default_precedence else None


def level_of(working: WorkingGrammar, rhs: Rhs) -> int | None:
    """The place of the alternative's precedence among the declared ones."""
    tree = working.original.tree
    token = _deciding_token(working, rhs) if tree.precedence else None
    return (
        working.original.memoized(precedence_levels, tree).get(token_key(tree, token))
        if token
        else None
    )


def ranked_like(working: WorkingGrammar, rhs: Rhs, model: Rhs) -> Rhs:
    """The alternative, with `%prec` if it would otherwise lose the precedence of the model."""
    level, token = level_of(working, model), _deciding_token(working, model)
    if token is None or level in (None, level_of(working, rhs)):
        return rhs
    if working.original.host is None:
        raise DeclinedError(f"An alternative would lose the precedence of `{token.spelling}`.")
    mark = Annotation(AnnotationKind.PRECEDENCE, f"%prec {token.spelling}", subject=token)
    items = [item for item in rhs if not (isinstance(item, Annotation) and item.subject)]
    last = items[-1] if items else None
    at = len(items) - (isinstance(last, Annotation) and last.kind is AnnotationKind.ACTION)
    return (*items[:at], mark, *items[at:])


def refuse_to_rerank(working: WorkingGrammar, uses: Iterable[Use], inners: list[Rhs]) -> None:
    """Declines if, with `inners` written at the uses, precedence might settle other conflicts.

    It is for a transform whose parse table nobody compares with the old one.
    """
    for use in uses:
        rhs = working.alternatives(use.rule)[use.alternative]
        ends_in_use = without_annotations(rhs)[-1] is use.item
        rule = working.rule_named_by(use.item) or use.rule
        for home, ranked in (
            *((rule, inner) for inner in inners),
            *[(use.rule, rhs)] * ends_in_use,
        ):
            if level_of(working, ranked) is not None:
                refuse_ranked_tokens(working, home, [ranked])
