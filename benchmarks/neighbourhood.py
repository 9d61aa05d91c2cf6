"""How often an edit's LR conflict shows near it: `python -m benchmarks.neighbourhood FILE`."""

import gc
import random
from functools import partial
from statistics import median

import click

from benchmarks.measuring import machine, seconds
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.methods import Method
from grammar_ls.cli.inputs import load
from grammar_ls.ide.snapshot import Snapshot


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False))
@click.option("--edits", default=100, type=click.IntRange(1), help="Edits that make a conflict.")
def main(file: str, edits: int) -> None:
    """FILE is in yacc, and has no conflict."""
    base, rng = load(file, "yacc").snapshot, random.Random(0)
    if base.analysis.lr_conflicts(Method.LALR1):
        raise click.ClickException("the grammar has conflicts already")
    gc.disable()
    rows: list[tuple[bool, float, float]] = []
    while len(rows) < edits:
        gc.collect()
        analysis, near = base.edited(_with_a_slip(base, rng)).analysis, list[bool]()
        analysis.bottom_up  # noqa: B018
        early = seconds(partial(_note_conflict_near_edit, analysis, near))
        whole = seconds(partial(analysis.lr_conflicts, Method.LALR1))
        if analysis.lr_conflicts(Method.LALR1):
            rows.append((near[0], early, whole))
    found, *times = zip(*rows, strict=True)
    early, whole = (median(own) * 1000 for own in times)
    click.echo(f"{machine()}\n\n{sum(found)} of {edits} conflicts show near the edit.")
    click.echo(f"The part takes {early:.0f} ms, and the whole table {whole:.0f} ms.")


def _note_conflict_near_edit(analysis: Analysis, found: list[bool]) -> None:
    part = analysis.near_edit()
    found.append(bool(part and part.lr_counts(Method.LALR1).shift_reduce))


def _with_a_slip(base: Snapshot, rng: random.Random) -> str:
    """The text with one more alternative, made from one that is there."""
    grammar, rule = base.analysis.written, rng.choice(base.tree.rules)
    own = grammar.bodies[rng.choice(grammar.productions_of[grammar.rule_symbols[rule.name]])]
    words, other = (
        grammar.words(symbol for symbol in body if symbol not in grammar.helpers)
        for body in (own, rng.choice(grammar.bodies))
    )
    place = rng.randint(0, len(words))
    new = rng.choice(
        [
            words[:place] + words[place + 1 :],
            words + other[-2:],
            [rule.name, *other[:1], rule.name],
            [*words[:place], rng.choice(base.tree.rules).name, *words[place:]],
        ]
    )
    return f"{base.text[: rule.arrow_span[1]]} {' '.join(new)} |{base.text[rule.arrow_span[1] :]}"


if __name__ == "__main__":
    main()
