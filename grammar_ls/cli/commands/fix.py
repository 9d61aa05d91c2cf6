"""`grammar-ls fix`: a rewrite of whole files."""

import re
import sys
from collections.abc import Iterable

import click

from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import (
    STEP_FORMATS,
    for_each_file,
    grammar_options,
    load,
    require_steps_for,
    steps_option,
    write_back,
)
from grammar_ls.cli.output import (
    FINE,
    FOUND_FAULT,
    complain,
    format_option,
    print_json,
    printable,
    styled,
)
from grammar_ls.cli.printers.diff import diff_of
from grammar_ls.cli.printers.steps import print_steps, set_tables, steps_json
from grammar_ls.cli.progress import progress
from grammar_ls.ide.fixed_file import FixedText, fixed_file
from grammar_ls.ide.grammar_file import STANDARD_INPUT, GrammarFile
from grammar_ls.rewrite.whole_file import KINDS
from grammar_ls.views.render.rewrite_steps import CAPTIONS, steps_table
from grammar_ls.views.render.tables import Table

_WITH_STEPS = (*CAPTIONS, "useless")
_MOST_REASONS = 10
_DIFF_COLOURS = {"+": "green", "-": "red", "@": "cyan"}


@click.command("fix")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--apply", "kind", type=click.Choice(list(KINDS)), required=True, help="What to fix.")
@click.option("--rule", metavar="RULE", help="Fix only this rule.")
@click.option(
    "--order", metavar="A,B,C", help="Remove left recursion as the books do, in this order."
)
@steps_option
@click.option("--write", is_flag=True, help="Replace the file instead of printing the result.")
@click.option("--diff", is_flag=True, help="Print only what changes, as a unified diff.")
@grammar_options
@format_option(*STEP_FORMATS)
def command(
    files: tuple[str, ...],
    kind: str,
    rule: str | None,
    order: str | None,
    shows_steps: bool,
    write: bool,
    diff: bool,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Rewrite grammars, keeping the language of every rule."""
    if write and diff:
        raise GrammarError("--write and --diff cannot be used together")
    if write and STANDARD_INPUT in files:
        raise GrammarError("--write needs a file, not standard input")
    if order is not None and (kind != "left-recursion" or rule is not None):
        raise GrammarError("--order goes with --apply left-recursion, and without --rule")
    if shows_steps and kind not in _WITH_STEPS:
        raise GrammarError(f"--steps goes with --apply {listed(_WITH_STEPS, 'or')}")
    require_steps_for(output_format, shows_steps)
    if diff and output_format in STEP_FORMATS:
        raise GrammarError(f"--diff cannot go with --format {output_format}")
    reports = []

    def fix_file(name: str) -> int:
        file = load(name, notation, start)
        if shows_steps:
            file.require_whole()
        with progress(name):
            text, notes, remaining, _ = fixed = fixed_file(file, kind, rule, order, shows_steps)
            tables = _working(fixed, kind, output_format) if shows_steps else []
        old = file.snapshot.text
        if write and text != old:
            write_back(file, text)
        if output_format == "json":
            report = {"file": name, "changed": text != old, "text": text, "remaining": remaining}
            report |= {"notes": notes} | ({"steps": steps_json(tables)} if shows_steps else {})
            reports.append(report | ({"diff": _diff_text(file, text)} if diff else {}))
        else:
            print_steps(tables, output_format, name if len(files) > 1 else "")
            if output_format in STEP_FORMATS:
                pass
            elif write:
                click.echo(printable(f"{name}: {'rewritten' if text != old else 'unchanged'}"))
            elif diff and sys.stdout.isatty():
                _print(_lines(_diff_text(file, text)), _DIFF_COLOURS)
            elif diff:
                click.echo(diff_of(name, file.encoded(old), file.encoded(text)), nl=False)
            elif len(files) > 1:
                _print([f"==> {name} <==\n", *_lines(text), "\n"], {})
            else:
                _print(_lines(text), {})
            for note in notes:
                complain(f"{name}: {note}")
            _explain(name, remaining)
        return FOUND_FAULT if remaining else FINE

    status = for_each_file(dict.fromkeys(files), fix_file)
    if output_format == "json":
        print_json(reports)
    return status


def _working(fixed: FixedText, kind: str, output_format: str) -> list[Table]:
    if kind in CAPTIONS:
        return [steps_table(grammar.tree, kind, steps) for grammar, steps in fixed.steps.items()]
    return [t for grammar in fixed.steps for t in set_tables(grammar, [kind], output_format)]


def _explain(name: str, remaining: list[str]) -> None:
    for reason in remaining[:_MOST_REASONS]:
        complain(f"{name}: {reason}")
    if len(remaining) > _MOST_REASONS:
        complain(f"{name}: --format json lists {len(remaining) - _MOST_REASONS:,} more reasons")


def _lines(text: str) -> list[str]:
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def _diff_text(file: GrammarFile, text: str) -> str:
    """The diff for people and for JSON, which is not in the file's encoding."""
    return diff_of(file.name, file.snapshot.text.encode(), text.encode()).decode(errors="replace")


def _print(lines: Iterable[str], colours: dict[str, str]) -> None:
    """A pipe gets the text exactly, and a terminal gets it made harmless."""
    if sys.stdout.isatty():
        lines = (styled(line.rstrip("\r\n"), colours.get(line[0])) + "\n" for line in lines)
    sys.stdout.writelines(lines)
    sys.stdout.flush()
