"""Keeps yacc's `%type` lists in step with the rules that come and go."""

from collections.abc import Collection, Mapping

from grammar_ls.syntax.dialects.yacc.declarations import TypeList
from grammar_ls.syntax.dialects.yacc.reader import YaccTree
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import SyntaxTree


def type_lists(tree: SyntaxTree) -> list[TypeList]:
    return tree.declared.type_lists if isinstance(tree, YaccTree) else []


def retyped(
    tree: SyntaxTree, gone: Collection[str], typed_like: Mapping[str, str]
) -> tuple[list[TextEdit], list[Span]]:
    """Edits that list each new rule beside its model, and the text that goes with the old ones."""
    edits: list[TextEdit] = []
    removals: list[Span] = []
    for listed in type_lists(tree):
        going = []
        for symbol in listed.symbols:
            name, (start, end) = symbol.spelling, symbol.span
            heirs = [new for new, model in typed_like.items() if model == name]
            if heirs:
                edits.append(TextEdit(symbol.span, " ".join([name] * (name not in gone) + heirs)))
            elif name in gone:
                going.append((start, end + tree.text.startswith(",", end)))
        if going and len(going) == len(listed.symbols):
            start, end = listed.span
            going = [(start, end + tree.text.startswith(";", end))]
        removals += [_with_lone_tag(tree.text, span, listed) for span in going]
    return edits, removals


def _with_lone_tag(text: str, span: Span, listed: TypeList) -> Span:
    """In `%type <a> x <b> y`, a tag goes with its only name."""
    before = text[listed.span[0] : span[0]].rstrip()
    after = text[span[1] : listed.span[1]].lstrip()
    if before.endswith(">") and after[:1] in ("", "<"):
        ends = (symbol.span[1] for symbol in listed.symbols if symbol.span[1] <= span[0])
        return text.index("<", max(ends, default=listed.span[0])), span[1]
    return span
