"""Declare names as tokens: the rules of the token layer, or names that have no rule."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted_list
from grammar_ls.syntax.directives import add_directive, as_value
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.token_layer.layer import TokenLayer
from grammar_ls.syntax.tree import SyntaxTree

_RULES_SECTION = re.compile(r"(?<![^\r\n])%%")


def declare_token_layer(
    snapshot: Snapshot, span: Span, diagnostics: list[Diagnostic]
) -> Iterator[Action]:
    """Offered on conflicts between the characters of tokens."""
    if fixes := tuple(found for found in diagnostics if isinstance(found.subject, TokenLayer)):
        title = declaring_title(snapshot.token_layer.tokens)
        yield Action(title, partial(_layer_edits, snapshot), fixes, preferred=True)


def declaring_title(names: Sequence[str]) -> str:
    shown = quoted_list(names, most=4)
    return f"Declare {shown} as a token" if len(names) == 1 else f"Declare {shown} as tokens"


def declaring_edits(snapshot: Snapshot, names: Sequence[str], also: str = "") -> list[TextEdit]:
    """A `%token` line, or else `tokens=` in the `grammar-ls:` comment, `also` after it."""
    tree = snapshot.tree
    if edits := declaration_edits(tree, f"%token {' '.join(names)}"):
        return edits
    values = ",".join(map(as_value, names)) + (f" {also}" if also else "")
    if listed := [d for d in snapshot.directives if d.key == "tokens" and d.values]:
        end = listed[-1].span[1]
        return [TextEdit((end, end), f",{values}")]
    return [add_directive(tree, f"tokens={values}")]


def declaration_edits(tree: SyntaxTree, line: str) -> list[TextEdit]:
    """The edits that add a line before `%%`. There are none if the file has no such section."""
    sections = list(_RULES_SECTION.finditer(tree.text, 0, tree.rules[0].span[0]))
    if not sections or not tree.traits.has_declarations_section:
        return []
    at = len(tree.text[: sections[-1].start()].rstrip())
    return [TextEdit((at, at), tree.newline + line if at else line + tree.newline)]


def _layer_edits(snapshot: Snapshot) -> list[TextEdit]:
    names = [*snapshot.token_layer.tokens, *snapshot.token_layer.parts]
    edits = declaring_edits(snapshot, names)
    start = snapshot.analysis.start
    if start and snapshot.with_text(applied(snapshot.text, edits)).analysis.start != start:
        return declaring_edits(snapshot, names, f"start={as_value(start)}")
    return edits
