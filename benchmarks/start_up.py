"""The time from the start of the server to its first diagnostic, under each runtime.

It runs what the extension runs, so build that first: `npm run package` in vscode-client/.
"""

import argparse
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from benchmarks.measuring import machine, seconds
from benchmarks.session import Session

_CHECKOUT = Path(__file__).parents[1]
_CLIENT = _CHECKOUT / "vscode-client"
_PYODIDE = _CLIENT / "dist" / "runtime" / "server.mjs"


def _first_diagnostic(command: list[str], text: str) -> tuple[float, float]:
    """The seconds until it comes, and the megabytes in use then."""
    began = time.perf_counter()
    session = Session(text, command)
    session.wait_for(lambda params: params.get("diagnostics"))
    measured = time.perf_counter() - began, session.megabytes()
    session.close()
    return measured


def _import_of_pygls(python: str) -> tuple[float, float]:
    """What any server on pygls pays."""
    code = "import gc, os; gc.disable(); import pygls.lsp.server; os._exit(0)"
    path = {"PYTHONPATH": str(_CLIENT / "dist" / "python")}
    return seconds(partial(subprocess.run, [python, "-c", code], env=path, check=True)), 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = _CHECKOUT / "examples" / "calculator.y"
    parser.add_argument("file", nargs="?", type=Path, default=default, help="yacc, with a finding")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--python", default=sys.executable, help="the path of the native Python")
    parser.add_argument("--node", default="node", help="the Node that runs Pyodide")
    given = parser.parse_args()
    if not _PYODIDE.exists():
        parser.error("the extension is not built. Run `npm run package` in vscode-client/")
    text = given.file.read_text("utf-8")
    node = subprocess.check_output([given.node, "--version"], text=True).strip()
    python = subprocess.check_output([given.python, "--version"], text=True).strip()
    launcher = [given.python, "-I", str(_CLIENT / "launcher.py")]
    commands = {
        python: partial(_first_diagnostic, launcher, text),
        f"{python}, only importing pygls": partial(_import_of_pygls, given.python),
        f"Pyodide in Node {node}": partial(_first_diagnostic, [given.node, str(_PYODIDE)], text),
    }
    # The runtimes take turns. The first round is not counted: it writes Python's bytecode.
    _, *rounds = [[command() for command in commands.values()] for _ in range(given.rounds + 1)]
    print(f"{machine()}. {given.file.name}, {given.rounds} rounds.\n")
    print("| runtime | median | fastest | slowest | resident |\n|---|--:|--:|--:|--:|")
    for name, own in zip(commands, zip(*rounds, strict=True), strict=True):
        times, sizes = zip(*own, strict=True)
        shown = " | ".join(f"{pick(times):.2f} s" for pick in (statistics.median, min, max))
        print(f"| {name} | {shown} | {f'{statistics.median(sizes):.0f} MB' * any(sizes)} |")


if __name__ == "__main__":
    main()
