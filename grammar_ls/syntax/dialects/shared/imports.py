"""Rules that a file uses and does not define: built-in ones, and those of files beside it."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    Choice,
    Expression,
    Literal,
    Sequence,
    Span,
    mapped_inside,
    names_in,
)
from grammar_ls.syntax.tree import ErrorKind, ReadError, ReadOptions, Rule, SyntaxTree

MAX_IMPORT_DEPTH = 8


class ImportedFiles:
    """The files that a grammar imports. Each is read once, and never while it is being read."""

    def __init__(
        self, options: ReadOptions, read: Callable[[str, ImportedFiles], SyntaxTree]
    ) -> None:
        self._load_text = options.load_sibling
        self._read = read
        self._trees: dict[str, SyntaxTree | None] = {}
        self._open = [options.file_name.replace("\\", "/").rpartition("/")[2]]

    @property
    def folder(self) -> str:
        """Where the file that is being read lies, from the first one: nothing, or `sub/`."""
        return "".join(self._open[-1].rpartition("/")[:2])

    def text(self, file_name: str) -> str | None:
        return self._load_text(file_name) if self._load_text else None

    def read(self, text: str) -> SyntaxTree:
        return self._read(text, self)

    def load(self, file_name: str) -> SyntaxTree | None:
        if file_name in self._open or len(self._open) > MAX_IMPORT_DEPTH:
            return None
        if file_name not in self._trees:
            self._open.append(file_name)
            text = self.text(file_name)
            self._trees[file_name] = None if text is None else self.read(text)
            self._open.pop()
        return self._trees[file_name]

    def failure(self, file_name: str, span: Span) -> ReadError:
        """The error that says why `load` gave nothing."""
        if file_name in self._open:
            return import_error(f"`{file_name}` imports itself. Remove an import.", span)
        if len(self._open) > MAX_IMPORT_DEPTH:
            return import_error(f"Imports go more than {MAX_IMPORT_DEPTH} files deep.", span)
        message = (
            f"`{file_name}` is not beside this file, so the names that it defines are taken as "
            "tokens. Put it in the same folder."
        )
        return import_error(message, span)


def import_error(message: str, span: Span) -> ReadError:
    return ReadError(message, span, ErrorKind.MISSING_IMPORT)


def first_error_of(source: SyntaxTree, file_name: str, span: Span) -> list[ReadError]:
    """One error on the import, if the imported file could not be read whole."""
    return [import_error(f"In `{file_name}`: {error.message}", span) for error in source.errors[:1]]


def without_spans(rule: Rule) -> Rule:
    """An imported rule without its spans, which belong to another text."""

    def unplaced(node: Expression) -> Expression:
        return emptied(node) if isinstance(node, Choice) else replace(node, span=NOWHERE)

    def emptied(choice: Choice) -> Choice:
        return Choice(tuple(Sequence(alternative.items) for alternative in choice.alternatives))

    body = emptied(mapped_inside(rule.shape, unplaced))
    return replace(rule.with_body(body), span=NOWHERE, name_span=NOWHERE, arrow_span=NOWHERE)


def used_from(library: Iterable[Rule], rules: list[Rule]) -> tuple[Rule, ...]:
    """The rules of the library that `rules` reach and do not define."""
    defined = {rule.name for rule in rules}
    offered = {rule.name: rule for rule in library if rule.name not in defined}

    def uses(name: str) -> list[str]:
        return [use.name for use in names_in(offered[name].shape)] if name in offered else []

    reached = set(reachable((use.name for rule in rules for use in names_in(rule.shape)), uses))
    return tuple(without_spans(rule) for name, rule in offered.items() if name in reached)


def literal_aliases(rules: Iterable[Rule]) -> dict[str, str]:
    """For the spelling of each literal that is the whole of a token, the first such token."""
    aliases: dict[str, str] = {}
    for rule in rules:
        if rule.lexical and not rule.fragment and len(rule.shape.alternatives) == 1:
            items = [i for i in rule.shape.alternatives[0].items if not isinstance(i, Annotation)]
            if len(items) == 1 and isinstance(items[0], Literal):
                aliases.setdefault(items[0].spelling, rule.name)
    return aliases
