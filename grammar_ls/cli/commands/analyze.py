"""`grammar-ls analyze`: the sets, classes and findings of grammars."""

from collections.abc import Iterator

import click

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.conflicts import ConflictCounts
from grammar_ls.analysis.methods import LR_METHODS, Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.english import listed
from grammar_ls.cli.inputs import (
    STEP_FORMATS,
    end_marker_option,
    grammar_options,
    load,
    require_steps_for,
    steps_option,
)
from grammar_ls.cli.output import Json, format_option, print_json, styled
from grammar_ls.cli.printers.findings import FileFinding, as_json, as_text
from grammar_ls.cli.printers.steps import print_steps, set_tables, steps_json
from grammar_ls.cli.progress import progress
from grammar_ls.ide.diagnostics.stages import all_diagnostics, summarized
from grammar_ls.ide.grammar_file import GrammarFile
from grammar_ls.ide.wording import counted
from grammar_ls.views.render.set_steps import PARTS
from grammar_ls.views.render.text import padded, width

_ALL = "all"
_WIDEST_COLUMN = 40


@click.command("analyze")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--method",
    "wanted",
    type=click.Choice([*(method.value for method in Method), _ALL]),
    multiple=True,
    help="The classes to decide (default: all). May be repeated.",
)
@steps_option
@end_marker_option
@grammar_options
@format_option(*STEP_FORMATS)
def command(
    files: tuple[str, ...],
    wanted: tuple[str, ...],
    shows_steps: bool,
    end_marker: str | None,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> None:
    """Show the sets, classes and findings of grammars."""
    require_steps_for(output_format, shows_steps)
    asked = () if _ALL in wanted else wanted
    methods = [method for method in Method if not asked or method.value in asked]
    results = []
    for name in files:
        file = load(name, notation, start, asked, end_marker)
        if shows_steps:
            file.require_whole()
        with progress(name):
            tables = set_tables(file.snapshot, PARTS, output_format) if shows_steps else []
            if output_format == "json":
                steps = {"steps": steps_json(tables)} if shows_steps else {}
                results.append(_as_json(file, methods) | steps)
                continue
            text = "\n".join(_as_text(file, methods)) if output_format == "text" else ""
        print_steps(tables, output_format, name if len(files) > 1 else "")
        if text:
            click.echo(text)
    if output_format == "json":
        print_json(results)


def _counts(analysis: Analysis, method: Method) -> ConflictCounts | None:
    try:
        return analysis.lr_counts(method) if analysis.is_context_free else None
    except BudgetSpentError:
        return None


def _left_recursive(analysis: Analysis) -> list[str]:
    names = {name for recursion in analysis.left_recursions for name in recursion.rules}
    return sorted(names & analysis.tree.definitions.keys())


def _as_json(file: GrammarFile, methods: list[Method]) -> Json:
    snapshot, analysis = file.snapshot, file.snapshot.analysis
    rules = list(snapshot.tree.definitions)
    analysed = rules if analysis.is_context_free else []
    counts = {m: _counts(analysis, m) if m in methods else None for m in LR_METHODS}
    return {
        "file": file.name,
        "notation": snapshot.tree.notation.value,
        "start": analysis.start,
        "rules": rules,
        "nullable": sorted(filter(analysis.is_nullable, analysed)),
        "first": {rule: analysis.written.names(analysis.first(rule)) for rule in analysed},
        "follow": {rule: analysis.written.names(analysis.follow(rule)) for rule in analysed},
        "left_recursive": _left_recursive(analysis) if analysed else [],
        "classes": {m.value: analysis.is_in_class(m) if m in methods else None for m in Method},
        "lr": {method.value: found._asdict() for method, found in counts.items() if found},
        "findings": [
            as_json(FileFinding(file.name, snapshot.lines, found))
            for found in all_diagnostics(snapshot)
        ],
    }


def _as_text(file: GrammarFile, methods: list[Method]) -> Iterator[str]:
    snapshot, analysis = file.snapshot, file.snapshot.analysis
    facts = [f"{snapshot.tree.notation} notation", counted(len(snapshot.tree.definitions), "rule")]
    if analysis.start and analysis.is_context_free:
        yield styled(f"{file.name}: {', '.join(facts)}, start symbol {analysis.start}\n", bold=True)
        yield from _sets_table(file)
        yield ""
        yield from (_verdict(analysis, method) for method in methods)
    else:
        yield styled(f"{file.name}: {', '.join(facts)}", bold=True)
    yield ""
    for found in summarized(all_diagnostics(snapshot)):
        yield as_text(FileFinding(file.name, snapshot.lines, found))


def _sets_table(file: GrammarFile) -> Iterator[str]:
    snapshot, analysis = file.snapshot, file.snapshot.analysis
    rows = [("Rule", "FIRST", "FOLLOW")]
    for rule in snapshot.tree.definitions:
        first = snapshot.token_names(analysis.written, analysis.first(rule))
        follow = snapshot.token_names(analysis.written, analysis.follow(rule))
        rows.append((rule, " ".join(first + ["ε"] * analysis.is_nullable(rule)), " ".join(follow)))
    name_width, first_width = (max(width(row[column]) for row in rows) for column in (0, 1))
    if max(name_width, first_width) <= _WIDEST_COLUMN:
        for number, (rule, firsts, follows) in enumerate(rows):
            line = f"{padded(rule, name_width)}  {padded(firsts, first_width)}  {follows}"
            yield styled(line.rstrip(), bold=number == 0)
        return
    for rule, firsts, follows in rows[1:]:
        yield styled(rule, bold=True)
        yield styled(f"  FIRST   {firsts}\n  FOLLOW  {follows}")


def _verdict(analysis: Analysis, method: Method) -> str:
    verdict = analysis.is_in_class(method)
    word, colour = {True: ("yes", "green"), False: ("no", "red"), None: ("unknown", None)}[verdict]
    details = []
    if method is Method.LL1:
        if recursive := _left_recursive(analysis):
            details.append(f"left recursion in {listed(recursive)}")
        if verdict is False and analysis.ll1_conflicts:
            details.append(counted(len(analysis.ll1_conflicts), "conflict"))
    elif counts := _counts(analysis, method):
        details.append(counted(counts.states, "state"))
        for kind, count in (("shift", counts.shift_reduce), ("reduce", counts.reduce_reduce)):
            details += [counted(count, f"{kind}/reduce conflict")] * (count > 0)
    else:
        details.append("the automaton is past the work limit")
    return f"{method.label:8} {styled(f'{word:7}', colour)}  {styled(', '.join(details))}".rstrip()
