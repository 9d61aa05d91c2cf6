"""The edits for a rewrite, handed over only once the new text has been read back and compared."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.budget import pass_checkpoint
from grammar_ls.rewrite.engine.outcome import Outcome
from grammar_ls.rewrite.engine.safety import CODE, lacking
from grammar_ls.rewrite.engine.short_sentences import differing_rule
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Expression,
    Literal,
    mapped_inside,
    walk,
)
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import Likeness, bodies, misread_rules
from grammar_ls.syntax.tree import ErrorKind, ReadOptions, SyntaxTree
from grammar_ls.syntax.writing.editing import joined_edits, rule_edits
from grammar_ls.syntax.writing.source import remarks
from grammar_ls.syntax.writing.writer import InexpressibleError

_TASK = "the check of an edit"


@dataclass(frozen=True)
class Verified:
    """Edits whose result has been read back, and found to be what the rewrite meant."""

    edits: list[TextEdit]
    analysis: Analysis
    """The analysis of the new text."""


class UnsafeEditError(DeclinedError):
    """The new text, read back, is not what was meant. That says nothing about the grammar."""

    def __init__(self, fault: str) -> None:
        super().__init__(f"This edit is not safe. {fault}")


def verified(outcome: Outcome, options: ReadOptions, start: str | None = None) -> Verified:
    """The outcome's edits, checked with the user's `options` and `start`, or `DeclinedError`."""
    old = outcome.original.analysis
    if outcome.is_empty:
        return Verified([], old)
    faults = []
    pass_checkpoint(_TASK)
    for edits in _spellings(outcome):
        new = Analysis(read(applied(old.tree.text, edits), options), start)
        if not (fault := _fault(outcome, new)):
            return Verified(edits, new)
        faults.append(fault)
    raise UnsafeEditError(faults[0])


def _spellings(outcome: Outcome) -> Iterator[list[TextEdit]]:
    """The edits; then variants that keep the reader from guessing anything anew."""
    tree, start = outcome.original.tree, outcome.original.analysis.start or ""
    written = partial(
        rule_edits, tree, outcome.changes, outcome.added, outcome.merged, outcome.typed_like
    )
    try:
        edits = written()
    except InexpressibleError as missing:
        raise lacking(missing) from None
    yield edits
    # In some files a new line begins an alternative, or ends the rule.
    if (unwrapped := written(wraps=False)) != edits:
        yield unwrapped
    may_be_compact = tree.traits.may_be_compact
    if may_be_compact:
        # Respacing spells each item anew, which fails for one that can only be copied: `aopt`.
        with suppress(InexpressibleError):
            yield written(respaced=outcome.changes)
    pins = [("start", f"<{start}>" if " " in start else start), ("notation", tree.notation.value)]
    pins += [(guess.pins[0].key, guess.pins[0].value) for guess in tree.guesses if guess.pins]
    pins += [("spacing", "spaced" if tree.style.separator else "compact")]
    for key, value in dict.fromkeys(pins):
        yield joined_edits([*set_directive(tree, key, value), *edits])
    if may_be_compact:
        with suppress(InexpressibleError):
            yield (spaced := written(respaced=tree.definitions))
            yield joined_edits([*set_directive(tree, "spacing", "spaced"), *spaced])
    with suppress(InexpressibleError):
        changes = {name: body and _quoted(body) for name, body in outcome.changes.items()}
        added = {at: [(n, _quoted(b)) for n, b in rules] for at, rules in outcome.added.items()}
        quoted = rule_edits(tree, changes, added, outcome.merged, outcome.typed_like)
        if quoted != edits:
            yield quoted


def _quoted(body: Choice) -> Choice:
    """The body with its bare marks in quotes. In a new place, `.` may read as any character."""

    def requoted(item: Expression) -> Expression:
        if isinstance(item, Literal) and item.spelling == item.text and not item.text.isalnum():
            return replace(item, spelling="")
        return item

    return mapped_inside(body, requoted)


def _fault(outcome: Outcome, new: Analysis) -> str | None:
    """What is wrong with the new text, as a sentence for the refusal."""
    old = outcome.original.analysis
    added = {name for rules in outcome.added.values() for name, _ in rules}
    gone = {name for name, body in outcome.changes.items() if body is None}
    if len(new.tree.errors) > len(old.tree.errors):
        if any(error.kind is ErrorKind.LIMIT for error in new.tree.errors):
            return "The new text would be over a size limit."
        return "The new text would have a syntax error."
    if strays := new.tree.definitions.keys() ^ (old.tree.definitions.keys() - gone | added):
        return f"`{min(strays)}` would be read differently in the new text."
    if new.start != old.start:
        return "Another rule would become the start symbol."
    if _comments(old.tree) - _comments(new.tree):
        return "A comment would be lost."
    meant = _code(outcome.analysis.tree) | (_code(old.tree) - outcome.rewritten_code)
    if meant - _code(new.tree) or any(map(outcome.original.code_around, gone)):
        return "An action would be lost."
    pass_checkpoint(_TASK)
    if misread := _misread(outcome, new.tree):
        return f"`{misread[0]}` would be read differently in the new text."
    compared = [name for name in outcome.changes if name not in gone]
    expanded = {*outcome.expanded, *outcome.changes, *added}
    if changed := differing_rule(old.forms.table, new.forms.table, compared, expanded):
        return f"`{changed}` would derive different sentences."
    return None


def _misread(outcome: Outcome, new: SyntaxTree) -> list[str]:
    old, found = bodies(outcome.original.tree), bodies(new)
    kept = ((name, body) for name, body in old.items() if name not in outcome.changes)
    if misread := misread_rules(kept, found, Likeness.EXACT):
        return misread
    # Short sentences alone would miss a symbol that is misread in a long alternative.
    written = chain(outcome.changes.items(), *outcome.added.values())
    return misread_rules(((name, body) for name, body in written if body), found, Likeness.SYMBOLS)


def _code(tree: SyntaxTree) -> set[str]:
    nodes = (node for rule in tree.rules for node in walk(rule.shape))
    return {node.spelling for node in nodes if isinstance(node, Annotation) and node.kind in CODE}


def _comments(tree: SyntaxTree) -> Counter[str]:
    """By words, since comments may be joined, and a pin may be added to one."""
    return Counter(word for span in remarks(tree) for word in tree.source(span).split())
