"""Names with no rule."""

from collections.abc import Iterator

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.expressions import Literal, Name, moved_span, uses_by_name
from grammar_ls.syntax.token_layer import hints
from grammar_ls.syntax.tree import ErrorKind


def undefined_symbols(snapshot: Snapshot) -> Iterator[Diagnostic]:
    tree, table = snapshot.tree, snapshot.analysis.forms.table
    if any(error.kind is ErrorKind.MISSING_IMPORT for error in tree.errors):
        return
    grammar = snapshot.analysis.written
    terminals = [t.node for t in grammar.terminals if isinstance(t.node, Name)]
    unknown = [
        name
        for name in terminals
        if name.name not in table.by_name and name.name not in table.declared_tokens
    ]
    if not unknown and not grammar.approximations and not grammar.helpers:
        return
    rule_like = _look_like_rules(snapshot, unknown)
    for rule in tree.rules:
        for name, uses in uses_by_name(rule.shape).items():
            if name in table.by_name or name in table.declared_tokens or name in rule.parameters:
                continue
            for use in uses:
                if judged := _severity_and_message(snapshot, use, name in rule_like):
                    span, rules = moved_span(use.span, rule.drift), (rule.name,)
                    yield Diagnostic(Code.UNDEFINED_SYMBOL, *judged, span, rules, subject=use)


def looks_like_token(snapshot: Snapshot, use: Name) -> bool:
    """Whether a name with no rule is plainly a token: `number`, or a keyword without quotes."""
    tree, name = snapshot.tree, use.name
    if not tree.traits.can_declare_tokens or name in snapshot.analysis.forms.slips.meant:
        return False
    if hints.suggests_token(name):
        return True
    if use.spelling not in ("", name) or tree.traits.is_dialect or hints.suggests_rule(name):
        return False
    is_plain_word = name.isalpha() and name.islower()
    return (
        len(name) == 1
        or hints.suggests_keyword(name)
        or (is_plain_word and not snapshot.memoized(_quotes_keywords))
    )


def _severity_and_message(
    snapshot: Snapshot, use: Name, is_like_a_rule: bool
) -> tuple[Severity, str] | None:
    """None for a name that is a terminal by the file's own habits."""
    forms, shown = snapshot.analysis.forms, quoted(use.name)
    is_terminal = forms.table.is_implicit_token(use.name) or (
        forms.table.is_bare_terminal(use)
        and not (use.name[1:2].isalpha() and snapshot.memoized(_quotes_keywords))
    )
    if meant := forms.slips.meant.get(use.name):
        is_doubtful = is_terminal and not forms.slips.is_unused(meant)
        severity = Severity.INFORMATION if is_doubtful else Severity.WARNING
        return severity, f"{shown} has no rule. Did you mean {quoted(meant)}?"
    if is_terminal and is_like_a_rule:
        return Severity.INFORMATION, (
            f"{shown} looks like the name of a rule, but it has no rule. It is read as a terminal."
            " If that is wrong, add a rule for it."
        )
    if is_terminal:
        return None
    if not snapshot.tree.traits.can_declare_tokens:
        return Severity.WARNING, f"{shown} has no rule. Add a rule for it, or correct the name."
    return Severity.WARNING, f"{shown} has no rule. Add a rule for it, or declare it as a token."


def _quotes_keywords(snapshot: Snapshot) -> bool:
    """Whether words stand in quotes at least as often as without, or are never left bare."""
    table, terminals = snapshot.analysis.forms.table, snapshot.analysis.written.terminals
    words = [t for t in terminals if t.text and len(t.text) > 1 and t.text.isalpha()]
    in_quotes = sum(isinstance(t.node, Literal) and t.spelling != t.text for t in words)
    bare = sum(hints.suggests_keyword(t.spelling) for t in words)
    return in_quotes > (bare if table.tree.bare_terminals else 0)


def _look_like_rules(snapshot: Snapshot, unknown: list[Name]) -> set[str]:
    """The terminals that are written as the rules are: B in `S → a B`, or `if_stmt`."""
    tree = snapshot.tree
    if not tree.bare_terminals:
        return set()
    endings = {words[-1] for words in map(hints.words_of, tree.definitions) if words}
    found = {
        name
        for name in (use.name for use in unknown)
        if len(words := hints.words_of(name)) > 1 and words[-1] in endings
        if hints.suggests_rule(name) and name.isupper() == next(iter(tree.definitions)).isupper()
    }
    capitalised = {use.name for use in unknown if use.name[0].isupper()}
    lower_case = sum(use.name[0].islower() for use in unknown)
    if len(capitalised) > lower_case or not all(name[:1].isupper() for name in tree.definitions):
        return found
    rules_are_upper_case = all(name.isupper() for name in tree.definitions)
    longest = max(map(len, tree.definitions))
    return found | {
        n for n in capitalised if not n.isupper() or (rules_are_upper_case and len(n) <= longest)
    }
