"""Items that ANTLR allows only in some places of a rule."""

from collections.abc import Iterator
from itertools import zip_longest

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Expression,
    Literal,
    Name,
    Prose,
    Sequence,
    Span,
    walk,
)
from grammar_ls.syntax.tree import Correction, Rule, ToolRefusal


def misplaced_items(tree: AntlrTree) -> Iterator[ToolRefusal]:
    for slash in (span for span in tree.comments if span[1] - span[0] == 1):
        yield ToolRefusal(
            "ANTLR passes over a lone `/`. Write `|` for a choice, or `'/'` for the sign.",
            slash,
            corrections=tuple(Correction(f"Write `{new}`", slash, new) for new in ("|", "'/'")),
        )
    for rule in (rule for rule in tree.rules if not rule.broken):
        outer = set(map(id, rule.shape.alternatives))
        for node in walk(rule.shape):
            if isinstance(node, CharacterSet) and not rule.lexical:
                message = "ANTLR allows a range only in a lexer rule. Make it a token."
                yield ToolRefusal(message, node.span)
            elif isinstance(node, Sequence):
                for item, after in zip_longest(node.items, node.items[1:]):
                    if isinstance(item, Annotation):
                        yield from _misplaced(tree, rule, item, after, id(node) in outer)


def _misplaced(
    tree: AntlrTree, rule: Rule, mark: Annotation, after: Expression | None, is_outer: bool
) -> Iterator[ToolRefusal]:
    message = ""
    match mark.kind:
        case AnnotationKind.LABEL | AnnotationKind.ALIAS if rule.lexical:
            message = "ANTLR allows labels only in parser rules. Remove this one."
        case AnnotationKind.LABEL if not after or isinstance(after, Annotation):
            message = "ANTLR needs a rule or a token after this label."
        case AnnotationKind.ALIAS if after or not is_outer:
            message = "ANTLR allows `# Name` only at the end of an alternative, outside brackets."
        case AnnotationKind.COMMAND if not rule.lexical:
            message = "ANTLR allows `->` only in a lexer rule, whose name starts with a capital."
        case AnnotationKind.COMMAND if after or not is_outer:
            message = "ANTLR allows `->` and its commands only at the very end of a lexer rule."
        case AnnotationKind.COMMAND if len(rule.shape.alternatives) > 1:
            yield _command_after_choice(tree, rule, mark)
    if message:
        yield ToolRefusal(message, mark.span)


def _command_after_choice(tree: AntlrTree, rule: Rule, command: Annotation) -> ToolRefusal:
    *others, last = rule.shape.alternatives
    corrections = []
    if (
        len(last.items) > 1
        and last.items[-1] is command
        and "->" not in tree.source((others[0].span[0], others[-1].span[1]))
    ):
        span = (rule.shape.span[0], last.items[-2].span[1])
        corrections = [Correction("Put the alternatives in `( )`", span, f"({tree.source(span)})")]
    return ToolRefusal(
        "ANTLR refuses `->` in a rule with several alternatives. Put them in `( )` before it.",
        command.span,
        corrections=tuple(corrections),
    )


def negation_refusal(removed: Expression, in_lexer_rule: bool, span: Span) -> ToolRefusal | None:
    """`~` takes one character or token, or a choice of such."""
    rows = [a.items for a in removed.alternatives] if isinstance(removed, Choice) else [(removed,)]
    if all(len(row) == 1 and _is_set_member(row[0], in_lexer_rule) for row in rows):
        return None
    return ToolRefusal(
        "ANTLR allows only single characters, ranges and sets after `~`, and no names."
        if in_lexer_rule
        else "ANTLR allows only a token, or a choice of single tokens, after `~`.",
        span,
    )


def _is_set_member(item: Expression, in_lexer_rule: bool) -> bool:
    match item:
        case Literal():
            return not in_lexer_rule or len(item.text) == 1
        case Name():
            return not in_lexer_rule and item.name[0].isupper()
    return isinstance(item, CharacterSet | Prose) and item.spelling[0] not in ".~"
