"""`grammar-ls compare`: whether two grammars give the same language."""

from __future__ import annotations

import json
from collections.abc import Iterator

import click

from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import grammar_options, load
from grammar_ls.cli.output import (
    FINE,
    FOUND_FAULT,
    format_option,
    print_json,
    styled,
)
from grammar_ls.cli.progress import progress
from grammar_ls.ide.grammar_file import STANDARD_INPUT, GrammarFile
from grammar_ls.ide.wording import counted
from grammar_ls.parsing.equivalence.comparison import Comparison, Equivalence, compare

_COLOURS = {
    Equivalence.EQUAL: "green",
    Equivalence.DIFFERENT: "red",
    Equivalence.NO_DIFFERENCE_FOUND: "yellow",
}


@click.command("compare")
@click.argument("names", metavar="FILE FILE", nargs=2)
@grammar_options
@format_option()
def command(
    names: tuple[str, str], notation: str | None, start: str | None, output_format: str
) -> int:
    """Tell whether two grammars give the same language."""
    if names.count(STANDARD_INPUT) > 1:
        raise GrammarError("only one of the two grammars can come from standard input")
    files = [load(name, notation, start) for name in names]
    for file in files:
        file.require_whole()
    with progress(" and ".join(names)):
        found = compare(files[0].snapshot.analysis, files[1].snapshot.analysis)
    notes = list(_notes(found, files))
    if output_format == "json":
        result: dict[str, object] = {"verdict": found.verdict.value}
        if found.verdict is Equivalence.DIFFERENT:
            result |= {"sentence": found.sentence, "only_in": names[found.owner]}
        elif found.verdict is Equivalence.NO_DIFFERENCE_FOUND:
            result["length"] = found.length
        print_json(result | ({"notes": notes} if notes else {}))
    else:
        verdict = found.verdict.value.replace("-", " ").capitalize()
        click.echo(styled(f"{verdict}: ", _COLOURS[found.verdict], bold=True), nl=False)
        click.echo(styled("\n".join([_summary(found, names), *notes])))
    return FOUND_FAULT if found.verdict is Equivalence.DIFFERENT else FINE


def _summary(found: Comparison, names: tuple[str, str]) -> str:
    if found.verdict is Equivalence.EQUAL:
        if found.by_automata:
            return "both grammars are regular, and their automata accept the same sentences."
        return "the rules differ only in their names, their order and their spelling."
    if found.verdict is Equivalence.NO_DIFFERENCE_FOUND:
        size = counted(found.length, "character" if found.as_text else "terminal")
        return f"every sentence of up to {size} was compared. Longer sentences may still differ."
    has, lacks = names[found.owner], names[1 - found.owner]
    if not found.sentence:
        return f"{has} has the empty sentence, and {lacks} does not."
    text = json.dumps(found.text, ensure_ascii=False)
    shown = text if found.as_text else " ".join(found.sentence)
    is_shortest = not found.doubts and found.length + 1 == len(found.sentence)
    shortest = "\nNo shorter sentence shows a difference." if is_shortest else ""
    return f"{has} has this sentence, and {lacks} does not.\n\n    {shown}\n{shortest}".rstrip("\n")


def _notes(found: Comparison, files: list[GrammarFile]) -> Iterator[str]:
    yield from found.notes
    if found.length + 1 < len(found.sentence):
        yield f"There may be a shorter one: the full search ended at length {found.length}."
    if found.doubts:
        yield f"Sentences were skipped if they depend on {listed(found.doubts, 'or', 4)}."
    for file in files:
        analysis = file.snapshot.analysis
        if analysis.start in analysis.forms.table.lexical:
            yield f"Of {file.name}, only the token `{analysis.start}` was compared."
        elif analysis.forms.start.passed_over:
            yield f"The start symbol of {file.name} was taken to be `{analysis.start}`."
