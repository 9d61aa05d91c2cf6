"""`grammar-ls convert`: a grammar in another notation."""

import sys

import click

from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import grammar_options, load_whole_language
from grammar_ls.cli.output import (
    FINE,
    FOUND_FAULT,
    complain,
    format_option,
    print_json,
    printable,
)
from grammar_ls.ide.convert import ConversionError, convert
from grammar_ls.syntax.notations import GRAMMAR_NOTATIONS, Notation
from grammar_ls.syntax.tree import ErrorKind


@click.command("convert")
@click.argument("name", metavar="FILE")
@click.option(
    "--to",
    "target",
    type=click.Choice([notation.value for notation in GRAMMAR_NOTATIONS]),
    required=True,
    help="The notation to write.",
)
@grammar_options
@format_option()
def command(
    name: str, target: str, notation: str | None, start: str | None, output_format: str
) -> int:
    """Print a grammar in another notation, and warn of whatever is lost."""
    snapshot = load_whole_language(name, notation, start).snapshot
    try:
        converted = convert(snapshot, Notation(target))
    except ConversionError as error:
        raise GrammarError(f"{name}: {error}") from None
    if output_format == "json":
        print_json({"notation": target, "text": converted.text, "warnings": converted.warnings})
    else:
        sys.stdout.write(printable(converted.text) if sys.stdout.isatty() else converted.text)
        for warning in converted.warnings:
            complain(f"warning: {warning}")
    is_whole = all(error.kind is ErrorKind.MISSING_IMPORT for error in snapshot.tree.errors)
    return FINE if is_whole else FOUND_FAULT
