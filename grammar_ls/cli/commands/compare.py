"""`grammar-ls compare`: whether two grammars, expressions or automata give the same language."""

import click

from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import grammar_options, load_whole_language
from grammar_ls.cli.output import FINE, FOUND_FAULT, format_option, print_json, styled
from grammar_ls.cli.progress import progress
from grammar_ls.ide.comparison import Compared, compare_languages, summary
from grammar_ls.ide.grammar_file import STANDARD_INPUT
from grammar_ls.parsing.equivalence.comparison import Equivalence

_COLOURS = {
    Equivalence.EQUAL: "green",
    Equivalence.DIFFERENT: "red",
    Equivalence.NO_DIFFERENCE_FOUND: "yellow",
}


@click.command("compare")
@click.argument("names", metavar="[FILE] [FILE]", nargs=-1)
@click.option(
    "--regex",
    "regexes",
    metavar="RE",
    multiple=True,
    help="A regular expression in place of a file. May be given twice.",
)
@grammar_options
@format_option()
def command(
    names: tuple[str, ...],
    regexes: tuple[str, ...],
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Tell whether two grammars, expressions or automata give the same language."""
    if len(names) + len(regexes) != 2:
        raise GrammarError("give two things to compare: each is a FILE or --regex RE")
    if names.count(STANDARD_INPUT) > 1:
        raise GrammarError("only one of the two grammars can come from standard input")
    sides = [Compared.of_file(load_whole_language(name, notation, start)) for name in names]
    sides += map(Compared.of_regex, regexes)
    with progress(" and ".join(side.name for side in sides)):
        found = compare_languages(*sides)
    if output_format == "json":
        result: dict[str, object] = {"verdict": found.verdict.value}
        if found.verdict is Equivalence.DIFFERENT:
            result |= {"sentence": found.sentence, "only_in": sides[found.owner].name}
        elif found.verdict is Equivalence.NO_DIFFERENCE_FOUND:
            result["length"] = found.length
        print_json(result | ({"notes": found.notes} if found.notes else {}))
    else:
        verdict = found.verdict.value.replace("-", " ").capitalize()
        click.echo(styled(f"{verdict}: ", _COLOURS[found.verdict], bold=True), nl=False)
        click.echo(styled("\n".join([summary(found, *sides), *found.notes])))
    return FOUND_FAULT if found.verdict is Equivalence.DIFFERENT else FINE
