"""Which reader a text gets. What the user names is obeyed; what the content suggests is tested."""

from grammar_ls.syntax import dialects
from grammar_ls.syntax.bnf.coherence import fault_points
from grammar_ls.syntax.bnf.quirks.other_tools import OtherTool, tool_by_signs, tool_by_suffix
from grammar_ls.syntax.directives import Directive, values_of
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

_LEAST_BROKEN_SHARE = 10
"""Where under one rule in this many is broken, the file has typos and is in the right reader."""


def read_in_its_notation(
    text: str, options: ReadOptions, directives: tuple[Directive, ...]
) -> SyntaxTree:
    if given := given_notation(options, directives):
        if given in dialects.DIALECTS:
            return dialects.read(text, given, options)
        return _read_bnf(text, directives, given)
    if tool := tool_by_suffix(options.file_name):
        return _read_bnf(text, directives, tool=tool)
    dialect = dialects.detect(text, options)
    tree = dialects.read(text, dialect, options) if dialect else None
    if tree and _LEAST_BROKEN_SHARE * len(tree.unread) <= len(tree.rules):
        return tree
    if tool := tool_by_signs(text):
        return _read_bnf(text, directives, tool=tool)
    if tree and dialects.is_certain(text, options, tree.notation):
        return tree
    plain = _read_bnf(text, directives)
    return tree if tree and _points(tree) <= _points(plain) else plain


def _read_bnf(
    text: str,
    directives: tuple[Directive, ...],
    notation: Notation | None = None,
    tool: OtherTool | None = None,
) -> SyntaxTree:
    # This reader is slow to import, and a dialect's file does not need it.
    from grammar_ls.syntax.bnf.comparison import read
    from grammar_ls.syntax.bnf.tool_files import read_tool_file

    return read_tool_file(text, tool, directives) if tool else read(text, notation, directives)


def given_notation(options: ReadOptions, directives: tuple[Directive, ...]) -> Notation | None:
    named = [Notation(v) for v in values_of(directives, "notation") if v in tuple(Notation)]
    return options.notation or (named[-1] if named else None)


def _points(tree: SyntaxTree) -> int:
    """The faults of a reading. What a reader passed over, such as `%ignore`, counts against it."""
    passed_over = [span for span in tree.comments if tree.text[span[0]] == "%"]
    return fault_points(tree) + len(tree.left_out) + len(passed_over)
