"""Times and memory on a yacc file, beside Bison and Lark: `python -m benchmarks.speed [FILE]`."""

import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import click
from lark.common import ParserConf
from lark.grammar import NonTerminal, Rule, Terminal
from lark.parsers.lalr_analysis import LALR_Analyzer

from benchmarks.generated import sql_like_yacc
from benchmarks.measuring import machine, seconds
from benchmarks.session import Json, Session
from grammar_ls.analysis.methods import Method
from grammar_ls.cli.inputs import load
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.snapshot import Snapshot

_BISON = "bison -fsyntax-only"


@click.command()
@click.argument("file", required=False, type=click.Path(exists=True, dir_okay=False))
@click.option("--rounds", default=9, type=click.IntRange(1), help="Rounds to take the median of.")
@click.option("--edits", default=500, type=click.IntRange(5), help="Edits to measure memory over.")
@click.option("--lark/--no-lark", default=True, help="Lark needs about half a minute.")
def main(file: str | None, rounds: int, edits: int, lark: bool) -> None:
    """With no FILE, a grammar of the size of PostgreSQL's is generated."""
    if not shutil.which("bison"):
        raise click.ClickException("bison is not on PATH")
    source = load(file, "yacc") if file else None
    if source:
        source.require_whole()
    snapshot = Snapshot(source.snapshot.text.replace("\r\n", "\n") if source else sql_like_yacc())
    grammar, counts = snapshot.analysis.bottom_up, snapshot.analysis.lr_counts(Method.LALR1)
    size = f"{len(grammar.bodies) - 1:,} productions, {counts.states:,} states"
    click.echo(f"{file or 'generated'}: {size}. {machine()}\n")
    session = Session(snapshot.text)
    probe = _Probe(session, snapshot)
    try:
        session.wait_until_idle()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "benchmark.y")
            path.write_text(snapshot.text, "utf-8")
            times = _times(session, probe, path, rounds)
        memory = _memory(session, probe, edits)
    finally:
        session.close()
    if lark:
        times["Lark's LALR(1) tables, once"] = [seconds(lambda: _lark_tables(grammar))]
    for label, measured in times.items():
        ratio = median(measured) / median(times[_BISON])
        click.echo(f"{label:42} {median(measured) * 1000:8,.0f} ms {ratio:7.2f} x Bison")
    click.echo("\nserver and worker: " + ", ".join(memory))


class _Probe:
    """Edits just after the colon of the start symbol's rule."""

    def __init__(self, session: Session, snapshot: Snapshot) -> None:
        self._session = session
        self._start = snapshot.tree.definitions[snapshot.analysis.start or ""][-1]
        self._at = self._start.arrow_span[1]
        self._line = snapshot.text.count("\n", 0, self._at) + 1
        self._size = len(snapshot.text)
        self._largest = max(snapshot.tree.rules, key=lambda rule: len(rule.shape.alternatives))
        self._edits = 0

    def change_rules(self) -> None:
        """Replace the probe's ambiguous rule by another, so that no earlier result serves."""
        self._edits += 1
        lead = "'\\1' " * (1 + self._edits % 20)
        text = f" {lead}probe_ ;\nprobe_: probe_ '\\2' probe_ | '\\3' ;\n{self._start.name}:"
        self._session.splice(self._at, self._at + self._growth(), text)

    def add_comment(self) -> None:
        self._session.splice(self._at, self._at, " /* a remark */")

    def hover(self) -> None:
        at = self._largest.name_span[0]
        found = self._session.hover(at + self._growth() * (at > self._at))
        assert "FOLLOW" in found["contents"]["value"]

    def wait_for_conflict(self) -> None:
        self._session.wait_for(lambda params: _has_conflict(params, self._line))

    def _growth(self) -> int:
        return len(self._session.text) - self._size


def _times(session: Session, probe: _Probe, path: Path, rounds: int) -> dict[str, list[float]]:
    def run(*command: str) -> float:
        return seconds(partial(subprocess.run, [*command, path], capture_output=True))

    times: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        times[_BISON].append(run(*_BISON.split()))
        steps = [
            seconds(step) for step in (probe.change_rules, probe.hover, probe.wait_for_conflict)
        ]
        times["an edit, to its published LALR(1) conflict"].append(sum(steps))
        times["a hover while that analysis runs"].append(steps[1])
        session.wait_until_idle()
        steps = [seconds(step) for step in (probe.add_comment, probe.wait_for_conflict)]
        times["an edit to a comment, to the same conflict"].append(sum(steps))
        session.wait_until_idle()
        times["a cold grammar-ls check"].append(run(sys.executable, "-m", "grammar_ls", "check"))
    return times


def _has_conflict(params: Json, line: int) -> bool:
    found = params.get("diagnostics", ())
    return any(d["code"] == "lr-conflict" and d["range"]["start"]["line"] == line for d in found)


def _memory(session: Session, probe: _Probe, edits: int) -> list[str]:
    readings = []
    for number in range(1, edits + 1):
        probe.change_rules()
        probe.hover()
        session.wait_until_idle()
        if number % (edits // 5) == 0:
            readings.append(f"{session.megabytes():.0f} MB after {number} edits")
    return readings


def _lark_tables(grammar: Grammar) -> None:
    """From the productions, so that Lark's reading is not counted. It takes no precedence."""
    symbols = [
        Terminal(f"T{s}") if grammar.is_terminal(s) else NonTerminal(f"n{s}")
        for s in range(grammar.symbol_count)
    ]
    productions = dict.fromkeys(zip(grammar.heads[1:], grammar.bodies[1:], strict=True))
    rules = [
        Rule(NonTerminal(f"n{head}"), [symbols[s] for s in body]) for head, body in productions
    ]
    analyzer: Any = LALR_Analyzer(ParserConf(rules, {}, [symbols[grammar.start].name]))
    # Its last step is left out, as that refuses the conflicts which precedence would settle.
    analyzer.compute_lr0_states()
    analyzer.compute_reads_relations()
    analyzer.compute_includes_lookback()
    analyzer.compute_lookaheads()


if __name__ == "__main__":
    main()
