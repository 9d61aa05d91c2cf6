"""The `grammar-ls` program. Each command is the `command` of its own module, loaded on demand."""

import gc
import importlib
import io
import os
import sys
import traceback
from contextlib import suppress

import click

from grammar_ls import __version__
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.output import COULD_NOT_RUN, complain

COMMANDS = (
    *("check", "analyze", "fix", "format", "parse", "table", "automaton"),
    *("report", "diagrams", "generate", "compare", "convert", "serve"),
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"grammar_ls.cli.commands.{cmd_name}")
        command: click.Command = module.command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            return COULD_NOT_RUN  # Click would give 1, the status of a faulty grammar.


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="grammar-ls")
def program() -> None:
    """Check, explain and repair context-free grammars."""


def run(arguments: list[str] | None = None) -> int:
    """Runs a command line and gives the exit status, which a command sets by returning it."""
    try:
        if sys.stdout is None:
            raise GrammarError("standard output is closed")
        status = int(program.main(arguments, "grammar-ls", standalone_mode=False) or 0)
        if not sys.stdout.closed:
            sys.stdout.flush()
        return status
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        complain(error.format_message())
    except GrammarError as error:
        complain(str(error))
    except MemoryError:
        complain("the memory limit was reached")
    except click.Abort:
        complain("interrupted")
    except BrokenPipeError:
        pass  # The reader, such as `head`, has all that it wants.
    except OSError as error:
        complain(f"{error.filename or 'standard output'}: {error.strerror or error}")
    return COULD_NOT_RUN


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A grammar's own line ends must come through unchanged.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    # The analyses make millions of small objects and few cycles.
    gc.set_threshold(200_000, 20, 100)
    try:
        status = run()
    except Exception as error:
        # Exit status 1 would pass a fault of ours off as one of the grammar's.
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{os.path.basename(place.filename)}:{place.lineno}"
        complain(f"internal error at {where}, please report it: {type(error).__name__}: {error}")
        status = COULD_NOT_RUN
    for stream in filter(None, (sys.stdout, sys.stderr)):
        # Python would try again to write what is left, and change the status.
        with suppress(OSError):
            stream.close()
    sys.exit(status)
