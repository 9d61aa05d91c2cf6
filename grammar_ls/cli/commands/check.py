"""`grammar-ls check`: diagnostics for files and folders."""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click

from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.inputs import (
    end_marker_option,
    for_each_file,
    grammar_options,
    load_language,
)
from grammar_ls.cli.output import (
    FINE,
    FOUND_FAULT,
    format_option,
    print_json,
)
from grammar_ls.cli.printers.findings import FileFinding, as_github, as_json, as_sarif, as_text
from grammar_ls.cli.progress import progress
from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.stages import ungrouped_diagnostics
from grammar_ls.ide.grammar_file import STANDARD_INPUT, FileTooLargeError, GrammarFile
from grammar_ls.ide.in_place import document_diagnostics
from grammar_ls.ide.project import grammar_files
from grammar_ls.ide.targets import TARGET_NAMES
from grammar_ls.ide.wording import counted
from grammar_ls.syntax.lines import Lines


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--target",
    "targets",
    type=click.Choice(TARGET_NAMES),
    multiple=True,
    help="The kind of parser to check for. May be repeated.",
)
@click.option(
    "--ungrouped", is_flag=True, help="List all findings. Do not group those with the same cause."
)
@end_marker_option
@grammar_options
@format_option("sarif", "github")
def command(
    paths: tuple[str, ...],
    targets: tuple[str, ...],
    ungrouped: bool,
    end_marker: str | None,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Report what is wrong in grammar files and folders."""
    findings: list[FileFinding] = []
    checked = []
    failures: dict[str, str] = {}
    opener = partial(
        load_language, notation=notation, start=start, targets=targets, end_marker=end_marker
    )

    def check_file(name: str) -> int:
        try:
            own = _check(name, opener, ungrouped)
        except GrammarError as error:
            failures[name] = str(error)
            raise
        checked.append(name)
        findings.extend(own)
        if own and output_format in ("text", "github"):
            click.echo("\n".join(map(as_text if output_format == "text" else as_github, own)))
        return FOUND_FAULT if any(found.diagnostic.severity.is_fault for found in own) else FINE

    status = for_each_file(dict.fromkeys(_files(paths)), check_file)
    if output_format == "json":
        print_json([as_json(finding) for finding in findings])
    elif output_format == "sarif":
        print_json(as_sarif(findings, failures))
    elif output_format == "text" and checked:
        click.echo(_summary(findings, len(checked)))
    return status


def _files(paths: tuple[str, ...]) -> Iterator[str]:
    """A folder with no grammar is kept, to be reported in its turn."""
    for path in paths:
        found = [str(file) for file in grammar_files(Path(path))] if _is_folder(path) else []
        yield from found or [path]


def _is_folder(path: str) -> bool:
    return path != STANDARD_INPUT and os.path.isdir(path)


def _check(name: str, opener: Callable[[str], GrammarFile], ungrouped: bool) -> list[FileFinding]:
    if _is_folder(name):
        raise GrammarError(f"{name}: the folder has no file with a grammar's extension")
    try:
        snapshot = opener(name).snapshot
    except FileTooLargeError as error:
        too_large = Diagnostic(Code.LIMIT, Severity.ERROR, error.reason, (0, 0))
        return [FileFinding(name, Lines(""), too_large)]
    with progress(name):
        found = document_diagnostics(
            snapshot, ungrouped_diagnostics if ungrouped else advised_diagnostics
        )
    return [FileFinding(name, snapshot.lines, diagnostic) for diagnostic in found]


def _summary(findings: list[FileFinding], files: int) -> str:
    nouns = {Severity.ERROR: "error", Severity.WARNING: "warning"}
    counts = Counter(nouns.get(finding.diagnostic.severity, "note") for finding in findings)
    parts = [counted(counts[noun], noun) for noun in ("error", "warning", "note") if counts[noun]]
    return f"{listed(parts) or 'No findings'} in {counted(files, 'file')}."
