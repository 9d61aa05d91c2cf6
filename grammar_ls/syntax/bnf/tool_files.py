"""Reads the file of a tool that has no reader of its own, and says so in one finding."""

import re
from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.syntax.bnf.conventions import pinned_conventions
from grammar_ls.syntax.bnf.normalization import normalize
from grammar_ls.syntax.bnf.quirks.other_tools import OtherTool
from grammar_ls.syntax.bnf.quirks.tool_text import find_tool_text
from grammar_ls.syntax.bnf.reader import read_under
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of
from grammar_ls.syntax.directives import Directive, values_of
from grammar_ls.syntax.expressions import Literal, Name, Prose, Span, names_in, walk
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import (
    Associativity,
    Guess,
    Pin,
    PrecedenceLevel,
    ReadError,
    SyntaxTree,
)

_FIRST_WORD = re.compile(r"[^\s\ufeff]{1,80}")
_LISTED_NAME = re.compile(r"\w++(?=\s*+(?:,|\Z))")


def read_tool_file(text: str, tool: OtherTool, directives: tuple[Directive, ...]) -> SyntaxTree:
    if tool.notation is None:
        return _unread(text, tool)
    conventions = pinned_conventions(tool.notation, directives).with_pins(
        tool=tool,
        arrows=frozenset(tool.arrows),
        has_escapes=tool.notation is not Notation.BNF,
        other_bars=("/",) * tool.is_peg,
        empty_signs=frozenset({tool.empty} - {""}),
        leading_bar_is_layout=tool.is_peg,
    )
    is_known = bool(values_of(directives, "target"))
    return as_tool_file(read_under(text, conventions).tree, tool, is_known)


def as_tool_file(tree: SyntaxTree, tool: OtherTool, is_known: bool) -> SyntaxTree:
    """The tree with the tool's declarations, and a note unless the user knows of the tool."""
    if not tree.rules:
        return _unread(tree.text, tool)
    style = replace(tree.style, empty=tool.empty)
    if not tool.is_peg:
        # New rules must do without the operators, which these tools lack or spell otherwise.
        style = replace(style, group=None, option=None, star=None, plus=None)
    tree = _with_declarations(replace(tree, style=style), tool)
    if faults := sorted(_faults(tree)):
        message = (
            f"This file is for {tool.name}. Only its plain rules can be read, and this is the"
            " first text that could not."
        )
        return replace(tree, errors=(ReadError(message, faults[0]),), guesses=())
    return replace(tree, guesses=() if is_known else (_note(tool, tree.rules[0].name_span),))


def _faults(tree: SyntaxTree) -> Iterator[Span]:
    """A tool's file has no prose and no bare marks, so those are text that the table lacks."""
    yield from (*tree.left_out, *(error.span for error in tree.errors))
    for rule in tree.rules:
        for node in walk(rule.shape):
            is_bare = isinstance(node, Literal) and not re.match(r"[\w\"'`]", node.spelling)
            if isinstance(node, Prose) or (is_bare and tree.notation is not Notation.BNF):
                yield node.span


def _unread(text: str, tool: OtherTool) -> SyntaxTree:
    first = _FIRST_WORD.search(text)
    message = f"This file is for {tool.name}, and its rules cannot be read."
    span = (first.start(), len(text.rstrip())) if first else (0, 0)
    whole = (span,) * bool(first)
    error = ReadError(message, first.span() if first else span)
    style = TRAITS[Notation.W3C].usual_style
    return SyntaxTree(text, Notation.W3C, (), (error,), whole, style, left_out=whole)


def _note(tool: OtherTool, span: Span) -> Guess:
    message = f"This file is for {tool.name}. Its rules were read as EBNF, without their code."
    if tool.is_peg:
        message += (
            "\nIn a PEG, a choice is ordered: the first alternative that matches wins."
            " So conflicts mean less here, and a fix may change what the parser accepts."
        )
    is_general = tool.target == "general"
    title = "Do not look for conflicts" if is_general else f"Check it as {tool.name} does"
    return Guess(message, span, (Pin(title, "target", tool.target),))


def _with_declarations(tree: SyntaxTree, tool: OtherTool) -> SyntaxTree:
    plain = normalize(tree.text)
    declarations = find_tool_text(plain, tool).declarations

    def names(declaration: re.Match[str], group: str) -> list[Name]:
        if not declaration.groupdict().get(group):
            return []
        is_list = group in ("tokens", "level")
        span = declaration.span(group)
        spans = [name.span() for name in _LISTED_NAME.finditer(plain, *span)] if is_list else [span]
        return [Name(key_of(plain[slice(*at)]), tree.source(at), at) for at in spans]

    starts, tokens, skipped, ranked = (
        [name for declaration in declarations for name in names(declaration, group)]
        for group in ("start", "tokens", "skipped", "level")
    )
    levels = [
        PrecedenceLevel(Associativity(found["side"]), tuple(names(found, "level")), found.span())
        for found in declarations
        if found.groupdict().get("level")
    ]
    used = {name.name for rule in tree.rules for name in names_in(rule.shape)}
    built_in = [Name(n, n) for n in tool.built_in if n in used and n not in tree.definitions]
    return replace(
        tree,
        rules=tuple(
            replace(rule, lexical=True) if re.fullmatch(tool.token_name, rule.name) else rule
            for rule in tree.rules
        ),
        start=next((start for start in starts if start.name in tree.definitions), tree.start),
        tokens=(*tree.tokens, *tokens, *built_in),
        skipped=(*tree.skipped, *skipped),
        precedence=tuple(levels),
        is_for_other_tool=True,
        tool_target="" if tool.is_peg else tool.target,
        mentions=tuple(sorted((*starts, *tokens, *ranked), key=lambda name: name.span)),
    )
