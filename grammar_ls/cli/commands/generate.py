"""`grammar-ls generate`: example sentences, or a parser."""

import click

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import grammar_options, load, load_whole_language
from grammar_ls.cli.output import (
    COULD_NOT_RUN,
    FINE,
    complain,
    format_option,
    print_json,
    printable,
)
from grammar_ls.cli.progress import progress
from grammar_ls.ide.caveats import caveat
from grammar_ls.ide.grammar_file import GrammarFile
from grammar_ls.ide.sentences.vocabulary import is_character_level, sentence_text
from grammar_ls.ide.wording import counted
from grammar_ls.parsing.generation.sentences import Sentence, shortest_sentences
from grammar_ls.parsing.generation.shortest import ShortestDerivations
from grammar_ls.views.render.text import visible

GENERATION_BUDGET = 10_000_000


@click.command("generate")
@click.argument("name", metavar="FILE")
@click.option(
    "--sentences",
    "count",
    type=click.IntRange(min=1),
    metavar="N",
    help="Print the N shortest sentences.",
)
@click.option("--parser", is_flag=True, help="Print a recursive-descent parser in Python.")
@grammar_options
@format_option()
def command(
    name: str,
    count: int | None,
    parser: bool,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Print example sentences, or a recursive-descent parser."""
    if parser == (count is not None):
        raise GrammarError("give either --sentences N or --parser")
    file = (load if parser else load_whole_language)(name, notation, start)
    file.require_whole()
    if count is not None:
        return _print_sentences(file, count, output_format)
    # Only this branch pays for the templates.
    from grammar_ls.views.codegen.recursive_descent import NotLl1Error, generate_parser

    try:
        source = generate_parser(file.snapshot)
    except NotLl1Error as error:
        raise GrammarError(f"{name}: {error}") from None
    if output_format == "json":
        print_json({"parser": source})
    else:
        click.echo(source, nl=False)
    return FINE


def _print_sentences(file: GrammarFile, count: int, output_format: str) -> int:
    analysis = file.snapshot.analysis
    grammar, shortest = analysis.top_down, ShortestDerivations(analysis.top_down)
    if grammar.start not in shortest.length:
        if analysis.tree.traits.is_automaton:
            raise GrammarError(f"{file.name}: the automaton accepts no string")
        raise GrammarError(f"{file.name}: {analysis.start} derives no sentence")
    found: list[Sentence] = []
    status, budget = FINE, Budget(GENERATION_BUDGET, "listing sentences")
    try:
        with progress(file.name):
            # If the budget runs out, what was found stays in the list.
            found.extend(shortest_sentences(shortest, count, budget))
    except BudgetSpentError:
        status = COULD_NOT_RUN
    found.sort(key=lambda sentence: (shortest.length_of(sentence), sentence))
    as_characters = is_character_level(grammar)
    texts = [sentence_text(grammar, sentence, as_characters) for sentence in found]
    if output_format == "json":
        spelled = map(grammar.words, found)
        print_json([{"sentence": s, "text": t} for s, t in zip(spelled, texts, strict=True)])
    elif texts:
        click.echo("\n".join(printable(visible(text)) or "ε" for text in texts))
    if status == COULD_NOT_RUN:
        complain(f"{file.name}: the work limit was reached after {counted(len(found), 'sentence')}")
    elif reason := caveat(analysis, grammar.name(grammar.start)):
        complain(f"{file.name}: some of these may not be sentences. {reason}")
    return status
