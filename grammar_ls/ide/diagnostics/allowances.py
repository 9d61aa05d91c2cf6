"""`allow=CODE`, which accepts findings in one rule, and a hint where it is no longer needed."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.locate import rule_at
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.directives import ALLOW, Directive, Value
from grammar_ls.syntax.tree import SyntaxTree

_UNFINISHED = (Code.SYNTAX_ERROR, Code.LIMIT)
"""With one of these, a finding may be missing only because the analysis stopped early."""


class Allowance(NamedTuple):
    """One code in an `allow=`."""

    code: Value
    directive: Directive
    rule: str | None
    """None if the comment is at no rule."""


def not_allowed(snapshot: Snapshot, findings: list[Diagnostic]) -> list[Diagnostic]:
    allowed = {(found.code.text, found.rule) for found in snapshot.memoized(allowances)}
    if not allowed:
        return findings
    return [found for found in findings if allowed.isdisjoint(_keys(snapshot.tree, found))]


def unneeded_allowances(snapshot: Snapshot, findings: list[Diagnostic]) -> Iterator[Diagnostic]:
    """Given all the findings, allowed or not."""
    given = [found for found in snapshot.memoized(allowances) if found.code.text in tuple(Code)]
    # Under `--target`, the file's own targets may still need what it allows.
    if not given or snapshot.options.targets or any(f.code in _UNFINISHED for f in findings):
        return
    needed = {key for found in findings for key in _keys(snapshot.tree, found)}
    for allowance in given:
        code, _, rule = allowance
        if rule is None:
            message = (
                "This `allow=` does not belong to a rule. Put it on the line above a rule, or at "
                "the end of a rule."
            )
        elif (code.text, rule) not in needed:
            message = f"{quoted(rule)} has no `{code.text}` to allow. You can remove this."
        else:
            continue
        rules = (rule,) if rule else ()
        yield Diagnostic(
            Code.UNUSED_ALLOW, Severity.HINT, message, code.span, rules, subject=allowance
        )


def allowances(snapshot: Snapshot) -> list[Allowance]:
    return [
        Allowance(code, directive, _rule_of(snapshot, directive))
        for directive in snapshot.directives
        if directive.key == ALLOW
        for code in directive.values
    ]


def _keys(tree: SyntaxTree, found: Diagnostic) -> list[tuple[str, str]]:
    """Each code and rule by which a finding can be allowed."""
    rule = rule_at(tree, found.span[0])
    return [(found.code.value, name) for name in (*found.rules, *([rule.name] if rule else []))]


def _rule_of(snapshot: Snapshot, directive: Directive) -> str | None:
    """The rule that a comment is in, or ends, or stands above with no blank line between."""
    rules, lines, offset = snapshot.tree.rules, snapshot.lines, directive.span[0]
    line = lines.line_of(offset)
    after = bisect_right(rules, offset, key=lambda rule: rule.span[0])
    if after and lines.line_of(rules[after - 1].span[1]) >= line:
        return rules[after - 1].name
    if after == len(rules):
        return None
    between = range(line + 1, lines.line_of(rules[after].span[0]))
    return rules[after].name if all(lines.content(n).strip() for n in between) else None
