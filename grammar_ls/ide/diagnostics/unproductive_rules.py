"""Rules that derive no sentence."""

from collections.abc import Iterator

from grammar_ls.analysis.useless import unproductive_causes
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.expressions import names_in


def unproductive_rules(snapshot: Snapshot) -> Iterator[Diagnostic]:
    unproductive = set(snapshot.analysis.unproductive)
    for name in snapshot.analysis.unproductive:
        rules = snapshot.tree.definitions[name]
        if not any(rule.broken for rule in rules):
            uses = (use.name for rule in rules for use in names_in(rule.shape))
            message = _message(name, [use for use in dict.fromkeys(uses) if use in unproductive])
            span = rules[0].name_span
            yield Diagnostic(Code.UNPRODUCTIVE_RULE, Severity.WARNING, message, span, (name,))


def by_missing_base_case(snapshot: Snapshot, symptoms: list[Diagnostic]) -> Iterator[Diagnostic]:
    """One finding for the rules that lack a base case, together with all that need them."""
    by_rule = {s.rules[0]: s for s in symptoms if s.code is Code.UNPRODUCTIVE_RULE}
    for cause in unproductive_causes(snapshot.analysis.sets) if len(by_rule) > 1 else ():
        group = [by_rule[name] for name in (*cause.rules, *cause.users) if name in by_rule]
        if not group or group[0].rules[0] != cause.rules[0]:
            continue
        if len(cause.rules) > 1:
            message = (
                f"The rules {quoted_list(cause.rules)} can never end: each of their alternatives"
                " needs one of them again. Add an alternative that needs none of them."
            )
        else:
            message = _message(cause.rules[0], cause.rules if cause.is_recursive else [])
        if users := [name for name in cause.users if name in by_rule]:
            message += f" For the same reason, {quoted_list(users, most=4)} can never end."
        yield merged(group, message)


def _message(name: str, needed: list[str]) -> str:
    """`needed` has the rules that this one uses, and that derive no sentence."""
    rule = quoted(name)
    if needed == [name]:
        return (
            f"The rule {rule} can never end: each of its alternatives needs {rule} again."
            f" Add an alternative without {rule}."
        )
    if needed:
        return (
            f"The rule {rule} can never end, because it needs {quoted_list(needed, 'or')}, which"
            " can never end. Add an alternative that ends the recursion."
        )
    return f"The rule {rule} matches no text: it needs a character from an empty set. Fill the set."
