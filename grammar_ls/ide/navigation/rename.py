"""Rename. The new text is read back, and must be the same grammar but for the name."""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from grammar_ls.ide.navigation.occurrences import (
    Identity,
    Occurrence,
    occurrences,
    without_brackets,
)
from grammar_ls.ide.navigation.rename_checks import (
    RenameError,
    check_all_was_read,
    check_new_name,
    illegal_name,
    renamable_at,
    spells_name,
)
from grammar_ls.syntax.directives import read_directives
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Span, walk
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import reads_the_same
from grammar_ls.syntax.tree import ReadOptions, Rule, SyntaxTree
from grammar_ls.syntax.writing import WRITERS

__all__ = ["RenameError", "prepare_rename", "rename", "rename_across"]

_LABELS = (AnnotationKind.LABEL, AnnotationKind.NAMED_REFERENCE)


def prepare_rename(tree: SyntaxTree, offset: int) -> Span:
    """The text to be replaced, without angle brackets."""
    return _name_span(tree, renamable_at(tree, offset))


def rename(tree: SyntaxTree, offset: int, typed: str, options: ReadOptions) -> list[TextEdit]:
    return _edits(tree, renamable_at(tree, offset).symbol, _name_in(typed), options)


def rename_across(
    sharing: Mapping[str, SyntaxTree], old: str, typed: str, files: Mapping[str, str]
) -> dict[str, list[TextEdit]]:
    """The edits for each file of a split grammar that shares the name, by file name."""
    name, texts = _name_in(typed), dict(files)
    edits = {}
    # The file that defines the name goes first, so that the others are read against its new text.
    for file_name, tree in sorted(sharing.items(), key=lambda item: old not in item[1].definitions):
        try:
            check_all_was_read(tree, old)
            options = ReadOptions(tree.notation, file_name, load_sibling=texts.get)
            edits[file_name] = _edits(tree, Identity(old), name, options)
        except RenameError as error:
            raise RenameError(f"In {file_name}: {error}") from None
        texts[file_name] = applied(tree.text, edits[file_name])
    return edits


def _name_in(typed: str) -> str:
    typed = " ".join(typed.split())
    return typed[slice(*without_brackets(typed, (0, len(typed))))]


def _edits(tree: SyntaxTree, symbol: Identity, name: str, options: ReadOptions) -> list[TextEdit]:
    places = [f for f in occurrences(tree).by_symbol.get(symbol, []) if spells_name(tree, f)]
    if all(tree.source(_name_span(tree, place)) == name for place in places):
        return []
    check_new_name(tree, symbol, name)
    edits = [*_replacements(tree, places, name), *_in_code(tree, symbol, places, name)]
    renamed = {} if symbol.template else {symbol.name: name}
    for attempt in _with_more_spaces(tree, edits):
        if reads_the_same(tree, read(applied(tree.text, attempt), options), renamed):
            return attempt
    if not WRITERS[tree.notation]().is_legal_name(name):
        raise illegal_name(tree, name)
    raise RenameError(
        f"If `{symbol.name}` is renamed to `{name}`, the file is read as a different grammar. "
        "Choose another name."
    )


def _name_span(tree: SyntaxTree, found: Occurrence) -> Span:
    start, end = found.span
    return (start + 1, end - 1) if found.is_literal else without_brackets(tree.text, found.span)


def _replacements(tree: SyntaxTree, places: list[Occurrence], name: str) -> Iterator[TextEdit]:
    directives = read_directives(tree.text)
    bare_values = {v.span for d in directives for v in d.values if v.spelling == v.text}
    for place in places:
        needs_quotes = " " in name and place.span in bare_values
        yield TextEdit(_name_span(tree, place), f'"{name}"' if needs_quotes else name)


def _in_code(
    tree: SyntaxTree, symbol: Identity, places: list[Occurrence], name: str
) -> Iterator[TextEdit]:
    """The edits in actions, which refer to a symbol as `$name`, and in yacc also as `@name`."""
    if not tree.traits.has_code:
        return
    old = re.escape(symbol.name)
    reference = re.compile(rf"(?<![\w$]){tree.traits.code_reference}({old}(?!\w)|\[{old}\])")
    spelling = name if name.isidentifier() else f"[{name}]"
    for rule in dict.fromkeys(place.rule for place in places if place.rule):
        labels, code = _labels_and_code(rule)
        if name in labels:
            raise RenameError(f"`{name}` is already a label in `{rule.name}`. Choose another name.")
        for span in code if symbol.name not in labels else ():
            for found in reference.finditer(tree.text, *span):
                yield TextEdit(found.span(1), f"[{name}]" if found[1][0] == "[" else spelling)


def _labels_and_code(rule: Rule) -> tuple[set[str], list[Span]]:
    notes = [node for node in walk(rule.body) if isinstance(node, Annotation)]
    labels = {note.spelling.strip("[]+= \t") for note in notes if note.kind in _LABELS}
    code = [note.span for note in notes if note.kind not in _LABELS]
    return labels, [(rule.name_span[1], rule.arrow_span[0]), *code]


def _with_more_spaces(tree: SyntaxTree, edits: list[TextEdit]) -> Iterator[list[TextEdit]]:
    """The edits, then variants with more spaces, which a new name in compact text may need."""
    yield sorted(edits, key=lambda edit: edit.span)
    symbols = occurrences(tree).in_order
    joints = {one.span[1] for one, other in pairwise(symbols) if one.span[1] == other.span[0]}
    beside = joints & {edge for edit in edits for edge in edit.span}
    for chosen in filter(None, (beside, joints)):
        starts = {edit.span[0] for edit in edits}
        after = chosen - starts
        spaced = [
            TextEdit(e.span, " " * (e.span[0] in chosen) + e.text + " " * (e.span[1] in after))
            for e in edits
        ]
        alone = after - {edit.span[1] for edit in edits}
        yield sorted([*spaced, *(TextEdit((at, at), " ") for at in alone)], key=lambda e: e.span)
