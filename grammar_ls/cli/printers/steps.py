"""What `analyze --steps` and `fix --steps` share."""

from collections.abc import Iterable
from dataclasses import replace

import click

from grammar_ls.cli.output import Json
from grammar_ls.grammar.model import END_NAME
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.views.render.set_steps import PARTS, SetSteps
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.table_formats import TEXT_FORMATS, as_json, as_titled_latex
from grammar_ls.views.render.tables import Table


def set_tables(snapshot: Snapshot, parts: Iterable[str], output_format: str) -> list[Table]:
    sets = snapshot.analysis.sets
    marker = END_NAME if output_format == "json" else snapshot.end_marker(sets.grammar)
    steps = SetSteps(sets, SymbolNames(sets.grammar, marker))
    return [table for part in parts for table in PARTS[part](steps)]


def steps_json(tables: Iterable[Table]) -> list[Json]:
    return [{"title": t.caption, **as_json(t), "notes": list(t.notes)} for t in tables]


def print_steps(tables: Iterable[Table], output_format: str, file_name: str) -> None:
    """`file_name` goes before each title, if it is not empty."""
    write = as_titled_latex if output_format == "latex" else TEXT_FORMATS[output_format]
    for table in tables:
        title = ": ".join(filter(None, (file_name, table.caption)))
        click.echo(write(replace(table, caption=title)))
