"""Agreement with Bison: `python -m benchmarks.agreement.bison FILE...`."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from benchmarks.agreement.slips import COMMON_SLIPS, Slip, another, misspelt, one_of
from benchmarks.agreement.tally import command

_DIRECTIVE = r"(?m)(?<=^%)[a-z][\w-]+"
_TOKEN = r"\b[A-Z][A-Z_]+\b"
_TAG = r"<\w+>"
SLIPS = (
    *COMMON_SLIPS,
    Slip("misspelt directive", _DIRECTIVE, misspelt),
    Slip("wrong directive", _DIRECTIVE, another(_DIRECTIVE)),
    Slip("misspelt token", _TOKEN, misspelt),
    Slip("wrong token", _TOKEN, another(_TOKEN)),
    Slip("lost declaration", r"(?m)^%[a-z].*\n", one_of("")),
    Slip("wrong type", _TAG, another(_TAG)),
    Slip("lost type", _TAG, one_of("")),
    Slip("wrong number", r"(?<=[$@])\d|(?<=%expect )\d+", one_of(*"0123456")),
    Slip("long character", r"(?<=')[^'\n](?=')", one_of("§=", "§§", "\\§")),
    Slip("misplaced %empty", r"(?<=\s)\|", one_of("| %empty", "%empty |")),
)


def refusal(text: str) -> str:
    """Bison's first error."""
    # Most of Bison's time goes to m4, which judges only the settings that it is handed.
    has_settings = re.search("%(?:define |code|skeleton|language|glr)", text)
    environment = os.environ | {"LC_ALL": "C"} | ({} if has_settings else {"M4": "true"})
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8")
        done = subprocess.run(
            ["bison", "-d", "-fno-caret", "g.y"],
            cwd=folder,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
        )
    return next((line for line in done.stderr.splitlines() if " error: " in line), "")


if __name__ == "__main__":
    command(refusal, SLIPS)()
