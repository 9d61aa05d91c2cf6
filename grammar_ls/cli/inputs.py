"""Grammar files named on the command line: reading them, and writing them back."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.output import COULD_NOT_RUN, FINE, complain
from grammar_ls.cli.saving import replace_file
from grammar_ls.ide.diagnostics.automaton_states import reading_doubts
from grammar_ls.ide.grammar_file import (
    STANDARD_INPUT,
    GrammarFile,
    decoded_file,
    opened,
    options_of_file,
)
from grammar_ls.ide.in_place import keeps_prose
from grammar_ls.syntax.notations import Notation


def grammar_options[Command: Callable[..., Any]](command: Command) -> Command:
    """`--notation` and `--start`, to be handed to `load`."""
    notations = click.Choice([notation.value for notation in Notation])
    command = click.option("--start", metavar="RULE", help="The start symbol.")(command)
    return click.option("--notation", type=notations, help="Read the file in this notation.")(
        command
    )


end_marker_option = click.option(
    "--end-marker", type=click.Choice(["$", "#"]), help="The sign for the end of the input."
)


steps_option = click.option("--steps", "shows_steps", is_flag=True, help="Show the working.")
STEP_FORMATS = ("markdown", "latex")


def require_steps_for(output_format: str, shows_steps: bool) -> None:
    if output_format in STEP_FORMATS and not shows_steps:
        raise GrammarError(f"--format {output_format} is for the working, so add --steps")


def for_each_file(names: Iterable[str], work: Callable[[str], int]) -> int:
    """The worst exit status of `work`. A file that fails is reported, and the rest still run."""
    status, told = FINE, set()
    for name in names:
        try:
            status = max(status, work(name))
        except GrammarError as error:
            # A mistake in a project's settings stops each of its files alike.
            if str(error) not in told:
                told.add(str(error))
                complain(str(error))
            status = COULD_NOT_RUN
    return status


def load(
    name: str,
    notation: str | None = None,
    start: str | None = None,
    targets: tuple[str, ...] = (),
    end_marker: str | None = None,
) -> GrammarFile:
    """A file for a command that makes no sense on a finite automaton."""
    file = load_language(name, notation, start, targets, end_marker)
    file.require_grammar()
    return file


def load_language(
    name: str,
    notation: str | None = None,
    start: str | None = None,
    targets: tuple[str, ...] = (),
    end_marker: str | None = None,
) -> GrammarFile:
    """A grammar or a finite automaton."""
    if name == STANDARD_INPUT and sys.stdin is None:
        raise GrammarError("standard input is closed")
    decoded = decoded_file(name, sys.stdin.buffer if name == STANDARD_INPUT else None)
    options = options_of_file(name, notation, start, targets)
    return opened(name, decoded, replace(options, end_marker=end_marker))


def load_whole_language(name: str, notation: str | None, start: str | None) -> GrammarFile:
    """For an answer about a language. What may have been misread in an automaton is told first."""
    file = load_language(name, notation, start)
    if file.snapshot.tree.traits.is_automaton:
        file.require_whole()
        for found in reading_doubts(file.snapshot):
            complain(f"{file.place(found.span[0])}: warning: {found.headline}")
    return file


def write_back(file: GrammarFile, text: str) -> None:
    """Replace the file in one step, keeping its encoding, its permissions and links to it."""
    if file.name == STANDARD_INPUT:
        raise GrammarError("--write needs a file, not standard input")
    if not keeps_prose(file.snapshot, text):
        raise GrammarError(
            f"{file.name}: not written, because the text around the rules would change"
        )
    replace_file(Path(file.name), file.encoded(text))
