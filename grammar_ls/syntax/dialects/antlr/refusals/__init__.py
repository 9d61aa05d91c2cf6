"""What ANTLR refuses in a file that has been read whole, a subject a file.

The readers note what shows at one place, such as an escape. Names with no rule, left recursion and
loops of something empty are found by the diagnostics that all notations share.
"""

from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr.outline import AntlrTree
from grammar_ls.syntax.dialects.antlr.refusals.attributes import attribute_refusals
from grammar_ls.syntax.dialects.antlr.refusals.labels import label_refusals
from grammar_ls.syntax.dialects.antlr.refusals.lexer import lexer_refusals
from grammar_ls.syntax.dialects.antlr.refusals.placement import misplaced_items
from grammar_ls.syntax.dialects.antlr.refusals.references import reference_refusals
from grammar_ls.syntax.tree import ErrorKind, ToolRefusal


def refusals(tree: AntlrTree) -> Iterator[ToolRefusal]:
    yield from misplaced_items(tree)
    yield from label_refusals(tree)
    # What was not read may define any name.
    if not tree.errors:
        yield from lexer_refusals(tree)
        yield from attribute_refusals(tree)
    if not any(error.kind is ErrorKind.MISSING_IMPORT for error in tree.errors):
        yield from reference_refusals(tree)
