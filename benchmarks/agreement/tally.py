"""Counts how often `check` and a tool agree, for the benchmarks and the tests."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import click

from benchmarks.agreement.slips import Slip, mutants
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic, Severity
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.files import SiblingLoader
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.tree import ReadOptions

Judge = Callable[[str], str]
"""From a grammar to the tool's reason to refuse it, which is empty if it accepts."""


@dataclass
class Tally:
    grammars: int = 0
    refused: int = 0
    accepted: int = 0
    missed: list[str] = field(default_factory=list)
    """Mutants that the tool refuses, with no warning or error that their original lacks."""
    false_errors: list[str] = field(default_factory=list)
    """Mutants and originals that the tool accepts, with an error."""

    @property
    def flagged_share(self) -> float:
        return 1 - len(self.missed) / max(self.refused, 1)

    def __str__(self) -> str:
        return (
            f"{self.grammars} grammars. Refused: {self.refused}, of which"
            f" {self.refused - len(self.missed)} are flagged ({self.flagged_share:.1%})."
            f" Accepted: {self.accepted}, of which {len(self.false_errors)} get an error."
        )


def tally(
    grammars: Iterable[tuple[str, str]], judge: Judge, slips: Sequence[Slip], count: int, seed: int
) -> Tally:
    """Tries `count` mutants of each file name and text. What the tool refuses as it is, is left."""
    total = Tally()
    for name, text in grammars:
        if judge(text):
            continue
        total.grammars += 1
        known = _kinds(_faults(name, text))
        slipped = mutants(text, slips, count, f"{seed} {Path(name).name}")
        for changed, slip in [(text, "as it is"), *slipped]:
            faults = _faults(name, changed)
            if reason := judge(changed):
                total.refused += 1
                if not _kinds(faults) - known:
                    total.missed.append(f"{name}, {slip}\n    {reason}")
            else:
                total.accepted += 1
                if errors := [fault for fault in faults if fault.severity is Severity.ERROR]:
                    total.false_errors.append(f"{name}, {slip}\n    {errors[0].headline}")
    return total


def _faults(name: str, text: str) -> list[Diagnostic]:
    options = Options(ReadOptions(file_name=name, load_sibling=SiblingLoader(Path(name).parent)))
    found = all_diagnostics(Snapshot(text, options))
    return [diagnostic for diagnostic in found if diagnostic.severity.is_fault]


def _kinds(faults: list[Diagnostic]) -> Counter[str]:
    """Without numbers, so that a finding that has only moved to another line is not new."""
    return Counter(re.sub(r"\d+", "", fault.headline) for fault in faults)


def command(
    judge: Judge, slips: Sequence[Slip], on_file: Callable[[Path], None] = lambda _: None
) -> click.Command:
    """The benchmark for one tool. `on_file` tells the judge whose mutants come next."""

    def grammars(files: Iterable[Path]) -> Iterator[tuple[str, str]]:
        for file in files:
            on_file(file)
            yield str(file), file.read_text("utf-8", "replace")

    @click.command()
    @click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
    @click.option("--mutants", "count", default=40, show_default=True, help="For each file.")
    @click.option("--seed", default=0, show_default=True)
    def run(files: tuple[Path, ...], count: int, seed: int) -> None:
        """List the mutants of FILES on which the tool and `check` disagree, and the totals."""
        total = tally(grammars(files), judge, slips, count, seed)
        for title, cases in (("Missed", total.missed), ("False error", total.false_errors)):
            for case in cases:
                click.echo(f"{title}: {case}")
        click.echo(total)

    return run
