"""`$name` and `$name.attribute` in actions and predicates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree, Signature
from grammar_ls.syntax.dialects.antlr.refusals.items import labels, signatures
from grammar_ls.syntax.dialects.shared.corrections import respellings
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Name,
    Node,
    Span,
    names_in,
    walk,
)
from grammar_ls.syntax.tree import Rule, ToolRefusal

_WORD = "[A-Za-z_][A-Za-z0-9_]*+"
# ANTLR finds these in the strings and the comments of an action too.
_REFERENCE = re.compile(
    rf"\\.|\$(?P<name>{_WORD})(?:(?P<mark>\.|::)(?P<attribute>{_WORD})(?!\())?", re.DOTALL
)
_OF_RULES = ("text", "start", "stop", "ctx", "parser")
_OF_TOKENS = ("text", "type", "line", "index", "pos", "channel", "int")
_CODE = (AnnotationKind.ACTION, AnnotationKind.PREDICATE, AnnotationKind.OTHER)


@dataclass
class _Scope:
    """What an action can name."""

    variables: set[str]
    attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each rule, token and label."""
    rules: set[str] = field(default_factory=set)
    """Those of them that mean nothing without an attribute."""


def attribute_refusals(tree: AntlrTree) -> Iterator[ToolRefusal]:
    if "$" not in tree.text:
        return
    known = signatures(tree)
    outside = list(tree.outline.actions)
    for rule in tree.rules:
        if rule.lexical:
            outside += _code_in(rule.shape)
        else:
            yield from _in_parser_rule(tree.text, rule, known)
    for found in _references(tree.text, outside):
        yield ToolRefusal(
            f"ANTLR refuses `${found['name']}` outside a parser rule."
            " For a plain dollar sign, write `\\$`.",
            found.span(),
        )


def _in_parser_rule(text: str, rule: Rule, known: dict[str, Signature]) -> Iterator[ToolRefusal]:
    own = known[rule.name]
    # ANTLR rewrites a left-recursive rule into one alternative.
    starts = (next(names_in(alternative), None) for alternative in rule.shape.alternatives)
    parts = (rule.shape,) if Name(rule.name) in starts else rule.shape.alternatives
    places = [(rule.shape, own.actions, False), *((part, _code_in(part), True) for part in parts)]
    for part, code, sees_symbols in places:
        if references := list(_references(text, code)):
            scope = _scope(own, part, sees_symbols, known)
            yield from filter(None, (_refusal(found, scope, known) for found in references))


def _code_in(root: Node) -> list[Span]:
    return [node.span for node in walk(root) if isinstance(node, Annotation) and node.kind in _CODE]


def _references(text: str, code: list[Span]) -> Iterator[re.Match[str]]:
    return (found for span in code for found in _REFERENCE.finditer(text, *span) if found["name"])


def _scope(own: Signature, part: Node, sees_symbols: bool, known: dict[str, Signature]) -> _Scope:
    scope = _Scope({*_OF_RULES, *(name.name for name in own.variables)})

    def add(name: str, rule: str) -> None:
        results = (result.name for result in known.get(rule, Signature()).results)
        scope.attributes[name] = (*results, *_OF_RULES) if rule else _OF_TOKENS
        if rule:
            scope.rules.add(name)

    for use in names_in(part) if sees_symbols else ():
        add(use.name, "" if use.name[0].isupper() else use.name)
    for label in labels(part):
        if label.is_list:
            scope.attributes[label.name.name] = ()
        else:
            add(label.name.name, label.rule)
    return scope


def _refusal(
    found: re.Match[str], scope: _Scope, known: dict[str, Signature]
) -> ToolRefusal | None:
    name, attribute = found["name"], found["attribute"]
    if found["mark"] == "::" and name in known:
        offered = (*(variable.name for variable in known[name].variables), *_OF_RULES)
    elif name in scope.variables:
        return None
    elif name in scope.attributes:
        offered = scope.attributes[name]
    else:
        return ToolRefusal(
            f"ANTLR refuses `${name}`, because no label, variable or symbol here has that name."
            " Correct the name. For a plain dollar sign, write `\\$`.",
            (found.start(), found.end("name")),
            corrections=respellings(
                name, found.span("name"), [*scope.variables, *scope.attributes]
            ),
        )
    if attribute and attribute not in offered:
        return ToolRefusal(
            f"ANTLR refuses `{found[0]}`, because `{name}` has no attribute `{attribute}`.",
            found.span(),
            corrections=respellings(attribute, found.span("attribute"), offered),
        )
    if not attribute and name in scope.rules:
        return ToolRefusal(
            f"ANTLR refuses `${name}` alone, because it stands for a rule."
            f" Write `${name}.ctx` or `${name}.text`.",
            found.span(),
        )
    return None
