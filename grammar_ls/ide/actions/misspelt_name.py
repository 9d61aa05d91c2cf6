"""Change a name that has no rule to a similar one that has, or the other way round."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import partial
from itertools import islice

from grammar_ls.grammar.slips import letters_of
from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic
from grammar_ls.ide.locate import overlaps
from grammar_ls.ide.navigation.occurrences import (
    Identity,
    occurrences,
    without_brackets,
)
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.dialects import built_in_rules
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Name, Span
from grammar_ls.syntax.tree import SyntaxTree

_LIKENESS = 0.7
_MOST_SUGGESTIONS = 3
_MOST_NAMES = 5


def misspelt_name(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on an `undefined-symbol` diagnostic, if a similar name is defined."""
    tree, slips = snapshot.tree, snapshot.analysis.forms.slips
    for name, (finding, uses) in undefined_names(diagnostics, span).items():
        meant = slips.meant.get(name)
        others = dict.fromkeys([*filter(None, [meant]), *_similar_names(tree, name)])
        for other in list(others)[:_MOST_SUGGESTIONS]:
            is_unused = slips.is_unused(other) and other != snapshot.analysis.start
            # The spelling that stands more often is the likelier one.
            keeps_name = is_unused and len(uses) > 1
            title = f"Change {quoted(name)} to {quoted(other)}"
            edits = partial(_respelt, tree, name, other)
            yield Action(title, edits, (finding,), preferred=other == meant and not keeps_name)
            if is_unused:
                title = f"Change the unused rule {quoted(other)} to {quoted(name)}"
                edits = partial(_respelt, tree, other, name)
                yield Action(title, edits, (finding,), preferred=other == meant and keeps_name)


def undefined_names(
    diagnostics: list[Diagnostic], span: Span
) -> dict[str, tuple[Diagnostic, list[Diagnostic]]]:
    """A few undefined names, each with its finding and its uses. A selection may hold thousands."""
    found: dict[str, tuple[Diagnostic, list[Diagnostic]]] = {}
    for finding in diagnostics:
        by_name: dict[str, list[Diagnostic]] = {}
        for use in finding.symptoms:
            if use.code is Code.UNDEFINED_SYMBOL and isinstance(use.subject, Name):
                by_name.setdefault(use.subject.name, []).append(use)
        for name, uses in by_name.items():
            if len(by_name) == 1 or any(overlaps(use.span, span) for use in uses):
                found[name] = finding, uses
    return dict(islice(found.items(), _MOST_NAMES))


def _similar_names(tree: SyntaxTree, name: str) -> list[str]:
    """The rules and declared tokens that the name may mean, the likeliest first."""
    library = built_in_rules(tree.notation)
    known = [rule.name for rule in (*tree.rules, *tree.imported, *library)]
    by_letters: dict[str, list[str]] = {}
    for other in dict.fromkeys([*known, *(token.name for token in tree.tokens)]):
        by_letters.setdefault(letters_of(other), []).append(other)
    close = get_close_matches(letters_of(name), by_letters, _MOST_SUGGESTIONS, _LIKENESS)
    return [other for letters in close for other in by_letters[letters]]


def _respelt(tree: SyntaxTree, old: str, new: str) -> list[TextEdit]:
    """Edits for every place of the old name, with brackets if the new one is written so."""
    index = occurrences(tree)
    model = next((f for f in index.by_symbol.get(Identity(new), []) if not f.is_literal), None)
    places = [found.span for found in index.by_symbol[Identity(old)] if not found.is_literal]
    if model:
        return [TextEdit(span, " ".join(tree.source(model.span).split())) for span in places]
    return [TextEdit(without_brackets(tree.text, span), new) for span in places]
