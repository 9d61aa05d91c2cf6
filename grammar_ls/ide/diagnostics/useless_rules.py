"""Rules that the start symbol never reaches, and rules that derive no sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator

from grammar_ls.base.graphs import reachable
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import listed
from grammar_ls.syntax.expressions import names_in
from grammar_ls.syntax.tree import Notation

# Their tools can start at any rule, or pass over unused ones.
_SPARE_RULES_ARE_USUAL = (
    Notation.ABNF,
    Notation.GBNF,
    Notation.LARK,
    Notation.ANTLR,
    Notation.PGEN,
)


def unreachable_rules(snapshot: Snapshot) -> Iterator[Diagnostic]:
    analysis, tree = snapshot.analysis, snapshot.tree
    if not analysis.unreachable:
        return
    severity = Severity.HINT if tree.notation in _SPARE_RULES_ARE_USUAL else Severity.WARNING
    excused = _used_out_of_sight(snapshot)
    for name in analysis.unreachable:
        if name not in excused:
            message = (
                f"{name} cannot be reached from the start symbol, {analysis.start}."
                " Use it, or remove it."
            )
            span = tree.definitions[name][0].name_span
            yield Diagnostic(Code.UNREACHABLE_RULE, severity, message, span, (name,))


def _used_out_of_sight(snapshot: Snapshot) -> set[str]:
    """What is named by a token, by what is skipped, or in the unread part of a broken rule."""
    tree, table = snapshot.tree, snapshot.analysis.forms.table
    roots = {use.name for skipped in tree.skipped for use in names_in(skipped)} | table.lexical
    if broken := "\n".join(tree.source(rule.span) for rule in tree.rules if rule.broken):
        words = set(re.findall(r"\w+", broken))
        roots.update(n for n in table.by_name if words.issuperset(re.findall(r"\w+", n)))
    if not roots:
        return set()
    names = list(table.by_name)
    places = [place for place, name in enumerate(names) if name in roots]
    return {names[place] for place in reachable(places, table.uses.__getitem__)}


def unproductive_rules(snapshot: Snapshot) -> Iterator[Diagnostic]:
    barren = set(snapshot.analysis.unproductive)
    for name in snapshot.analysis.unproductive:
        rules = snapshot.tree.definitions[name]
        if any(rule.broken for rule in rules):
            continue
        uses = (use.name for rule in rules for use in names_in(rule.shape))
        needed = [use for use in dict.fromkeys(uses) if use in barren]
        if name in needed:
            why = f"every alternative needs {listed(needed, 'or')} again. Add a base case"
        elif needed:
            why = f"it needs {listed(needed, 'or')}, which derives none. Add a base case there"
        else:
            why = "it needs a character from an empty set"
        message = f"{name} derives no sentence: {why}."
        span = rules[0].name_span
        yield Diagnostic(Code.UNPRODUCTIVE_RULE, Severity.WARNING, message, span, (name,))
