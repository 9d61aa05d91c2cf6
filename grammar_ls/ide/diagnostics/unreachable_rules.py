"""Rules that the start symbol never reaches."""

import re
from collections.abc import Iterator

from grammar_ls.base.graphs import Graph, components, propagate, reachable
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.grouping import merged
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.expressions import names_in
from grammar_ls.syntax.token_layer.layer import is_space_or_comment


def unreachable_rules(snapshot: Snapshot) -> Iterator[Diagnostic]:
    analysis, tree = snapshot.analysis, snapshot.tree
    if not analysis.unreachable:
        return
    severity = Severity.HINT if tree.traits.spare_rules_are_usual else Severity.WARNING
    excused = _used_out_of_sight(snapshot)
    names = [name for name in analysis.unreachable if name not in excused]
    for entry, *others in _islands(snapshot, names, analysis.forms.table.uses):
        yield _unreachable(snapshot, entry, severity, _message(snapshot, entry, []))
        for name in others:
            message = f"Only unused rules, such as {quoted(entry)}, lead to {quoted(name)}."
            yield _unreachable(snapshot, name, Severity.HINT, message)


def unused_on_purpose(snapshot: Snapshot) -> Iterator[Diagnostic]:
    """White space and comments. There is nothing to mend, so only `--ungrouped` lists them."""
    for name in _spaces_and_comments(snapshot):
        message = f"{quoted(name)} is never used. That is normal for white space and comments."
        yield _unreachable(snapshot, name, Severity.HINT, message)


def _spaces_and_comments(snapshot: Snapshot) -> list[str]:
    tree, analysis = snapshot.tree, snapshot.analysis
    # There such a rule would be a token, or would not be in the file.
    if tree.traits.has_declarations_section or tree.traits.capitals_make_tokens:
        return []
    unused = filter(analysis.forms.slips.is_unused, analysis.unreachable)
    return [name for name in unused if is_space_or_comment(tree, name)]


def by_entry(snapshot: Snapshot, symptoms: dict[str, Diagnostic]) -> Iterator[Diagnostic]:
    """One finding for each unreachable rule, together with those that only it uses."""
    if not symptoms:
        return
    for entry, *others in _islands(
        snapshot, [*symptoms], snapshot.analysis.forms.slips.mended_uses
    ):
        group = [symptoms[name] for name in (entry, *others)]
        yield merged(group, _message(snapshot, entry, others))


def _message(snapshot: Snapshot, name: str, others: list[str]) -> str:
    rule, start = quoted(name), quoted(snapshot.analysis.start or "")
    fault = f"The rule {rule} is never used: the start symbol {start} does not lead to it."
    if others:
        fault += f" The same is true for {quoted_list(others, most=4)}, which it uses."
    if reaches_all_others(snapshot, name):
        return f"{fault} Use {rule} in another rule, make it the start symbol, or remove it."
    advice = f"{fault} Use {rule} in another rule, or remove it."
    if snapshot.tree.start or 2 * len(snapshot.analysis.unreachable) <= len(snapshot.tree.rules):
        return advice
    return (
        f"{advice}\nMost rules are unused. If {start} is the wrong start symbol, write"
        " `grammar-ls: start=NAME` in a comment."
    )


def reaches_all_others(snapshot: Snapshot, name: str) -> bool:
    """Whether a rule reaches all that is in use, or far more, and so may be the start symbol."""
    reach, start = snapshot.memoized(_reach), snapshot.analysis.start
    places = snapshot.analysis.forms.table.places
    own, in_use = reach[places[name]], reach[places[start or name]]
    # A first rule such as `digit` may be used by nothing.
    return not in_use & ~own or own.bit_count() > max(2 * in_use.bit_count(), len(places) // 2)


def _reach(snapshot: Snapshot) -> list[int]:
    uses = snapshot.analysis.forms.table.uses
    return propagate(uses, [1 << place for place in range(len(uses))])


def _unreachable(snapshot: Snapshot, name: str, severity: Severity, message: str) -> Diagnostic:
    span = snapshot.tree.definitions[name][0].name_span
    return Diagnostic(Code.UNREACHABLE_RULE, severity, message, span, (name,))


def _islands(snapshot: Snapshot, names: list[str], graph: Graph) -> Iterator[list[str]]:
    """The rules in groups, each led by one that reaches the rest. `graph` has all rules' uses."""
    places = snapshot.analysis.forms.table.places
    number = {places[name]: n for n, name in enumerate(names)}
    uses = [sorted(number[used] for used in graph[place] if used in number) for place in number]
    taken: set[int] = set()
    for component in reversed(list(components(uses))):
        if (entry := min(component)) not in taken:
            island = reachable([entry], lambda place: (p for p in uses[place] if p not in taken))
            taken.update(island)
            yield [names[place] for place in island]


def _used_out_of_sight(snapshot: Snapshot) -> set[str]:
    """White space, comments, and what they, a token, another `%start` or unread text use."""
    tree, table = snapshot.tree, snapshot.analysis.forms.table
    roots = {use.name for skipped in tree.skipped for use in names_in(skipped)} | table.lexical
    roots.update(_spaces_and_comments(snapshot))
    if tree.start and tree.other_starts:
        roots.update(start.name for start in (tree.start, *tree.other_starts))
    if broken := "\n".join(tree.source(rule.span) for rule in tree.rules if rule.broken):
        words = set(re.findall(r"\w+", broken))
        roots.update(n for n in table.by_name if words.issuperset(re.findall(r"\w+", n)))
    if not roots:
        return set()
    names = list(table.by_name)
    places = [place for place, name in enumerate(names) if name in roots]
    return {names[place] for place in reachable(places, table.uses.__getitem__)}
