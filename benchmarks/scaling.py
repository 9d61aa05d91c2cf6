"""Reading, sets and LL(1) at 1 and 10 times a size: `python -m benchmarks.scaling [FILE]`."""

import gc
from statistics import median

import click

from benchmarks.generated import sql_like_ebnf
from benchmarks.measuring import machine, seconds
from grammar_ls.cli.inputs import load
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.expressions import Name, names_in

_FACTOR = 10
_ROUNDS = 5


@click.command()
@click.argument("file", required=False, type=click.Path(exists=True, dir_okay=False))
def main(file: str | None) -> None:
    """FILE is in W3C notation. With none, a grammar of the size of SQL:2016 is generated."""
    snapshot = load(file, "w3c").snapshot if file else Snapshot(sql_like_ebnf())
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
    tree = snapshot.tree
    names = [Name(rule.name, span=rule.name_span) for rule in tree.rules]
    names += [n for rule in tree.rules for n in names_in(rule.body) if n.name in tree.definitions]
    starts = " | ".join(f"'copy{copy}' {snapshot.analysis.start}_{copy}" for copy in range(count))
    renamed = (
        applied(tree.text, [TextEdit(name.span, f"{name.name}_{copy}") for name in names])
        for copy in range(count)
    )
    return "\n".join([f"/* grammar-ls: start=copies */\ncopies ::= {starts}", *renamed])


def _phases(text: str) -> dict[str, float]:
    # As in the server's worker, which collects between analyses.
    gc.collect()
    gc.disable()
    snapshot = Snapshot(text)
    return {
        "reading": seconds(lambda: snapshot.tree),
        "lowering": seconds(lambda: snapshot.analysis.top_down),
        "sets": seconds(lambda: snapshot.analysis.ll1_sets.follow),
        "LL(1)": seconds(lambda: snapshot.analysis.ll1_conflicts),
    }


if __name__ == "__main__":
    main()
