"""`grammar-ls automaton`: an LR automaton, or a finite one."""

import click

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import end_marker_option, grammar_options, load, load_whole_language
from grammar_ls.cli.output import FINE, complain, format_option, print_json
from grammar_ls.cli.printers.finite_automaton import (
    LANGUAGE_FORMS,
    print_finite_automaton,
    require_drawable,
)
from grammar_ls.cli.progress import progress
from grammar_ls.grammar.model import END_NAME
from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.expression_notes import expression_notes
from grammar_ls.ide.grammar_file import GrammarFile
from grammar_ls.ide.locate import overlaps
from grammar_ls.regular.expressions.patterns import PatternError
from grammar_ls.regular.expressions.terms import NotRegularError
from grammar_ls.regular.language import (
    AutomatonStage,
    RegularLanguage,
    language_of_regex,
    language_of_rule,
)
from grammar_ls.views.render import lr_graphs, lr_states
from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.render.symbols import SymbolNames, symbol_names

_USAGE = "give one of: FILE --method M, FILE --rule R, FILE.fa, or --regex RE"


@click.command("automaton")
@click.argument("name", metavar="[FILE]", required=False)
@click.option(
    "--method",
    type=click.Choice([method.value for method in Method if method is not Method.LL1]),
    help="The LR automaton of the file.",
)
@click.option("--rule", metavar="RULE", help="The finite automaton of a regular rule.")
@click.option("--regex", metavar="RE", help="The finite automaton of a regular expression.")
@click.option(
    "--stage",
    type=click.Choice([stage.value for stage in AutomatonStage]),
    help="Stop at the NFA, the DFA or the minimal DFA (default).",
)
@click.option("--run", "text", metavar="STRING", help="Show the run on a string.")
@click.option(
    "--to", "form", type=click.Choice(LANGUAGE_FORMS), help="Print the language in this form."
)
@end_marker_option
@grammar_options
@format_option("dot", "svg")
def command(
    name: str | None,
    method: str | None,
    rule: str | None,
    regex: str | None,
    stage: str | None,
    text: str | None,
    form: str | None,
    end_marker: str | None,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Print an LR automaton, or the NFA, DFA and minimal DFA with their working.

    FILE alone is a finite automaton, in a .fa file.
    """
    if [method, rule, regex].count(None) < 2 or (name is None) == (regex is None):
        raise GrammarError(_USAGE)
    if method and (stage, text, form) != (None, None, None):
        raise GrammarError("--stage, --run and --to go with --rule or --regex, not --method")
    if form and output_format in ("dot", "svg"):
        raise GrammarError(f"--to gives text, so it cannot go with --format {output_format}")
    if name is not None and method:
        file = load(name, notation, start, end_marker=end_marker)
        _print_lr_automaton(file, Method(method), output_format)
        return FINE
    subject = f"`{rule or name or regex}`"
    try:
        if name is None:
            language = language_of_regex(regex or "")
            for note in expression_notes(language.name):
                complain(note)
        elif rule is None:
            language = _given(load_whole_language(name, notation, start))
        else:
            language = _language(load(name, notation, start), rule)
        stage_wanted = AutomatonStage(stage or AutomatonStage.MIN)
        return print_finite_automaton(language, stage_wanted, text, form, output_format)
    except PatternError as error:
        raise GrammarError(f"{subject} is not a regular expression: {error}") from None
    except NotRegularError as error:
        raise GrammarError(f"{subject} has no automaton: {error}") from None
    except BudgetSpentError as spent:
        advice = "; --stage nfa stops before it" if spent.task == "the DFA" and not form else ""
        raise GrammarError(f"{subject} is past the work limit for {spent.task}{advice}") from None


def _given(file: GrammarFile) -> RegularLanguage:
    if not (language := given_automaton(file.snapshot)):
        raise GrammarError(_USAGE)
    return language


def _language(file: GrammarFile, rule: str) -> RegularLanguage:
    table = file.snapshot.analysis.forms.table
    rule = rule if rule in table.by_name else rule.removeprefix("<").removesuffix(">")
    tree = file.snapshot.tree
    broken = [other.span for other in tree.rules if other.broken]
    # An error in a rule matters only to its users. One elsewhere may hide a part of any rule.
    if not all(any(overlaps(error.span, span) for span in broken) for error in tree.errors):
        file.require_whole()
    if rule not in table.by_name:
        raise GrammarError(f"{file.name}: --rule names `{rule}`, which has no rule")
    return language_of_rule(table, rule)


def _print_lr_automaton(file: GrammarFile, method: Method, output_format: str) -> None:
    file.require_whole()
    grammar = file.snapshot.analysis.bottom_up
    with progress(file.name):
        table = file.snapshot.analysis.lr.table(method)
    if output_format == "json":
        print_json(lr_states.automaton_json(table, SymbolNames(grammar, END_NAME)))
        return
    symbols = symbol_names(file.snapshot, grammar)
    if output_format == "text":
        click.echo(lr_states.automaton_text(table, symbols), nl=False)
    elif output_format == "dot":
        click.echo(lr_graphs.automaton_dot(table, symbols), nl=False)
    else:
        require_drawable(lr_graphs.is_drawable(table), table.automaton.state_count)
        click.echo(draw_svg(lr_graphs.automaton_dot(table, symbols)), nl=False)
