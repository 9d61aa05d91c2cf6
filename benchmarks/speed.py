"""Times and memory while typing, beside Bison and Lark: `python -m benchmarks.speed [FILE]`."""

import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from functools import partial
from itertools import cycle
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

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
from grammar_ls.ide.convert import convert
from grammar_ls.ide.in_place import document_edits
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.expressions import Choice, Literal, Name, Sequence
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.writing.editing import rule_edits

_BISON = "bison -fsyntax-only"
_PROBES, _BURST = 20, 5


@click.command()
@click.argument("file", required=False, type=click.Path(exists=True, dir_okay=False))
@click.option("--rounds", default=9, type=click.IntRange(1), help="Rounds to take the median of.")
@click.option("--edits", default=500, type=click.IntRange(0), help="Edits to measure memory over.")
@click.option("--lark", is_flag=True, help="Time Lark's tables too, which takes half a minute.")
def main(file: str | None, rounds: int, edits: int, lark: bool) -> None:
    """FILE is in any notation. With none, a grammar of the size of PostgreSQL's is generated."""
    if not shutil.which("bison"):
        raise click.ClickException("bison is not on PATH")
    source = load(file) if file else None
    if source:
        source.require_whole()
    snapshot = source.snapshot if source else Snapshot(sql_like_yacc())
    grammar, counts = snapshot.analysis.bottom_up, snapshot.analysis.lr_counts(Method.LALR1)
    size = f"{len(grammar.bodies) - 1:,} productions, {counts.states:,} states"
    click.echo(f"{file or 'generated'}: {size}. {machine()}\n")
    probes, suffix = [_probe(snapshot, n) for n in range(_PROBES)], Path(file or "g.y").suffix
    session = Session(snapshot.text, suffix=suffix)
    try:
        session.hover(0)  # The server reads a file for itself when it is first asked about it.
        session.wait_until_analysed()
        with tempfile.TemporaryDirectory() as folder:
            own, as_yacc = Path(folder, f"own{suffix}"), Path(folder, "converted.y")
            own.write_text(snapshot.text, "utf-8")
            as_yacc.write_text(convert(snapshot, Notation.YACC).text, "utf-8")
            times = defaultdict(list)
            for probe, _ in zip(cycle(probes), range(rounds)):
                for label, time in _round(session, probe, own, as_yacc).items():
                    times[label].append(time)
        memory = _memory(session, probes, edits)
    finally:
        session.close()
    if lark:
        times["Lark's LALR(1) tables, once"] = [seconds(lambda: _lark_tables(grammar))]
    for label, measured in times.items():
        ratio = median(measured) / median(times[_BISON])
        click.echo(f"{label:42} {median(measured) * 1000:8,.0f} ms {ratio:7.2f} x Bison")
    click.echo("\nserver and worker: " + ", ".join(memory))


class _Probe(NamedTuple):
    """The file with one more rule, which is ambiguous and left-recursive."""

    text: str
    name: str
    largest_rule: int
    """The offset of its name."""


def _probe(snapshot: Snapshot, number: int) -> _Probe:
    """Each has other productions, so that no earlier result serves."""
    grammar, start, probe = snapshot.main, snapshot.analysis.start or "", Name(f"probe{number}")
    own = [one for rule in grammar.tree.definitions[start] for one in rule.body.alternatives]
    use = Sequence((*[Literal("~")] * (number + 1), probe))
    body = Choice((Sequence((probe, Literal("~"), probe)), Sequence((Literal("@"),))))
    edits = rule_edits(grammar.tree, {start: Choice((use, *own))}, {start: [(probe.name, body)]})
    text = applied(snapshot.text, document_edits(grammar, edits))
    largest = max(grammar.tree.rules, key=lambda rule: len(rule.shape.alternatives)).name_span[0]
    growth = (len(text) - len(snapshot.text)) * (largest > edits[0].span[0])
    return _Probe(text, probe.name, largest + growth)


def _round(session: Session, probe: _Probe, own: Path, as_yacc: Path) -> dict[str, float]:
    def run(*command: str | Path) -> float:
        return seconds(partial(subprocess.run, command, capture_output=True))

    def note_findings(params: Json) -> bool:
        for found in params.get("diagnostics", ()):
            if f"`{probe.name}`" in found["message"].partition("\n")[0]:
                times.setdefault(f"an edit, to its {found['code']}", perf_counter() - began)
        if "pending" in params and not params["pending"]:
            times["an edit, to all findings and examples"] = perf_counter() - began
        return params.get("pending") is False

    session.wait_until_idle()
    times = {_BISON: run(*_BISON.split(), as_yacc)}
    times["a cold grammar-ls check"] = run(sys.executable, "-m", "grammar_ls", "check", own)
    changes = session.changes_to(probe.text)
    began = perf_counter()
    session.change(changes)
    assert "FOLLOW" in session.hover(probe.largest_rule)["contents"]["value"]
    times["a hover right after an edit"] = perf_counter() - began
    session.wait_for(note_findings)
    return times


def _memory(session: Session, probes: list[_Probe], edits: int) -> list[str]:
    readings = []
    for probe, number in zip(cycle(probes[::-1]), range(1, edits + 1)):
        session.change(session.changes_to(probe.text))
        session.hover(probe.largest_rule)
        # As in typing, most analyses are cut short by the next edit.
        if number % _BURST:
            session.wait_for(lambda params: "diagnostics" in params)
        else:
            session.wait_until_analysed()
        if number % max(1, edits // 5) == 0:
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
