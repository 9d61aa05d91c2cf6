"""`grammar-ls format`: tidy layout."""

import click

from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import for_each_file, grammar_options, load_language, write_back
from grammar_ls.cli.output import (
    FINE,
    FOUND_FAULT,
    complain,
    format_option,
    print_json,
    printable,
)
from grammar_ls.ide.grammar_file import STANDARD_INPUT, GrammarFile
from grammar_ls.ide.in_place import document_formatting
from grammar_ls.syntax.edits import applied


@click.command("format")
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@click.option("--write", is_flag=True, help="Replace each file instead of printing it.")
@click.option("--check", is_flag=True, help="Only name the files that would change.")
@grammar_options
@format_option()
def command(
    names: tuple[str, ...],
    write: bool,
    check: bool,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Tidy the layout of grammars. Only white space changes."""
    if write and check:
        raise GrammarError("--write and --check cannot be used together")
    results = []

    def format_file(name: str) -> int:
        file = load_language(name, notation, start)
        text = _formatted(file)
        changed = text != file.snapshot.text
        if write and (changed or name == STANDARD_INPUT):
            write_back(file, text)
        if output_format == "json":
            results.append({"file": name, "changed": changed, "text": text})
        elif not (write or check):
            click.echo(text, nl=False, color=True)
        elif changed:
            click.echo(f"{printable(name)}: {'formatted' if write else 'would be formatted'}")
        return FOUND_FAULT if check and changed else FINE

    status = for_each_file(names, format_file)
    if output_format == "json":
        print_json(results)
    return status


def _formatted(file: GrammarFile) -> str:
    if not file.snapshot.grammars:
        return file.snapshot.text
    tree = file.snapshot.tree
    if tree.traits.is_automaton:
        complain(f"{file.name}: not formatted: an automaton keeps the layout that it has")
        return tree.text
    errors = tree.unread
    if errors and all(rule.broken for rule in tree.rules):
        file.require_whole()
    if errors:
        complain(f"{file.place(errors[0].span[0])}: not formatted: {errors[0].message}")
    return applied(file.snapshot.text, document_formatting(file.snapshot))
