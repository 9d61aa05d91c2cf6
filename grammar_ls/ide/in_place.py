"""Features on a whole document, which may be Markdown or LaTeX around several grammars.

The rest of `ide/` sees one plain grammar at a time. Here their results are joined, and their edits
are carried into the document.
"""

from collections.abc import Callable
from dataclasses import replace

from grammar_ls.base.english import listed
from grammar_ls.ide.actions.action import Action, WithheldError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted
from grammar_ls.syntax.directives import read_directives
from grammar_ls.syntax.edits import TextEdit, applied, difference
from grammar_ls.syntax.embedding.covering import CoveringError, covered
from grammar_ls.syntax.expressions import Span, names_in
from grammar_ls.syntax.formatting import formatting_edits
from grammar_ls.syntax.formatting.embedded import embedded_formatting_edits


def document_diagnostics(
    document: Snapshot, stage: Callable[[Snapshot], list[Diagnostic]]
) -> list[Diagnostic]:
    """The diagnostics of every grammar. An example may use a rule that another one shows."""
    if len(document.grammars) == 1:
        return [*stage(document.grammars[0]), *_unread(document)]
    shown = {name for grammar in document.grammars for name in grammar.tree.definitions}
    found = [
        one
        for grammar in document.grammars
        for one in stage(grammar)
        if one.code is not Code.UNDEFINED_SYMBOL
        or not shown.issuperset(
            " ".join(grammar.tree.source(part.span).strip("<>⟨⟩").split()) for part in one.symptoms
        )
    ]
    if not any(
        directive.key in ("block", "blocks") for directive in read_directives(document.text)
    ):
        found += [one for grammar in document.grammars for one in _doubtful_split(grammar, shown)]
    return sorted([*found, *_unread(document)], key=lambda one: one.span[0])


def _unread(document: Snapshot) -> list[Diagnostic]:
    """One guess for all the lines of a Markdown file that look like rules but were not read."""
    if not (heads := document.unread_heads):
        return []
    which = listed([str(document.lines.line_of(start) + 1) for start, _ in heads])
    if len(heads) == 1:
        message = f"Line {which} was not read, but it looks like a rule."
    else:
        message = f"Lines {which} were not read, but they look like rules."
    advice = "To have rules read, put them in a code block that is tagged `bnf`."
    return [Diagnostic(Code.NOTATION_GUESS, Severity.INFORMATION, f"{message}\n{advice}", heads[0])]


def _doubtful_split(grammar: Snapshot, shown: set[str]) -> list[Diagnostic]:
    """A guess where a grammar lacks a rule that another has, since the split changes its sets."""
    tree = grammar.tree
    elsewhere = shown - tree.definitions.keys()
    uses = (name for rule in tree.rules for name in names_in(rule.body) if name.name in elsewhere)
    if (use := next(uses, None)) is None:
        return []
    message = (
        f"{quoted(use.name)} has its rule in a block that was read as a separate example."
        " Here it is a terminal.\n"
        "If all blocks are one grammar, add the line `<!-- grammar-ls: blocks=joined -->`."
        " Write `blocks=separate` if each stands alone."
    )
    return [Diagnostic(Code.NOTATION_GUESS, Severity.INFORMATION, message, use.span)]


def document_edits(grammar: Snapshot, edits: list[TextEdit]) -> list[TextEdit]:
    """Edits to one of a document's grammars as edits to the document, or `WithheldError`."""
    if grammar.embedded is None:
        return edits
    try:
        return covered(grammar.embedded, applied(grammar.text, edits))
    except CoveringError as error:
        raise WithheldError(str(error)) from None


def rewritten_document(document: Snapshot, texts: dict[Snapshot, str]) -> tuple[str, list[str]]:
    """The document with new texts for its grammars, and why any of them was left out."""
    edits, reasons = [], []
    for grammar, text in texts.items():
        try:
            edits += document_edits(grammar, [difference(grammar.text, text)])
        except WithheldError as error:
            reasons.append(str(error))
    return applied(document.text, edits), reasons


def keeps_prose(document: Snapshot, text: str) -> bool:
    """Whether a new text still has every line of the document that holds no grammar text."""
    if document.main is document:
        return True
    rows = [row for one in document.grammars if one.embedded for row in one.embedded.rows]
    lines = document.lines
    spans = (range(lines.line_of(row.span[0]), lines.line_of(row.span[1]) + 1) for row in rows)
    others = {*range(len(lines.starts))}.difference(*spans)
    return all(lines.content(number).strip(" \t>") in text for number in others)


def document_action(grammar: Snapshot, action: Action) -> Action:
    if grammar.embedded is None:
        return action
    return replace(action, edits=lambda: document_edits(grammar, action.edits()), known_edits=())


def document_formatting(document: Snapshot, within: Span | None = None) -> list[TextEdit]:
    edits: list[TextEdit] = []
    for grammar in document.grammars:
        if grammar.embedded:
            edits += embedded_formatting_edits(grammar.embedded, within)
        else:
            edits += formatting_edits(grammar.tree, grammar.options.reading, within)
    return edits
