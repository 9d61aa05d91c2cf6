"""One version of one document. It never changes, and computes each thing at most once."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat
from threading import Lock
from typing import Any, NamedTuple, cast

from grammar_ls.analysis.analysis import Analysis, ReusableAnalysis
from grammar_ls.grammar.model import END, END_NAME, Grammar, TokenSet
from grammar_ls.ide.targets import Targets, choose_targets
from grammar_ls.syntax.directives import Directive, read_directives, values_of
from grammar_ls.syntax.edits import differences, untouched
from grammar_ls.syntax.embedding.audit import unread_rules
from grammar_ls.syntax.embedding.uncovering import Embedded, is_markdown, main_grammar, uncover
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.reading import read, reread
from grammar_ls.syntax.rereading.documents import uncover_again
from grammar_ls.syntax.rereading.fingerprint import fingerprint, with_earlier_shapes
from grammar_ls.syntax.token_layer.layer import TokenLayer, find_token_layer, with_token_layer
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree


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


class _Legacy(NamedTuple):
    """All that is kept of earlier versions. With their snapshots, all would stay in memory."""

    reading: ReadOptions | None = None
    tree: SyntaxTree | None = None
    evident_layer: TokenLayer | None = None
    analysis: ReusableAnalysis | None = None
    layered: _Legacy | None = None
    grammars: tuple[_Legacy, ...] = ()
    embedded: tuple[Embedded, ...] = ()
    unread: tuple[str, list[Span]] | None = None
    """A text, and its `unread_heads`."""


class Snapshot:
    def __init__(self, text: str, options: Options | None = None) -> None:
        self.text = text
        options = options or Options()
        reading = replace(options.reading, scanner=options.settings.scanner)
        self.options = replace(options, reading=reading)
        self.embedded: Embedded | None = None
        """Where the text came from, if this is one of the `grammars` of a document."""
        self.is_correction = False
        """It stands in for a provisional version that a full read did not confirm."""
        self._results: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, Lock] = {}
        self._earlier = _Legacy()
        self._is_typed = False
        """It comes from `edited`, and so may be provisional."""
        self._was_read_in_part = False
        self._is_confirmed = False
        self._corrected: Snapshot | None = None

    # Versions

    def with_text(self, text: str, options: Options | None = None) -> Snapshot:
        """Another version, read in full. Work on the rules that are the same is not done again."""
        later = Snapshot(text, options or self.options)
        later._earlier = self.latest._legacy()
        return later

    def edited(self, text: str, options: Options | None = None) -> Snapshot:
        """A version that the user has typed. It may be provisional: see `syntax/rereading/`."""
        later = self.with_text(text, options)
        later._is_typed = True
        return later

    def with_analysis(self, analysis: Analysis) -> Snapshot:
        """A view of another analysis, such as a rewrite's, under this grammar's options."""
        view = Snapshot(analysis.tree.text, self.main.options)
        view.tree, view.analysis = analysis.tree, analysis
        if analysis.tree.text is self.tree.text:
            view.lines = self.lines
        return view

    def retire(self) -> None:
        """Lets go of what is `memoized`. Quick fixes refer back to their snapshot, so otherwise a
        replaced version would stay in memory until the next collection."""
        known, self._results = vars(self), {}
        for other in (
            self._corrected,
            known.get("_layered"),
            *known.get("_uncovered", {}).values(),
        ):
            if other:
                other.retire()

    def _legacy(self) -> _Legacy:
        known, earlier = vars(self), self._earlier
        is_read = "tree" in known and not known.get("_uncovered")
        grammars = tuple(one._legacy() for one in known.get("_uncovered", {}).values())
        return _Legacy(
            self.options.reading if is_read else earlier.reading,
            self.tree if is_read else earlier.tree,
            known.get("_evident_layer", earlier.evident_layer),
            self.analysis.reusable if "analysis" in known else earlier.analysis,
            self._layered._legacy() if "_layered" in known else earlier.layered,
            grammars if "_uncovered" in known else earlier.grammars,
            tuple(known.get("_uncovered", earlier.embedded)),
            (self.text, self.unread_heads) if "unread_heads" in known else earlier.unread,
        )

    @property
    def is_in_use(self) -> bool:
        """Whether this version or an earlier one has been read."""
        legacy = self._legacy()
        return bool(legacy.tree or legacy.grammars)

    @property
    def is_provisional(self) -> bool:
        """Whether a full read could still differ. To find out, the text is read."""
        if not self._is_typed or self._is_confirmed or self._corrected:
            return False
        return any(one.tree and one._was_read_in_part for one in (*self.grammars, self))

    @property
    def settled(self) -> Snapshot:
        """This version as a full read gives it, which is mostly this very snapshot."""
        with self._locks.setdefault("settling", Lock()):
            if self.is_provisional:
                fresh = self.with_text(self.text)
                fresh.lines = self.lines
                if fresh.unread_heads != self.unread_heads or not self.confirm(fresh.fingerprint):
                    fresh.is_correction, self._corrected = True, fresh
        return self.latest

    def confirm(self, fresh: bytes) -> bool:
        """Whether a full read has this fingerprint too. If so, this version is settled."""
        self._is_confirmed = fresh == self.fingerprint
        return self._is_confirmed

    @property
    def latest(self) -> Snapshot:
        """`settled` if that is known already, and else this snapshot."""
        return self._corrected or self

    @cached_property
    def fingerprint(self) -> bytes:
        """A digest of all that a provisional version takes on trust."""
        trees = [(one.tree, one._evident_layer) for one in self.grammars]
        return fingerprint((trees, [(one.text, repr(one.blocks)) for one in self._uncovered]))

    # Grammars

    @cached_property
    def _uncovered(self) -> dict[Embedded, Snapshot]:
        return self.memoized(Snapshot._uncover)

    def _uncover(self) -> dict[Embedded, Snapshot]:
        reading, embedded = self.options.reading, self._earlier.embedded
        may_reread = self._is_typed and embedded and reading == embedded[0].document_options
        found = uncover_again(embedded, self.text) if may_reread else None
        self._was_read_in_part = bool(found)
        found = found or uncover(self.text, reading)
        earlier = chain(self._earlier.grammars, repeat(_Legacy()))
        self._earlier = self._earlier._replace(grammars=(), embedded=())
        return {one: self._plain(one, legacy) for one, legacy in zip(found, earlier, strict=False)}

    def _plain(self, embedded: Embedded, earlier: _Legacy) -> Snapshot:
        grammar = Snapshot(embedded.text, replace(self.options, reading=embedded.options))
        grammar._earlier, grammar._is_typed = earlier, self._is_typed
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

    @cached_property
    def unread_heads(self) -> list[Span]:
        """Where Markdown has lines that look like rules, but are in none of its grammars."""
        if self.main is self or not is_markdown(self.options.reading):
            return []
        if self._was_read_in_part and self._earlier.unread:
            text, heads = self._earlier.unread
            return untouched(heads, differences(text, self.text))
        defined = {name for grammar in self.grammars for name in grammar.tree.definitions}
        return unread_rules(self.text, [one for one in self._uncovered if one.blocks], defined)

    @cached_property
    def tree(self) -> SyntaxTree:
        return self.memoized(Snapshot._read) if self.main is self else self.main.tree

    def _read(self) -> SyntaxTree:
        earlier, reading = self._earlier.tree, self.options.reading
        if not earlier:
            return read(self.text, reading)
        may_reread = self._is_typed and reading == self._earlier.reading
        if may_reread and (tree := reread(earlier, self.text, reading)):
            self._was_read_in_part = True
            return tree
        return with_earlier_shapes(read(self.text, reading), earlier)

    @cached_property
    def analysis(self) -> Analysis:
        if self.main is not self:
            return self.main.analysis
        analysis = Analysis(self.tree, self.options.start, self._earlier.analysis)
        self._earlier = self._earlier._replace(analysis=None)
        return analysis

    @cached_property
    def token_layer(self) -> TokenLayer:
        """The evident lexical rules that the file does not mark as such."""
        if not self.analysis.is_context_free or values_of(self.directives, "scanner"):
            return TokenLayer()
        layer = self.main._evident_layer
        return TokenLayer() if self.analysis.start in (*layer.tokens, *layer.parts) else layer

    @cached_property
    def _evident_layer(self) -> TokenLayer:
        tree, earlier = self.tree, self._earlier.evident_layer
        # Like a convention, it is kept until the version is settled.
        if earlier and self._was_read_in_part and tree.definitions.keys() >= {*chain(*earlier)}:
            return earlier
        return find_token_layer(tree)

    @property
    def by_tokens(self) -> Snapshot:
        """The same text as a parser with a scanner sees it. Without a token layer, this one."""
        return self._layered if self.token_layer.tokens else self

    @cached_property
    def _layered(self) -> Snapshot:
        settings = replace(self.options.settings, scanner="auto")
        layered = Snapshot(
            self.main.text, replace(self.main.options, start=self.analysis.start, settings=settings)
        )
        tree = with_token_layer(self.tree, self.token_layer)
        layered._earlier = self._earlier.layered or _Legacy()
        self._earlier = self._earlier._replace(layered=None)
        vars(layered).update(tree=tree, token_layer=TokenLayer(), lines=self.lines)
        return layered

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.text)

    @cached_property
    def directives(self) -> tuple[Directive, ...]:
        return read_directives(self.main.text)

    @cached_property
    def targets(self) -> Targets:
        in_file = values_of(self.directives, "target")
        options = self.options
        return choose_targets(self.tree, options.targets, in_file, options.settings.targets)

    def memoized[T](self, compute: Callable[[Snapshot], T]) -> T:
        """The result of a module-level function of this snapshot, computed once."""
        with self._locks.setdefault(compute, Lock()):
            if compute not in (results := self._results):
                results[compute] = compute(self)
        return cast(T, results[compute])

    def end_marker(self, grammar: Grammar) -> str:
        """The sign to show, unless the grammar has a terminal that is spelled the same."""
        marker = self.options.end_marker or grammar.end_marker or self.options.settings.end_marker
        return END_NAME if any(t.spelling == marker for t in grammar.terminals) else marker

    def token_names(self, grammar: Grammar, terminals: TokenSet) -> list[str]:
        """A set of terminals for people: sorted, with the end marker last."""
        names = grammar.names(terminals & ~(1 << END))
        return [*names, self.end_marker(grammar)] if terminals >> END & 1 else names
