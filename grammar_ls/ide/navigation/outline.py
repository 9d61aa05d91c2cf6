"""The outline of a file: its rules, with their named alternatives under them."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from grammar_ls.ide.wording import shortened
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Span, moved_span
from grammar_ls.syntax.tree import Rule, SyntaxTree

_LONGEST_DETAIL = 60


class EntryKind(Enum):
    RULE = auto()
    TOKEN = auto()
    ALTERNATIVE = auto()


class OutlineEntry(NamedTuple):
    name: str
    kind: EntryKind
    span: Span
    name_span: Span
    detail: str = ""
    children: tuple[OutlineEntry, ...] = ()


def outline(tree: SyntaxTree) -> list[OutlineEntry]:
    """An entry for each rule. A head that is repeated straight away makes no new entry."""
    runs = (list(run) for _, run in groupby(tree.rules, key=lambda rule: rule.name))
    return [entry(tree, run) for run in runs if run[0].name.strip()]


def entry(tree: SyntaxTree, rules: list[Rule]) -> OutlineEntry:
    """One entry for definitions of one name that follow each other."""
    first = rules[0]
    return OutlineEntry(
        first.name,
        EntryKind.TOKEN if first.lexical else EntryKind.RULE,
        (first.span[0], rules[-1].span[1]),
        first.name_span,
        preview(tree, rules),
        tuple(named for rule in rules for named in _named_alternatives(rule)),
    )


def preview(tree: SyntaxTree, rules: list[Rule]) -> str:
    """The start of the right-hand side, on one line."""
    spans = [moved_span(rule.shape.span, rule.drift) for rule in rules[:_LONGEST_DETAIL]]
    bodies = (tree.text[start : min(end, start + 4 * _LONGEST_DETAIL)] for start, end in spans)
    return shortened(" ".join(f" {tree.style.bar} ".join(bodies).split()), _LONGEST_DETAIL)


def _named_alternatives(rule: Rule) -> Iterator[OutlineEntry]:
    for alternative in rule.shape.alternatives:
        last = alternative.items[-1] if alternative.items else None
        if isinstance(last, Annotation) and last.kind is AnnotationKind.ALIAS:
            name = last.spelling.lstrip("#->").split()[-1]
            end = last.span[1] + rule.drift
            span = moved_span(alternative.span, rule.drift)
            yield OutlineEntry(name, EntryKind.ALTERNATIVE, span, (end - len(name), end))
