"""Reading, sets and LL(1) at 1 and 10 times a size: `python -m benchmarks.scaling [FILE]`."""

import gc
from statistics import median

import click

from benchmarks.generated import sql_like_ebnf
from benchmarks.measuring import machine, seconds
from grammar_ls.cli.inputs import load
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Choice, Name, Sequence, names_in
from grammar_ls.syntax.writing.editing import rule_edits

_FACTOR = 10
_ROUNDS = 5
_START = "copies"


@click.command()
@click.argument("file", required=False, type=click.Path(exists=True, dir_okay=False))
def main(file: str | None) -> None:
    """FILE is in BNF or EBNF. With none, a grammar of the size of SQL:2016 is generated."""
    snapshot = load(file).snapshot if file else Snapshot(sql_like_ebnf())
    texts = [_copies(snapshot, count) for count in (1, _FACTOR)]
    # Taking turns spreads a change in the machine's speed over both sizes.
    small, large = zip(*([_phases(text) for text in texts] for _ in range(_ROUNDS)), strict=True)
    rules = len(snapshot.tree.definitions)
    click.echo(f"{file or 'generated'}: {rules:,} rules, and {_FACTOR} copies. {machine()}\n")
    for phase in small[0]:
        once, many = (median(run[phase] for run in runs) * 1000 for runs in (small, large))
        click.echo(f"{phase:10} {once:7,.0f} ms {many:7,.0f} ms {many / once:6.1f} x")


def _copies(snapshot: Snapshot, count: int) -> str:
    """The grammar several times over with its rules renamed, under one start symbol."""
    tree, start = snapshot.tree, snapshot.analysis.start or ""
    names = [Name(rule.name, span=rule.name_span) for rule in tree.rules]
    names += [n for rule in tree.rules for n in names_in(rule.body) if n.name in tree.definitions]
    ends = [name.span[1] - tree.source(name.span).endswith(">") for name in names]
    copies = [
        applied(tree.text, [TextEdit((end, end), f"_{chr(97 + copy)}") for end in ends])
        for copy in range(count)
    ]
    starts = (Sequence((Name(f"{start}_{chr(97 + copy)}"),)) for copy in range(count))
    whole = Snapshot("\n".join(copies)).tree
    edits = rule_edits(whole, {}, {whole.rules[-1].name: [(_START, Choice(tuple(starts)))]})
    return applied(whole.text, edits)


def _phases(text: str) -> dict[str, float]:
    # As in the server's worker, which collects between analyses.
    gc.collect()
    gc.disable()
    snapshot = Snapshot(text, Options(start=_START))
    return {
        "reading": seconds(lambda: snapshot.tree),
        "lowering": seconds(lambda: snapshot.analysis.top_down),
        "sets": seconds(lambda: snapshot.analysis.ll1_sets.follow),
        "LL(1)": seconds(lambda: snapshot.analysis.ll1_conflicts),
    }


if __name__ == "__main__":
    main()
