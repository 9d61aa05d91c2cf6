"""How soon the menu of quick fixes opens: `python -m benchmarks.menus FILE...`."""

from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import median

import click

from benchmarks.measuring import machine, seconds
from benchmarks.session import Json, Session
from grammar_ls.cli.inputs import load

_CASES = {
    "at once": (True, False),
    "prepared": (True, True),
    "with edits, at once": (False, False),
    "with edits, prepared": (False, True),
}
"""Whether the client is lazy, and whether the finding has been on the screen for a while."""


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False))
@click.option("--each", default=3, type=click.IntRange(1), help="Findings to try of each code.")
def main(files: tuple[str, ...], each: int) -> None:
    """Prints the median and the longest time, in milliseconds."""
    click.echo(f"{machine()}\n\n| grammar | {' | '.join(_CASES)} |\n|---|{'--:|' * len(_CASES)}")
    for file in files:
        rows = [_times(file, each, *case) for case in _CASES.values()]
        cells = (f"{median(row) * 1000:,.0f}, {max(row) * 1000:,.0f}" for row in rows)
        click.echo(f"| {Path(file).name} | {' | '.join(cells)} |")


def _times(file: str, each: int, is_lazy: bool, is_prepared: bool) -> list[float]:
    session = Session(load(file).snapshot.text, suffix=Path(file).suffix, is_lazy=is_lazy)
    try:
        session.wait_until_analysed()
        session.wait_until_idle()
        times = []
        for finding in _spread(session.diagnostics, each):
            if is_prepared:
                session.scroll_to(finding)
                session.wait_until_idle()
            times.append(seconds(partial(session.menu, finding)))
        return times
    finally:
        session.close()


def _spread(findings: list[Json], each: int) -> list[Json]:
    by_code = defaultdict(list)
    for finding in findings:
        by_code[finding["code"]].append(finding)
    return [one for own in by_code.values() for one in own[:: -max(1, len(own) // each)][:each]]


if __name__ == "__main__":
    main()
