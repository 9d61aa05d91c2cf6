"""Runs transforms, and declines one that disturbs an action or the precedence of operators."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.rewrite.engine.outcome import in_use
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_inside, nodes_in, without_annotations
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Choice, Literal, Name, Repeat
from grammar_ls.syntax.tree import SyntaxTree
from grammar_ls.syntax.writing.writer import InexpressibleError

Transform = Callable[[WorkingGrammar], WorkingGrammar]
"""May change the grammar that it is given, so call it through `attempt`."""

CODE = (AnnotationKind.ACTION, AnnotationKind.MID_RULE_ACTION, AnnotationKind.PREDICATE)
_NOUNS = {
    AnnotationKind.ACTION: "an action",
    AnnotationKind.MID_RULE_ACTION: "an action",
    AnnotationKind.PREDICATE: "a predicate",
}


class RewriteResult(NamedTuple):
    """The grammar after those of several transforms that could be done."""

    working: WorkingGrammar
    declined: list[str]
    """The reasons for the transforms that were left out."""


def attempt(working: WorkingGrammar, transform: Transform) -> WorkingGrammar:
    """The grammar after the transform and the safety checks. `working` stays as it was."""
    try:
        after = transform(working.begin_transform())
    except BudgetSpentError:
        raise DeclinedError("The rewrite reached its work limit.") from None
    touched = list(after.touched)
    guarded = [name for name in touched if not after.carried.get(name)]
    _check_annotations(working, after, guarded)
    _check_expressible(working, after, touched)
    # What a useless alternative says has no bearing on any conflict.
    if working.original.tree.precedence and after.removed == working.removed:
        _check_precedence(working, after, guarded)
    if working.original.tree.traits.order_sets_precedence:
        _check_operator_order(working, after, touched)
    return after


def attempt_each(working: WorkingGrammar, transforms: Iterable[Transform]) -> RewriteResult:
    """Applies the transforms in turn, and leaves out those that decline."""
    declined = []
    for transform in transforms:
        try:
            working = attempt(working, transform)
        except DeclinedError as reason:
            declined.append(str(reason))
    return RewriteResult(working, list(dict.fromkeys(declined)))


def _described(annotation: Annotation) -> str:
    return _NOUNS.get(annotation.kind) or f"`{' '.join(annotation.spelling.split())}`"


def refuse_annotations(working: WorkingGrammar, rule: str) -> None:
    """Declines if the rule has an annotation. For a transform that moves every alternative."""
    for node in nodes_in(working.expansion(rule)):
        if isinstance(node, Annotation):
            raise moved_annotation(working, rule, node)


def refuse_lost_code(working: WorkingGrammar) -> None:
    """Declines if a rule that is removed or orphaned would take code with it."""
    kept = set(in_use(working))
    for name in (name for name in working.original.tree.definitions if name not in kept):
        if obstacle := working.original.code_around(name):
            raise DeclinedError(obstacle)
        for node in nodes_in(working.original.alternatives(name)):
            if isinstance(node, Annotation) and node.kind in CODE:
                raise DeclinedError(f"`{name}` has {_described(node)} that would be lost.")


def binding_annotation(alternatives: list[Rhs]) -> Annotation | None:
    """An annotation that ties the alternatives to their rule. A label only goes with its item."""
    found = (node for node in nodes_in(alternatives) if isinstance(node, Annotation))
    return next((one for one in found if one.kind is not AnnotationKind.LABEL), None)


def moved_annotation(working: WorkingGrammar, rule: str, annotation: Annotation) -> DeclinedError:
    what = _described(annotation)
    return DeclinedError(f"{working.shown(rule)} has {what} that would be moved or lost.")


def _old_alternatives(before: WorkingGrammar, name: str) -> list[Rhs]:
    is_known = name in before.helpers or name in before.original.table.by_name
    return before.alternatives(name) if is_known else []


def _check_expressible(before: WorkingGrammar, after: WorkingGrammar, touched: list[str]) -> None:
    """Declines if a new group or repeat is one that the notation cannot spell."""
    for name in touched:
        operators = (
            i for rhs in after.alternatives(name) for i in rhs if type(i) in (Choice, Repeat)
        )
        for item in operators:
            if not any(item in rhs for rhs in _old_alternatives(before, name)):
                try:
                    after.original.writer.expression(item)
                except InexpressibleError as missing:
                    raise lacking(missing) from None


def lacking(missing: InexpressibleError) -> DeclinedError:
    return DeclinedError(f"The result needs {missing}, and this notation cannot write that.")


def _check_annotations(before: WorkingGrammar, after: WorkingGrammar, touched: list[str]) -> None:
    """Declines if an annotation has left, or come to, a place on which its meaning depends."""
    expanded = sorted(after.expanded - before.expanded - after.removed)
    expanded = [name for name in expanded if not after.carried.get(name)]
    # A copy of a rule that passes the test below has left out an annotated ε-alternative.
    for name in (name for name in expanded if name not in after.touched):
        if annotation := binding_annotation(before.alternatives(name)):
            raise moved_annotation(after, name, annotation)
    sources = [*touched, *expanded]
    old = dict(pair for name in sources for pair in _places(name, _old_alternatives(before, name)))
    new = dict(pair for name in sources for pair in _places(name, after.alternatives(name)))
    for places, others in ((old, new), (new, old)):
        for place, (name, annotation) in places.items():
            is_copied_label = places is new and annotation.kind is AnnotationKind.LABEL
            if place not in others and not (is_copied_label and name not in after.helpers):
                homes = (home for home, same in old.values() if same == annotation)
                raise moved_annotation(after, next(homes, name), annotation)


def _places(
    name: str, alternatives: list[Rhs]
) -> Iterator[tuple[Hashable, tuple[str, Annotation]]]:
    """Each annotation with its rule, keyed by all that its meaning depends on."""
    for rhs in alternatives:
        for annotation, following in _annotations(rhs):
            if annotation.kind is AnnotationKind.LABEL:
                place: Hashable = following
            elif annotation.kind is AnnotationKind.ALIAS and annotation is rhs[-1]:
                place = name
            else:
                place = (name, rhs)
            yield (annotation, place), (name, annotation)


def _annotations(rhs: Rhs) -> Iterator[tuple[Annotation, Rhs]]:
    """Each annotation at any depth, with the item after it, to which a label belongs."""
    for index, item in enumerate(rhs):
        if isinstance(item, Annotation):
            yield item, rhs[index + 1 : index + 2]
        elif isinstance(item, Choice | Repeat):
            for inner in alternatives_inside(item):
                yield from _annotations(inner)


def token_key(tree: SyntaxTree, symbol: Name | Literal) -> str:
    """A key for a token, which is the same for its alias."""
    if isinstance(symbol, Name):
        return symbol.name
    return tree.aliases.get(symbol.spelling) or f"'{symbol.text}'"


def _check_precedence(before: WorkingGrammar, after: WorkingGrammar, touched: list[str]) -> None:
    """Declines if an alternative that changed has a token with a declared precedence."""
    for name in touched:
        old, new = _old_alternatives(before, name), after.alternatives(name)
        same = set(old) & set(new)
        refuse_ranked_tokens(after, name, (rhs for rhs in (*old, *new) if rhs not in same))


def refuse_ranked_tokens(working: WorkingGrammar, rule: str, alternatives: Iterable[Rhs]) -> None:
    tree = working.original.tree
    levels = working.original.memoized(precedence_levels, tree)
    for node in nodes_in(alternatives):
        if isinstance(node, Name | Literal) and token_key(tree, node) in levels:
            raise DeclinedError(
                f"`{node.spelling}` in {working.shown(rule)} has a declared precedence. After "
                "this rewrite, it would not resolve the same conflicts."
            )


def precedence_levels(tree: SyntaxTree) -> dict[str, int]:
    """For the `token_key` of each token with a declared precedence, the place of its level."""
    levels = enumerate(tree.precedence)
    return {token_key(tree, symbol): place for place, level in levels for symbol in level.symbols}


def _check_operator_order(
    before: WorkingGrammar, after: WorkingGrammar, touched: list[str]
) -> None:
    """ANTLR ranks the alternatives that begin or end with their own rule by their order."""
    for name in (*touched, *sorted(after.expanded - before.expanded)):
        old = _recursions(name, _old_alternatives(before, name))
        is_ranked = any(r.on_the_left for r in old) and any(r.on_the_right for r in old)
        if name in after.removed or not is_ranked:
            continue
        new = iter(_recursions(name, after.alternatives(name)))
        if name not in touched or not all(recursion in new for recursion in old):
            raise DeclinedError(
                f"ANTLR takes the precedence of the operators of {after.shown(name)} from the order"
                " of its alternatives, and that would be lost."
            )


class _Recursion(NamedTuple):
    """At which ends an alternative has its own rule: both for `e '+' e`."""

    on_the_left: bool
    on_the_right: bool


def _recursions(name: str, alternatives: list[Rhs]) -> list[_Recursion]:
    bare = (rhs for rhs in map(without_annotations, alternatives) if len(rhs) > 1)
    found = (_Recursion(rhs[0] == Name(name), rhs[-1] == Name(name)) for rhs in bare)
    return list(filter(any, found))
