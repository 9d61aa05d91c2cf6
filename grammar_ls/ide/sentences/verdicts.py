"""Puts the outcome of a trial into words: accepted or rejected, why, and how certainly."""

from grammar_ls.base.bits import members
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.grammar.model import END, END_NAME, Caveat
from grammar_ls.ide.caveats import approximation_in, caveat_sentence
from grammar_ls.ide.sentences.results import ParseVerdict, Rejection, SentenceToken
from grammar_ls.ide.sentences.trial import Trial
from grammar_ls.ide.sentences.vocabulary import UNKNOWN
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.parsing.trees import productions_in
from grammar_ls.syntax.expressions import Prose
from grammar_ls.syntax.lines import Lines

_ACCEPTED = {
    (False, False): "Accepted.",
    (False, True): "Accepted, and ambiguous: it has more than one tree.",
    (True, False): "Accepted as a sentential form.",
    (True, True): "Accepted as a sentential form, and ambiguous: it has more than one tree.",
}
"""By whether the input is a sentential form, and whether it is ambiguous."""


def verdict_of(snapshot: Snapshot, trial: Trial) -> ParseVerdict:
    grammar, text = trial.grammar, trial.text
    special = {UNKNOWN: None, END: END_NAME}
    tokens = tuple(
        SentenceToken(
            special[symbol] if symbol in special else grammar.name(symbol), text[slice(*span)], span
        )
        for symbol, span in trial.words
    )
    doubts = _doubts(snapshot, trial)
    notes = (*trial.notes, *doubts)
    if trial.trees:
        ambiguous = len(trial.trees) > 1 or (None if trial.may_be_ambiguous else False)
        summary = _ACCEPTED[trial.is_form, bool(ambiguous)]
        return ParseVerdict(
            True, ambiguous, summary, tokens, trial.is_form, None, notes, not doubts
        )
    span = tokens[trial.stop].span if trial.stop < len(tokens) else (len(text), len(text))
    expected = tuple(snapshot.token_names(grammar, trial.expected))
    rejection = Rejection(trial.stop, span, expected)
    summary = _rejection_summary(trial, rejection)
    return ParseVerdict(False, False, summary, tokens, trial.is_form, rejection, notes, not doubts)


def _doubts(snapshot: Snapshot, trial: Trial) -> list[str]:
    grammar = trial.grammar
    if trial.trees:
        found = approximation_in(grammar, productions_in(trial.trees))
    else:
        # A difference or a condition only narrows the language, so a rejection stands.
        widening = (Caveat.BROKEN, Caveat.TOO_LARGE)
        found = next((a for a in grammar.approximations if a.caveat in widening), None)
    if found:
        return [f"This may be wrong. {caveat_sentence(grammar, found)}"]
    if not trial.trees and trial.stop < len(trial.words):
        for terminal in map(grammar.terminals.__getitem__, members(trial.expected)):
            if isinstance(terminal.node, Prose):
                described = quoted(terminal.spelling)
                return [
                    f"This may be wrong. {described} is a description in words, so it matches "
                    "only that exact text."
                ]
    tree = snapshot.tree
    if tree.unread:
        return ["This may be wrong. A part of the grammar could not be read."]
    return ["This may be wrong. An imported grammar is missing."] * bool(tree.errors)


def unknown_verdict(spent: BudgetSpentError) -> ParseVerdict:
    return ParseVerdict(None, None, f"The work limit for {spent.task} was reached.")


def _rejection_summary(trial: Trial, rejection: Rejection) -> str:
    grammar, (start, end) = trial.grammar, rejection.span
    if not trial.expected and trial.stop == 0 and not trial.is_form:
        return f"Rejected: {grammar.name(grammar.start)} derives no sentence at all."
    options = grammar.names(trial.expected & ~(1 << END))
    wanted = [quoted_list(options, "or", most=12)] if options else []
    wanted += ["the end of the input"] * (trial.expected >> END & 1)
    advice = f" Expected {', or '.join(wanted)}." if wanted else ""
    if start == end:
        return f"Rejected: the input ends too soon.{advice}"
    lines = Lines(trial.text)
    line, column = lines.position(start)
    place = f"line {line + 1}, " * (len(lines.starts) > 1) + f"column {column + 1}"
    written = trial.text[start:end]
    found = quoted(written) if written.isprintable() and written.strip() else repr(written)
    known = trial.words[trial.stop].symbol != UNKNOWN
    if known:
        return f"Rejected at {place}: {found} cannot come here.{advice}"
    return f"Rejected at {place}: {found} is not a terminal of this grammar.{advice}"
