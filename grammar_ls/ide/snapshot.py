"""One version of one document. It never changes, and computes each thing at most once."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Any, TypeVar, cast

from grammar_ls.analysis.analysis import Analysis, ReusableAnalysis
from grammar_ls.base.lazy import lazy
from grammar_ls.grammar.model import END, END_NAME, Grammar, TokenSet
from grammar_ls.ide.targets import Targets, choose_targets
from grammar_ls.syntax.directives import Directive, read_directives, values_of
from grammar_ls.syntax.embedding.uncovering import Embedded, main_grammar, uncover
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.reading import read, reread
from grammar_ls.syntax.token_layer.layer import TokenLayer, find_token_layer, with_token_layer
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree

T = TypeVar("T")


@dataclass(frozen=True)
class Settings:
    """The editor's settings, and the project's over them."""

    targets: tuple[str, ...] = ()
    end_marker: str = "$"
    ignore: tuple[str, ...] = ()
    scanner: str = "none"
    first_hints: bool = False
    follow_hints: bool = False


@dataclass(frozen=True)
class Options:
    """All that results depend on, apart from the text."""

    reading: ReadOptions = field(default_factory=ReadOptions)
    start: str | None = None
    targets: tuple[str, ...] = ()
    """The targets from flags. They beat the file's comment, which beats the settings."""
    settings: Settings = Settings()
    end_marker: str | None = None
    """From a flag. It beats the sign that the file writes, which beats the settings."""


class Snapshot:
    def __init__(
        self, text: str, options: Options | None = None, previous: Snapshot | None = None
    ) -> None:
        self.text = text
        options = options or Options()
        reading = replace(options.reading, scanner=options.settings.scanner)
        self.options = replace(options, reading=reading)
        self.embedded: Embedded | None = None
        """Where the text came from, if this is one of the `grammars` of a document."""
        self._results: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, Lock] = {}
        # Only these are kept of the previous version, or all versions would stay in memory.
        self._earlier_tree: SyntaxTree | None = None
        self._reusable: ReusableAnalysis | None = None
        if previous is not None:
            computed = previous.__dict__
            if previous.options.reading == self.options.reading:
                self._earlier_tree = computed.get("tree") or previous._earlier_tree
            analysis = computed.get("analysis")
            self._reusable = analysis.reusable if analysis else previous._reusable

    @lazy
    def _uncovered(self) -> dict[Embedded, Snapshot]:
        found = uncover(self.text, self.options.reading)
        return {embedded: self._plain(embedded) for embedded in found}

    def _plain(self, embedded: Embedded) -> Snapshot:
        grammar = Snapshot(embedded.text, replace(self.options, reading=embedded.options))
        if self.options.start and self.options.start not in grammar.tree.definitions:
            grammar.options = replace(grammar.options, start=None)
        grammar.embedded, grammar.lines = embedded, self.lines
        return grammar

    @property
    def grammars(self) -> list[Snapshot]:
        """The plain text of each grammar in Markdown or LaTeX. Any other text is its own."""
        if not self._uncovered:
            return [self]
        return [grammar for embedded, grammar in self._uncovered.items() if embedded.blocks]

    @property
    def main(self) -> Snapshot:
        """The grammar that `tree` and `analysis` are about: the start symbol's, or the longest."""
        started = [found for found, grammar in self._uncovered.items() if grammar.options.start]
        choice = tuple(started or self._uncovered)
        return self._uncovered[main_grammar(choice)] if choice else self

    def grammar_at(self, span: Span) -> Snapshot | None:
        """The first grammar that a span meets. None in prose."""
        return next((g for g in self.grammars if not g.embedded or g.embedded.meets(span)), None)

    @lazy
    def tree(self) -> SyntaxTree:
        if self.main is not self:
            return self.main.tree
        earlier, reading = self._earlier_tree, self.options.reading
        tree = reread(earlier, self.text, reading) if earlier else read(self.text, reading)
        self._earlier_tree = tree
        return tree

    @lazy
    def analysis(self) -> Analysis:
        if self.main is not self:
            return self.main.analysis
        analysis = Analysis(self.tree, self.options.start, self._reusable)
        self._reusable = None
        return analysis

    @lazy
    def token_layer(self) -> TokenLayer:
        """The evident lexical rules that the file does not mark as such."""
        if not self.analysis.is_context_free or values_of(self.directives, "scanner"):
            return TokenLayer()
        layer = find_token_layer(self.tree)
        return TokenLayer() if self.analysis.start in (*layer.tokens, *layer.parts) else layer

    @property
    def by_tokens(self) -> Snapshot:
        """The same text as a parser with a scanner sees it. Without a token layer, this one."""
        return self._layered if self.token_layer.tokens else self

    @lazy
    def _layered(self) -> Snapshot:
        settings = replace(self.options.settings, scanner="auto")
        layered = Snapshot(
            self.main.text, replace(self.main.options, start=self.analysis.start, settings=settings)
        )
        tree = with_token_layer(self.tree, self.token_layer)
        vars(layered).update(tree=tree, token_layer=TokenLayer(), lines=self.lines)
        return layered

    @lazy
    def lines(self) -> Lines:
        return Lines(self.text)

    @lazy
    def directives(self) -> tuple[Directive, ...]:
        return read_directives(self.main.text)

    @lazy
    def targets(self) -> Targets:
        in_file = values_of(self.directives, "target")
        options = self.options
        return choose_targets(self.tree, options.targets, in_file, options.settings.targets)

    def memoized(self, compute: Callable[[Snapshot], T]) -> T:
        """The result of a module-level function of this snapshot, computed once."""
        with self._locks.setdefault(compute, Lock()):
            if compute not in self._results:
                self._results[compute] = compute(self)
        return cast(T, self._results[compute])

    def with_text(self, text: str) -> Snapshot:
        return Snapshot(text, self.options, self)

    def end_marker(self, grammar: Grammar) -> str:
        """The sign to show, unless the grammar has a terminal that is spelled the same."""
        marker = self.options.end_marker or grammar.end_marker or self.options.settings.end_marker
        return END_NAME if any(t.spelling == marker for t in grammar.terminals) else marker

    def token_names(self, grammar: Grammar, terminals: TokenSet) -> list[str]:
        """A set of terminals for people: sorted, with the end marker last."""
        names = grammar.names(terminals & ~(1 << END))
        return [*names, self.end_marker(grammar)] if terminals >> END & 1 else names
