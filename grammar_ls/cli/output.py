"""What all commands share to print: exit statuses, errors, JSON and colours."""

import json
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

FINE, FOUND_FAULT, COULD_NOT_RUN = 0, 1, 2
"""The exit statuses."""

Json = dict[str, Any]

_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def format_option[Command: Callable[..., Any]](*others: str) -> Callable[[Command], Command]:
    """`--format`, passed as `output_format`: text, json and any others."""
    formats = click.Choice(["text", "json", *others])
    return click.option("--format", "output_format", type=formats, default="text", help="Output.")


def complain(message: str) -> None:
    # With nowhere to complain, the exit status must still come through.
    with suppress(OSError):
        click.echo(f"grammar-ls: {printable(' '.join(message.split()))}", err=True)


def print_json(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=2 if sys.stdout.isatty() else None))


def printable(text: str) -> str:
    """Control characters as visible ones, so that a file cannot steer the terminal."""
    return _CONTROL_CHARACTER.sub(lambda m: chr(0x2400 + c) if (c := ord(m[0])) < 32 else "�", text)


def styled(text: str, colour: str | None = None, bold: bool = False, dim: bool = False) -> str:
    """The text made printable, and coloured if it goes to a terminal."""
    text = printable(text)
    if not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return text
    return click.style(text, fg=colour, bold=bold or None, dim=dim or None)
