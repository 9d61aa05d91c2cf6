"""The one way from text to a syntax tree, whatever the notation."""

from functools import partial

from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.syntax import dialects
from grammar_ls.syntax.census import early_refusal
from grammar_ls.syntax.declarations import with_declarations
from grammar_ls.syntax.directives import read_directives, values_of
from grammar_ls.syntax.edits import differences
from grammar_ls.syntax.embedding.uncovering import main_grammar, uncover
from grammar_ls.syntax.notation_choice import read_in_its_notation
from grammar_ls.syntax.rereading.splicing import WindowReader, spliced
from grammar_ls.syntax.rereading.window import LARGEST_EDIT, DoubtError
from grammar_ls.syntax.size_limits import within_limits
from grammar_ls.syntax.token_layer.layer import find_token_layer, with_token_layer
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

_NO_OPTIONS = ReadOptions()
_LEAST_RULES = 24
"""A smaller file is quick to read, and one edit can outweigh the evidence for its conventions."""


def read(text: str, options: ReadOptions = _NO_OPTIONS) -> SyntaxTree:
    """The tree of a text. It never fails: what could not be read is in the tree's `errors`.

    For Markdown and LaTeX, the tree's `text` is the plain text of the document's main grammar.
    """
    if grammars := uncover(text, options):
        main = main_grammar(grammars)
        text, options = main.text, main.options
    if refusal := early_refusal(text, options):
        return refusal
    directives = read_directives(text)
    tree = read_in_its_notation(text, options, directives)
    tree = within_limits(with_declarations(tree, directives))
    if [options.scanner, *values_of(directives, "scanner")][-1] == "auto":
        return with_token_layer(tree, find_token_layer(tree))
    return tree


def reread(previous: SyntaxTree, text: str, options: ReadOptions) -> SyntaxTree | None:
    """A provisional tree of a plain text, for which only the edited rules were read again.

    None if the whole text must be read.
    """
    edits = differences(previous.text, text)
    if (
        not edits
        or len(previous.rules) < _LEAST_RULES
        or sum(len(edit.text) for edit in edits) > LARGEST_EDIT
        or len(text) > MAX_FILE_SIZE
        or _settings(text) != _settings(previous.text)
    ):
        return None
    read_window = _window_reader(previous, options)
    tree = previous
    try:
        for edit in reversed(edits):
            tree = spliced(tree, edit, read_window)
    except DoubtError:
        return None
    return tree


def _settings(text: str) -> list[str]:
    return [text[slice(*directive.span)] for directive in read_directives(text)]


def _window_reader(tree: SyntaxTree, options: ReadOptions) -> WindowReader:
    if tree.traits.is_dialect:
        return partial(dialects.read_window, options=options)
    # This reader is slow to import, and a dialect's file does not need it.
    from grammar_ls.syntax.bnf.windows import read_window

    return read_window
