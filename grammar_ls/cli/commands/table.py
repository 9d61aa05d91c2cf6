"""`grammar-ls table`: a parser's table."""

import click

from grammar_ls.analysis.methods import Method
from grammar_ls.cli.inputs import end_marker_option, grammar_options, load
from grammar_ls.cli.output import format_option, print_json
from grammar_ls.cli.progress import progress
from grammar_ls.views.render.table_formats import TEXT_FORMATS, as_json
from grammar_ls.views.render.whole_tables import whole_table


@click.command("table")
@click.argument("name", metavar="FILE")
@click.option(
    "--method",
    type=click.Choice([method.value for method in Method]),
    required=True,
    help="The parser whose table to print.",
)
@end_marker_option
@grammar_options
@format_option("markdown", "csv", "latex")
def command(
    name: str,
    method: str,
    end_marker: str | None,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> None:
    """Print the LL(1) table, or an LR method's ACTION and GOTO."""
    file = load(name, notation, start, end_marker=end_marker)
    file.require_whole()
    with progress(name):
        table = whole_table(file.snapshot, Method(method), output_format == "json")
    if output_format == "json":
        result = {"method": method, **as_json(table.grid), "conflicts": table.conflicts}
        if productions := table.productions:
            text_of = productions.text_of
            result["productions"] = {text_of(n): text_of(text) for n, text in productions.rows}
        print_json(result)
        return
    shown = table.shown()[-1:] if output_format == "csv" else table.shown()
    click.echo("\n".join(map(TEXT_FORMATS[output_format], shown)), nl=False)
