"""Labels of items and of alternatives, and the variables of a rule."""

from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree
from grammar_ls.syntax.dialects.antlr.refusals.items import (
    Label,
    alternative_label,
    labels,
    parser_rules,
)
from grammar_ls.syntax.expressions import Choice, Literal, Name, Node, names_in
from grammar_ls.syntax.tree import Rule, ToolRefusal


def label_refusals(tree: AntlrTree) -> Iterator[ToolRefusal]:
    rules = parser_rules(tree)
    rule_names = {rule.name for rule in (*tree.rules, *tree.imported) if not rule.lexical}
    symbols = rule_names | {
        use.name for rule in rules for use in names_in(rule.shape) if use.name[0].isupper()
    }
    owners: dict[str, str] = {}
    for rule in rules:
        variables = tree.outline.signatures[rule.name].variables
        yield from _alternative_labels(rule, rule_names, owners)
        if not variables and "=" not in tree.source(rule.span):
            continue
        yield from _taken_names(rule, variables, symbols)
        is_labelled = any(map(alternative_label, rule.shape.alternatives))
        for scope in rule.shape.alternatives if is_labelled else (rule.shape,):
            yield from _mismatches(rule, scope)


def _taken_names(rule: Rule, variables: list[Name], symbols: set[str]) -> Iterator[ToolRefusal]:
    marks = {label.name.name: label.name for label in reversed(list(labels(rule.shape)))}
    seen = set()
    for name in (*variables, *marks.values()):
        if name.name in symbols:
            yield ToolRefusal(
                f"ANTLR refuses `{name.name}` as a label or a variable, because a rule or a token"
                " has that name. Choose another name.",
                name.span,
            )
        elif name.name in seen:
            yield ToolRefusal(
                f"ANTLR refuses `{name.name}` here, because `{rule.name}` already has a variable"
                " with that name. Choose another name.",
                name.span,
            )
        seen.add(name.name)


def _alternative_labels(
    rule: Rule, rule_names: set[str], owners: dict[str, str]
) -> Iterator[ToolRefusal]:
    """`owners` has the rule of each label so far. A label names a class, as a rule does."""
    found = [(one, alternative_label(one)) for one in rule.shape.alternatives]
    bare = [alternative for alternative, label in found if not label]
    if 0 < len(bare) < len(found):
        yield ToolRefusal(
            f"ANTLR needs a label on every alternative of `{rule.name}`, or on none."
            " End this one with `# Name`.",
            bare[0].span if bare[0].items else rule.name_span,
        )
    for label in (label for _, label in found if label):
        key = label.name[0].lower() + label.name[1:]
        if key in rule_names:
            yield ToolRefusal(
                f"ANTLR refuses the label `{label.name}`, because there is a rule `{key}`."
                " Choose another label.",
                label.span,
            )
        elif owners.setdefault(key, rule.name) != rule.name:
            yield ToolRefusal(
                f"ANTLR refuses the label `{label.name}`, because `{owners[key]}` uses it too."
                " Choose another label.",
                label.span,
            )


def _mismatches(rule: Rule, scope: Node) -> Iterator[ToolRefusal]:
    """Labels on what is neither a rule nor a token, or on two different things."""
    firsts: dict[str, Label] = {}
    for label in labels(scope):
        name, first = label.name, firsts.setdefault(label.name.name, label)
        if isinstance(label.item, Choice) and not _is_token_set(label.item):
            yield ToolRefusal(
                f"ANTLR refuses the label `{name.name}` on this group, which is not a choice of"
                " single tokens. Put the label inside, or make the group a rule.",
                name.span,
            )
        elif (label.rule, label.is_list) != (first.rule, first.is_list):
            yield ToolRefusal(
                f"ANTLR refuses `{name.name}` here, because it labels another kind of thing"
                f" earlier in `{rule.name}`. Choose another label.",
                name.span,
            )


def _is_token_set(group: Choice) -> bool:
    def is_token(item: Node) -> bool:
        return isinstance(item, Literal) or (isinstance(item, Name) and item.name[0].isupper())

    rows = [alternative.items for alternative in group.alternatives]
    return len(rows) > 1 and all(len(row) == 1 and is_token(row[0]) for row in rows)
