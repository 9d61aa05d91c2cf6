"""Accept a finding in one rule with an `allow=` comment, or remove one that is not needed."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.diagnostics.allowances import Allowance, allowances
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.directives import ALLOW, comment_line, remove_value
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import line_start
from grammar_ls.syntax.sameness import changed_rules
from grammar_ls.syntax.tree import Rule

_MAY_BE_MEANT = {
    Code.LL1_CONFLICT: "Accept the LL(1) conflict in {} as intended",
    Code.LR_CONFLICT: "Accept the LR conflict in {} as intended",
    Code.LEFT_RECURSION: "Accept the left recursion in {} as intended",
    Code.UNREACHABLE_RULE: "Accept that {} is not used",
}


def allow_finding(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on a warning that an author may mean, and on an `allow=` that is not needed."""
    for found in diagnostics:
        rule = rule_at(snapshot.tree, found.span[0])
        if isinstance(found.subject, Allowance):
            code, directive, _ = found.subject
            edits = partial(remove_value, snapshot.tree, directive, code)
            title = f"Remove `{ALLOW}={code.text}`"
            yield Action(title, edits, (found,), preferred=True)
        # An error is what the file's own tool refuses, and a comment would not change that.
        elif rule and found.code in _MAY_BE_MEANT and found.severity is Severity.WARNING:
            title = _MAY_BE_MEANT[found.code].format(quoted(rule.name))
            yield Action(title, partial(_allow, snapshot, rule, found.code), (found,))


def _allow(snapshot: Snapshot, rule: Rule, code: Code) -> list[TextEdit]:
    tree, start = snapshot.tree, rule.span[0]
    if own := [found for found in snapshot.memoized(allowances) if found.rule == rule.name]:
        end = own[-1].code.span[1]
        return [TextEdit((end, end), f",{code}")]
    before = tree.text[line_start(tree.text, start) : start].lstrip("\ufeff")
    comment = comment_line(tree, f"{ALLOW}={code}")
    # A rule that shares its line with the one before it moves down, below the comment.
    text = tree.newline + comment if before.strip() else comment + before
    edits = [TextEdit((start, start), text)]
    after = snapshot.with_text(applied(snapshot.text, edits))
    is_allowed = any(found.rule == rule.name for found in allowances(after))
    if (
        not is_allowed
        or len(after.tree.rules) != len(tree.rules)
        or changed_rules(tree, after.tree, {})
    ):
        raise WithheldError("A comment above this rule would change how the file is read.")
    return edits
