"""`grammar-ls report`: the workbench as one HTML file."""

import os
from pathlib import Path

import click

from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import end_marker_option, grammar_options, load_language
from grammar_ls.cli.output import complain
from grammar_ls.cli.progress import progress
from grammar_ls.cli.saving import replace_file
from grammar_ls.ide.grammar_file import STANDARD_INPUT
from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.report import write_report


@click.command("report")
@click.argument("name", metavar="FILE")
@click.option(
    "-o",
    "--output",
    metavar="OUT.html",
    required=True,
    help="The file to write, or - for standard output.",
)
@end_marker_option
@grammar_options
def command(
    name: str, output: str, end_marker: str | None, notation: str | None, start: str | None
) -> None:
    """Write the workbench as one HTML page that needs no network."""
    file = load_language(name, notation, start, end_marker=end_marker)
    if not file.snapshot.tree.rules:
        file.require_whole()
    if (
        STANDARD_INPUT not in (name, output)
        and os.path.exists(output)
        and Path(output).samefile(name)
    ):
        raise GrammarError(f"{output}: the report would overwrite the grammar")
    title = "Grammar" if name == STANDARD_INPUT else Path(name).name
    with progress(name):
        html, partial = write_report(file.snapshot, title, draw_svg)
    if output == STANDARD_INPUT:
        click.echo(html)
    else:
        replace_file(Path(output), html.encode(errors="backslashreplace"))
    if partial:
        complain(f"to keep the report small, it holds only a part of {listed(partial, most=9)}")
