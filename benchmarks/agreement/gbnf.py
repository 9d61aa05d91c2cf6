"""Agreement with llama.cpp: `GBNF_READER=PROGRAM python -m benchmarks.agreement.gbnf FILE...`.

The program gets a path, gives the text to `llama_grammar_init_impl`, and fails if that does.
"""

import os
import subprocess
import tempfile
from pathlib import Path

from benchmarks.agreement.slips import COMMON_SLIPS, Slip, another, misspelt, one_of
from benchmarks.agreement.tally import command

_NAME = r"(?<![\w\"\\\[-])[a-z][\w-]++(?![\"\]])"
_USE = rf"{_NAME}(?!\s*::=)"
SLIPS = (
    *COMMON_SLIPS,
    Slip("misspelt name", _NAME, misspelt),
    Slip("wrong name", _USE, another(_NAME)),
    Slip("underscore", _NAME, one_of("§_x")),
    Slip("new operator", rf"{_USE}|\)", one_of("§*", "§+", "§?", "§{0,50}", "§{3000}", "§{,3}")),
    Slip("wrong operator", r"[*+?]", one_of("*", "+", "?", "{1,100}", "{2,1}", "?*")),
    Slip("empty alternative", r"\)|(?m:(?<=\S)$)", one_of(' | ""§', " |§")),
    Slip("broken line", r" \| | (?=[\w\"(])", one_of("\n §", "§\n ")),
    Slip("foreign escape", r"(?<=\[)|\\.", one_of(r"\d", r"\s", r"\.", r"\x1", r"\'", r"\-")),
    Slip("reversed range", r"\w-\w(?=[\w-]*\])", lambda piece, _, random: piece[::-1]),
    Slip("foreign arrow", "::=", one_of("=", ":=", ":", "->")),
    Slip("foreign mark", r"(?m)(?<=\S)$", one_of(";", " // note", "\u00a0")),
)


def refusal(text: str) -> str:
    """The first line that llama.cpp prints, or how it ended."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "g.gbnf")
        file.write_text(text, "utf-8")
        try:
            done = subprocess.run([os.environ["GBNF_READER"], file], capture_output=True, timeout=5)
        except subprocess.TimeoutExpired:
            return "no answer"
    reason = done.stderr.decode(errors="replace").partition("\n")[0]
    return (reason or f"exit status {done.returncode}") if done.returncode else ""


if __name__ == "__main__":
    command(refusal, SLIPS)()
