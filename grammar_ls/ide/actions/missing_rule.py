"""Give a name that has no rule a rule to fill in, or declare it as a token."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.actions.declare_tokens import declaring_edits, declaring_title
from grammar_ls.ide.actions.misspelt_name import undefined_names
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.diagnostics.name_causes import PlainTokens
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Choice, Literal, Name, Sequence, Span
from grammar_ls.syntax.tree import SyntaxTree
from grammar_ls.syntax.writing.editing import rule_edits
from grammar_ls.syntax.writing.writer import InexpressibleError

# Compact text would split the word into letters, so there the rule starts out empty.
_PLACEHOLDERS = (Sequence((Literal("TODO"),)), Sequence(()))


def missing_rule(snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]) -> Iterator[Action]:
    """Offered on an `undefined-symbol` diagnostic."""
    for found in diagnostics:
        if isinstance(found.subject, PlainTokens):
            edits = partial(declaring_edits, snapshot, found.subject.names)
            yield Action(declaring_title(found.subject.names), edits, (found,), preferred=True)
    for name, (finding, (first, *_)) in undefined_names(diagnostics, span).items():
        if isinstance(first.subject, Name) and not first.subject.arguments:
            edits = partial(_new_rule, snapshot, name, first.rules[0])
            yield Action(f"Add a rule for {quoted(name)}", edits, (finding,), preferred=True)
        if snapshot.tree.traits.can_declare_tokens:
            edits = partial(declaring_edits, snapshot, [name])
            yield Action(declaring_title([name]), edits, (finding,))


def _new_rule(snapshot: Snapshot, name: str, user: str) -> list[TextEdit]:
    """The edits that add a rule after the one that uses it, or else after the last."""
    tree = snapshot.tree
    for placeholder in _PLACEHOLDERS:
        for anchor in dict.fromkeys((user, tree.rules[-1].name)):
            try:
                edits = rule_edits(tree, {}, {anchor: [(name, Choice((placeholder,)))]})
            except InexpressibleError:
                continue
            if _only_adds(tree, snapshot.with_text(applied(tree.text, edits)).tree, name):
                return edits
    raise WithheldError(f"A rule for {quoted(name)} would change how the other rules are read.")


def _only_adds(old: SyntaxTree, new: SyntaxTree, name: str) -> bool:
    added = new.definitions.get(name, [])
    others = [(rule.name, rule.shape) for rule in new.rules if rule.name != name]
    return (
        len(added) == 1
        and not added[0].broken
        and len(added[0].shape.alternatives[0].items) <= 1
        and others == [(rule.name, rule.shape) for rule in old.rules]
    )
