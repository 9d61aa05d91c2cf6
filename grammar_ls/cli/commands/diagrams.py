"""`grammar-ls diagrams`: the railroad diagram of each rule, as SVG."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, count
from pathlib import Path

import click

from grammar_ls.base.errors import GrammarError
from grammar_ls.base.lookalikes import appearance
from grammar_ls.cli.inputs import grammar_options, load
from grammar_ls.cli.progress import progress
from grammar_ls.cli.saving import replace_file
from grammar_ls.ide.grammar_file import STANDARD_INPUT
from grammar_ls.views.render.railroads import railroad_sheet, railroad_svg

_LONGEST_STEM = 60


@click.command("diagrams")
@click.argument("name", metavar="FILE")
@click.option(
    "-o",
    "--output",
    metavar="FOLDER|OUT.svg",
    required=True,
    help="A folder gets a file for each rule. OUT.svg, or - for standard output, gets them all.",
)
@click.option("--as-written", is_flag=True, help="Do not draw a recursive list as a loop.")
@grammar_options
def command(
    name: str, output: str, as_written: bool, notation: str | None, start: str | None
) -> None:
    """Save the railroad diagrams of all rules as SVG."""
    file = load(name, notation, start)
    file.require_whole()
    tree = file.snapshot.tree
    if output == STANDARD_INPUT:
        click.echo(railroad_sheet(tree, as_written))
        return
    with progress(name):
        if output.lower().endswith(".svg"):
            replace_file(Path(output), railroad_sheet(tree, as_written).encode())
            return
        if Path(output).is_file():
            raise GrammarError(f"{output}: this is not a folder, and does not end in .svg")
        Path(output).mkdir(parents=True, exist_ok=True)
        for rule, stem in zip(tree.definitions, _stems(tree.definitions), strict=True):
            replace_file(Path(output, f"{stem}.svg"), railroad_svg(tree, rule, as_written).encode())


def _stems(rules: Iterable[str]) -> Iterator[str]:
    """A file name for each rule, distinct even where the disk ignores case."""
    taken: set[str] = set()
    for rule in rules:
        words = re.findall(r"\w+", appearance(rule).replace("'", " prime "))
        stem = "-".join(words)[:_LONGEST_STEM] or "rule"
        offers = chain([stem], (f"{stem}-{number}" for number in count(2)))
        stem = next(offer for offer in offers if offer.casefold() not in taken)
        taken.add(stem.casefold())
        yield stem
