"""`load`, `loads` and the `Grammar` that they return."""

import os
import reprlib
from collections.abc import Iterable
from dataclasses import replace

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.methods import Method
from grammar_ls.api.results import (
    CompareResult,
    Finding,
    ParseResult,
    ParseTable,
    finding_of,
    nested,
)
from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError as GrammarError
from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.comparison import Compared, compare_languages
from grammar_ls.ide.convert import ConversionError, convert
from grammar_ls.ide.fixed_file import fixed_file
from grammar_ls.ide.grammar_file import (
    GrammarFile,
    bare_name,
    decoded_file,
    opened,
    options_of_file,
)
from grammar_ls.ide.in_place import document_diagnostics
from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.ide.targets import TARGET_NAMES
from grammar_ls.ide.wording import counted
from grammar_ls.parsing.equivalence.comparison import Equivalence
from grammar_ls.rewrite.whole_file import KINDS
from grammar_ls.syntax.directives import read_directives, values_of
from grammar_ls.syntax.encoding import Decoded
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ReadOptions
from grammar_ls.views import notebook
from grammar_ls.views.render.whole_tables import whole_table

_NO_FILE = "<text>"
_EARLEY = "earley"


def load(
    path: str | os.PathLike[str], *, notation: str | None = None, start: str | None = None
) -> Grammar:
    """The grammar in a file, with its imports and its project's settings."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or not name or {"\0", "\n"} & {*name}:
        raise GrammarError(f"{reprlib.repr(path)} is not a path. For a text, use `loads`")
    decoded = decoded_file(name)
    return Grammar(opened(name, decoded, options_of_file(name, _notation(notation), _start(start))))


def loads(text: str, *, notation: str | None = None, start: str | None = None) -> Grammar:
    """The grammar in a text. Nothing is read from the disk."""
    if not isinstance(text, str):
        raise GrammarError(
            f"`loads` takes a str, not {type(text).__name__}. For a file, use `load`"
        )
    options = Options(ReadOptions(_notation(notation)), bare_name(_start(start)))
    return Grammar(opened(_NO_FILE, Decoded(text.removeprefix("\ufeff")), options))


class Grammar:
    """A grammar that was read. It never changes. Get one from `load` or `loads`.

    A syntax error is a finding of `check`. Whatever needs the whole grammar raises it as a
    `GrammarError`, since an answer for a part would be wrong.
    """

    def __init__(self, file: GrammarFile, notes: Iterable[str] = ()) -> None:
        if not isinstance(file, GrammarFile):
            raise GrammarError("a Grammar comes from `load(path)` or `loads(text)`")
        self._file, self._snapshot, self._notes = file, file.snapshot, tuple(notes)

    @property
    def text(self) -> str:
        return self._snapshot.text

    @property
    def notation(self) -> str:
        return self._snapshot.tree.notation.value

    @property
    def rules(self) -> list[str]:
        """Each defined name once, in the order of the file."""
        return list(self._snapshot.tree.definitions)

    @property
    def start(self) -> str | None:
        """None if there are no rules."""
        return self._snapshot.analysis.start

    @property
    def directives(self) -> dict[str, list[str]]:
        """The keys and values of the text's `grammar-ls:` comments, which change the answers."""
        found = read_directives(self.text)
        return {directive.key: values_of(found, directive.key) for directive in found}

    @property
    def notes(self) -> tuple[str, ...]:
        """What `fix` or `convert` had to say when it made this grammar."""
        return self._notes

    @property
    def nullable(self) -> frozenset[str]:
        return frozenset(filter(self._whole.is_nullable, self.rules))

    def first(self, rule: str) -> frozenset[str]:
        """FIRST, without ε: see `nullable`."""
        return frozenset(self._whole.written.names(self._whole.first(self._rule(rule))))

    def follow(self, rule: str) -> frozenset[str]:
        """FOLLOW. The end of the input is `$end`."""
        return frozenset(self._whole.written.names(self._whole.follow(self._rule(rule))))

    @property
    def classes(self) -> dict[str, bool | None]:
        """Whether the grammar is LL(1), LR(0) and so on. None means unknown."""
        self._file.require_grammar()
        return {method.value: self._snapshot.analysis.is_in_class(method) for method in Method}

    def check(self, targets: Iterable[str] | None = None) -> list[Finding]:
        """The findings for these kinds of parser, or for those that the file is meant for."""
        snapshot = self._snapshot
        if wanted := tuple(_one_of(name, TARGET_NAMES, "a target") for name in _several(targets)):
            snapshot = Snapshot(self.text, replace(snapshot.options, targets=wanted))
        findings = [
            finding_of(found, snapshot.lines)
            for found in document_diagnostics(snapshot, advised_diagnostics)
        ]
        if not findings and not self.rules:
            # An empty answer must not pass for a faultless one.
            self._file.require_whole()
        return findings

    def fix(
        self,
        kind: str,
        *,
        rule: str | None = None,
        order: Iterable[str] | None = None,
        partial: bool = False,
    ) -> Grammar:
        """The rewritten grammar. A rewrite that falls short raises, unless `partial` is set."""
        self._file.require_grammar()
        kind = _one_of(kind, KINDS, "a fix")
        if order is not None and (kind != "left-recursion" or rule is not None):
            raise GrammarError("`order` goes with the fix left-recursion, and without `rule`")
        rule = None if rule is None else _name(rule)
        typed = None if order is None else ",".join(map(_name, _several(order)))
        text, notes, remaining, _ = fixed_file(self._file, kind, rule, typed)
        if remaining and not partial:
            raise GrammarError(f"{self._file.name}: {' '.join(remaining[:2])}")
        return self._with(text, self._snapshot.options, [*notes, *remaining])

    def convert(self, notation: str) -> Grammar:
        """The grammar in another notation. Its `notes` tell what was lost."""
        self._file.require_whole()
        target = Notation(_one_of(notation, Notation, "a notation"))
        try:
            converted = convert(self._snapshot, target)
        except ConversionError as error:
            raise GrammarError(f"{self._file.name}: {error}") from None
        options = self._snapshot.options
        reading = ReadOptions(target, load_sibling=options.reading.load_sibling)
        options = replace(options, reading=reading, start=None)
        return self._with(converted.text, options, converted.warnings)

    def parse(self, sentence: str, method: str | None = None) -> ParseResult:
        """Parses terminals with spaces between them, or real text."""
        self._file.require_whole()
        if not isinstance(sentence, str):
            raise GrammarError(f"`parse` takes a str, not {type(sentence).__name__}")
        name = None if method is None else _one_of(method, [*Method, _EARLEY], "a method")
        if given := given_automaton(self._snapshot):
            accepted = given.accepts(sentence)
            return ParseResult(accepted, None, "Accepted." if accepted else "Rejected.", (), ())
        runner = SentenceRunner(self._snapshot)
        chosen = runner.usual_method
        if name is not None:
            chosen = None if name == _EARLEY else Method(name)
        run = runner.run(sentence, chosen)
        verdict = run.verdict
        if verdict.accepted is None:
            raise GrammarError(f"{self._file.name}: {verdict.summary}")
        trees = tuple(nested(tree, verdict.tokens) for tree in run.trees if verdict.accepted)
        return ParseResult(
            verdict.accepted,
            verdict.ambiguous,
            verdict.summary,
            verdict.notes,
            trees,
            verdict.is_form,
        )

    def compare(self, other: Grammar) -> CompareResult:
        """Whether the two give the same language."""
        if not isinstance(other, Grammar):
            raise GrammarError(f"`compare` takes a Grammar, not {type(other).__name__}")
        found = compare_languages(Compared.of_file(self._file), Compared.of_file(other._file))
        differs = found.verdict is Equivalence.DIFFERENT
        return CompareResult(
            found.verdict.value,
            found.sentence if differs else None,
            ("self", "other")[found.owner] if differs else None,
            found.length if found.verdict is Equivalence.NO_DIFFERENCE_FOUND else None,
            found.notes,
        )

    def table(self, method: str) -> ParseTable:
        """The LL(1) table, or an LR method's ACTION and GOTO."""
        self._file.require_grammar()
        self._file.require_whole()
        chosen = Method(_one_of(method, Method, "a method"))
        table = whole_table(self._snapshot, chosen, is_json=True)
        shown = whole_table(self._snapshot, chosen, is_json=False).shown()
        rows = {table.grid.text_of(r[0]): table.grid.filled_cells(r) for r in table.grid.rows}
        return ParseTable(rows, tuple(table.conflicts), shown)

    def __repr__(self) -> str:
        rules = counted(len(self.rules), "rule")
        return f"<Grammar in {self.notation} notation: {rules}, start symbol {self.start}>"

    def __str__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[object, ...]:
        # What was computed stays behind, so that a grammar can go to another process.
        file = self._file
        return _restored, (file.name, file.decoded, self._snapshot.options, self._notes)

    def _repr_html_(self) -> str:
        return notebook.grammar_html(self._snapshot)

    @property
    def _whole(self) -> Analysis:
        self._file.require_grammar()
        self._file.require_whole()
        return self._snapshot.analysis

    def _rule(self, name: str) -> str:
        for spelling in (_name(name), bare_name(name)):
            if spelling is not None and spelling in self._snapshot.tree.definitions:
                return spelling
        raise GrammarError(f"{self._file.name}: `{name}` has no rule")

    def _with(self, text: str, options: Options, notes: Iterable[str]) -> Grammar:
        return _restored(self._file.name, replace(self._file.decoded, text=text), options, notes)


def _restored(name: str, decoded: Decoded, options: Options, notes: Iterable[str]) -> Grammar:
    return Grammar(GrammarFile(name, decoded, Snapshot(decoded.text, options)), notes)


def _name(name: object) -> str:
    if not isinstance(name, str):
        raise GrammarError(f"the name of a rule is a str, not {type(name).__name__}")
    return name


def _start(name: str | None) -> str | None:
    return None if name is None else _name(name)


def _several(given: Iterable[str] | None) -> Iterable[str]:
    """One value alone stands for a list of it."""
    if given is None:
        return []
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else given


def _notation(name: str | None) -> Notation | None:
    return None if name is None else Notation(_one_of(name, Notation, "a notation"))


def _one_of(name: str, choices: Iterable[str], noun: str) -> str:
    known = [str(choice) for choice in choices]
    if name not in known:
        raise GrammarError(f"{name!r} is not {noun}. Use {listed(known, 'or', len(known))}")
    return name
