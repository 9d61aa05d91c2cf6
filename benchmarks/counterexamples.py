"""Conflict examples beside Bison's: `python -m benchmarks.counterexamples [FILE]...`."""

import os
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import replace
from json import loads
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.generated import sql_like_yacc
from benchmarks.measuring import machine
from grammar_ls.analysis.methods import Method
from grammar_ls.base.bits import members
from grammar_ls.cli.inputs import load
from grammar_ls.grammar.model import Grammar
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.parsing.counterexamples.example import Nature
from grammar_ls.parsing.counterexamples.lr import lr_examples

_MEGABYTE = 1 << 20
_OUR_MEMORY = 1024
_PROOF = re.compile(r"reduce conflict on tokens? (.*):\n(?:.*\n)*?\s*(Example|First example)")


class Usage(NamedTuple):
    seconds: float
    """Of CPU time."""
    megabytes: int
    status: int
    output: str


@click.command()
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False))
@click.option("--seconds", default=60, help="The CPU time that Bison may take for one file.")
@click.option("--megabytes", default=2048, help="The memory that Bison may take.")
def main(files: tuple[str, ...], seconds: int, megabytes: int) -> None:
    """Only the rules of FILES are used, with no precedence. With none, a grammar is generated."""
    click.echo(f"{machine()}. Bison is capped at {seconds} s and {megabytes:,} MB.")
    snapshots = {name: load(name).snapshot for name in files}
    for name, snapshot in (snapshots or {"generated": Snapshot(sql_like_yacc())}).items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "grammar.y")
            path.write_text(_bare_rules(snapshot.analysis.bottom_up), "utf-8")
            click.echo(f"\n{name}")
            _compare(path, seconds, megabytes)


def _bare_rules(grammar: Grammar) -> str:
    """As yacc that Bison reads, whatever the dialect of the file."""
    tokens = " ".join(f"s{terminal}" for terminal in range(grammar.terminal_count))
    rules = (
        f"s{head}: {' '.join(f's{symbol}' for symbol in body)};\n"
        for head, body in zip(grammar.heads[1:], grammar.bodies[1:], strict=True)
    )
    return f"%token {tokens}\n%start s{grammar.start}\n%%\n{''.join(rules)}"


def _compare(path: Path, seconds: int, megabytes: int) -> None:
    plain = _run(["bison", "-fsyntax-only", path.name], path.parent, seconds, megabytes)
    check = [sys.executable, "-m", "grammar_ls", "check", "--format", "json", path.name]
    ours = _run(check, path.parent, 600, _OUR_MEMORY)
    causes = [found for found in loads(ours.output) if found["code"] == "lr-conflict"]
    examples = [cause["example"] for cause in causes if "example" in cause]
    click.echo(
        f"  check: {len(causes):,} causes, {len(examples):,} examples,"
        f" {sum(example['ambiguous'] for example in examples):,} ambiguous;"
        f" {ours.seconds:.2f} s, {ours.megabytes} MB;"
        f" {ours.seconds / plain.seconds:.1f} times the {plain.seconds:.3f} s of plain Bison"
    )
    proved, conflicts = _proved_one_by_one(path)
    click.echo(f"  by state and token: {conflicts:,} conflicts, {proved:,} proved ambiguous")
    # The same search as -Wcounterexamples, but its report also says which state each is for.
    search = ["bison", "--report=counterexamples", "-o", "parser.c", path.name]
    theirs = _run(search, path.parent, seconds, megabytes)
    report = path.with_name("parser.output")
    count = _proved_by_bison(report.read_text("utf-8", "replace") if report.exists() else "")
    ending = "stopped at its cap after" if theirs.status else "finished in"
    click.echo(
        f"  Bison: {count:,} proved ambiguous; {ending} {theirs.seconds:.2f} s,"
        f" {theirs.megabytes:,} MB"
    )


def _proved_by_bison(report: str) -> int:
    """The pairs of a state and a token for which Bison has a unifying counterexample."""
    return sum(
        len({t for on, kind in _PROOF.findall(state) if kind == "Example" for t in on.split(", ")})
        for state in re.split(r"(?m)^State \d+$", report)
    )


def _proved_one_by_one(path: Path) -> tuple[int, int]:
    """Each state and token needs a proof of its own here, so that the count matches Bison's."""
    analysis = load(str(path)).snapshot.analysis
    single = [
        replace(cause, cells=(cell._replace(tokens=1 << token),), tokens=1 << token)
        for cause in analysis.lr_conflicts(Method.LALR1)
        for cell in cause.cells
        for token in members(cell.tokens)
    ]
    examples = lr_examples(analysis.lr, single)
    return sum(example.nature is Nature.AMBIGUOUS for example in examples), len(single)


def _run(command: list[str], folder: Path, seconds: int, megabytes: int) -> Usage:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * _MEGABYTE,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    output = folder / "output.txt"
    with output.open("wb") as sink:
        process = subprocess.Popen(
            command, cwd=folder, stdout=sink, stderr=subprocess.DEVNULL, preexec_fn=cap
        )
        _, process.returncode, used = os.wait4(process.pid, 0)
    return Usage(
        used.ru_utime + used.ru_stime,
        used.ru_maxrss // 1024,
        process.returncode,
        output.read_text("utf-8"),
    )


if __name__ == "__main__":
    main()
