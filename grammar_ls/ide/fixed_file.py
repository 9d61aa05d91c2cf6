"""A whole file after one kind of rewrite, with what was done and what remains."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.errors import GrammarError
from grammar_ls.ide.grammar_file import GrammarFile
from grammar_ls.ide.in_place import rewritten_document
from grammar_ls.ide.rule_order import OrderError, named_rules, rule_order
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted_list
from grammar_ls.rewrite.engine.steps import Step
from grammar_ls.rewrite.rewritten import ReadSettings
from grammar_ls.rewrite.whole_file import (
    KINDS,
    MAKE_DIRECT,
    FileRewrite,
    StepwiseRewrite,
    in_order,
    reshaped_rules,
)
from grammar_ls.syntax.encoding import EncodingError
from grammar_ls.syntax.reading import read

_BETWEEN_CHARACTERS = (
    "Conflicts between single characters remain. They go when a scanner reads {} in one piece."
    " To say that it does, write `scanner=auto` in the `grammar-ls:` comment."
)


class FixedText(NamedTuple):
    text: str
    notes: list[str]
    """What was done, and how the trees change, in sentences."""
    remaining: list[str]
    """What was left undone and why, in sentences. Nothing, if the rewrite did its whole job."""
    steps: dict[Snapshot, Sequence[Step]]
    """For each grammar that was rewritten. They are empty unless they were asked for."""


def _rule_in(file: GrammarFile, rule: str | None) -> str | None:
    definitions = file.snapshot.tree.definitions
    if rule is None or rule in definitions:
        return rule
    if (bare := rule.removeprefix("<").removesuffix(">")) in definitions:
        return bare
    raise GrammarError(f"{file.name}: the rule to fix is `{rule}`, which has no rule")


def rewrite_for(
    snapshot: Snapshot, kind: str, rule: str | None, order: str | None, shows_steps: bool
) -> FileRewrite | StepwiseRewrite:
    """Raises `OrderError`."""
    found = (
        _kind_for(snapshot, kind, rule) if order is None else in_order(rule_order(snapshot, order))
    )
    return found._replace(shows_steps=shows_steps) if isinstance(found, FileRewrite) else found


def _kind_for(snapshot: Snapshot, kind: str, rule: str | None) -> FileRewrite | StepwiseRewrite:
    """ANTLR welcomes direct left recursion, so that goes only when its rule is named."""
    if kind != "left-recursion" or not snapshot.targets.allows_direct_left_recursion:
        return KINDS[kind]
    is_refused = rule is None or rule in MAKE_DIRECT.faulty(snapshot.analysis)
    return MAKE_DIRECT if is_refused else KINDS[kind]


def fixed_file(
    file: GrammarFile,
    kind_name: str,
    rule: str | None,
    order: str | None = None,
    shows_steps: bool = False,
) -> FixedText:
    """Fixes each grammar of a document, or those that have the rule or the order's rules."""
    parts = [replace(file, snapshot=grammar) for grammar in file.snapshot.grammars]
    if rule is not None:
        parts = [part for part in parts if {rule, rule[1:-1]} & {*part.snapshot.tree.definitions}]
    if order is not None:
        parts = [part for part in parts if None not in named_rules(part.snapshot, order).values()]
    fixed = {
        part.snapshot: _fixed(part, kind_name, _rule_in(part, rule), order, shows_steps)
        for part in parts or [file]
    }
    text, reasons = rewritten_document(file.snapshot, {g: one.text for g, one in fixed.items()})
    notes = [note for one in fixed.values() for note in one.notes if text != file.snapshot.text]
    remaining = [*(reason for one in fixed.values() for reason in one.remaining), *reasons]
    steps = {grammar: one.steps[grammar] for grammar, one in fixed.items()}
    return FixedText(text, notes, remaining, steps)


def _fixed(
    file: GrammarFile, kind_name: str, rule: str | None, order: str | None, shows_steps: bool
) -> FixedText:
    snapshot, analysis = file.snapshot, file.snapshot.analysis
    if not analysis.is_context_free or not snapshot.tree.rules:
        file.require_whole()
    try:
        kind = rewrite_for(snapshot, kind_name, rule, order, shows_steps)
    except OrderError as error:
        raise GrammarError(f"{file.name}: {error}") from None
    layer, written = snapshot.token_layer, snapshot.options.reading
    if isinstance(kind, StepwiseRewrite) and rule not in (*layer.tokens, *layer.parts):
        # As in the editor, an LR conflict is mended in tokens.
        file = replace(file, snapshot=snapshot.by_tokens)
    reading = ReadSettings(file.snapshot.options.reading, file.snapshot.options.start)
    analysis, notes, reasons, steps = kind.run(_encodable(file), reading, rule)
    if not kind.keeps_trees and (reshaped := reshaped_rules(snapshot.tree, analysis.tree)):
        notes.append(f"The parse trees change in {quoted_list(reshaped)}.")
    own = analysis.tree.definitions
    others = snapshot.tree.definitions.keys() - {rule} if rule else set()
    faulty = [name for name in kind.faulty(analysis) if name in own and name not in others]
    remaining = [kind.remains.format(quoted_list(faulty)), *reasons] if faulty else []
    is_done_in_tokens = not faulty and rule is None and file.snapshot is not snapshot
    if is_done_in_tokens and kind.faulty(
        Analysis(read(analysis.tree.text, written), reading.start)
    ):
        remaining.append(_BETWEEN_CHARACTERS.format(quoted_list(list(layer.tokens), most=4)))
    if faulty and kind_name == "ll1" and rule is None:
        before, after = len(set(kind.faulty(snapshot.analysis))), len(set(faulty))
        remaining.insert(
            1,
            f"Rules that are not LL(1): {before:,} before, {after:,} now. Run"
            " `grammar-ls check --target ll1` on the result to see each conflict.",
        )
    unread = snapshot.tree.unread
    if unread and rule is None:
        line = snapshot.lines.line_of(unread[0].span[0]) + 1
        remaining.append(
            f"The text that could not be read was not changed. Line {line}: {unread[0].message}"
        )
    return FixedText(analysis.tree.text, notes, remaining, {snapshot: steps})


def _encodable(file: GrammarFile) -> Analysis:
    """The analysis, with another sign for nothing if the file's encoding has no ε."""
    analysis, tree = file.snapshot.analysis, file.snapshot.tree
    try:
        file.decoded.encode(tree.style.empty)
    except EncodingError:
        return Analysis(replace(tree, style=replace(tree.style, empty="epsilon")), analysis.start)
    return analysis
