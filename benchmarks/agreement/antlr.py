"""Agreement with ANTLR: `ANTLR_JAR=FILE python -m benchmarks.agreement.antlr FILE...`."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from random import Random

from benchmarks.agreement.slips import COMMON_SLIPS, Slip, another, misspelt, one_of
from benchmarks.agreement.tally import command

_TOKEN = r"(?<![\w'\[-])[A-Z]\w++(?![\s]*+:|['\]])"
_RULE = r"(?<![\w'\[\\-])[a-z]\w++(?![\s]*+:|['\]])"
_HEAD = r"(?m)^[a-z]\w*+\s*+:"
_COMMAND = r"(?<=->)\s*+\w++(?:\(\w++\))?"


def _left_recursive(head: str, _: str, random: Random) -> str:
    name = head.rstrip(":").strip()
    start = random.choice(["§", "{f();} §", "{p()}? §", "(§)", "§?", "§[1]", "x=§", "(§ | EOF)"])
    return f"{head} {start.replace('§', name)} {random.choice(['EOF', 'EOF?', name])} |"


SLIPS = (
    *COMMON_SLIPS,
    Slip("misspelt token", _TOKEN, misspelt),
    Slip("wrong token", _TOKEN, another(rf"{_TOKEN}|(?<=fragment )\w+")),
    Slip("misspelt rule", _RULE, misspelt),
    Slip("wrong rule", _RULE, another(_RULE)),
    Slip("new operator", rf"{_RULE}|{_TOKEN}|\)", one_of("§*", "§+", "§?", "~§", "[§]")),
    Slip("wrong operator", r"(?<=[\w)\]])[*+?]", one_of("*", "+", "?", "")),
    Slip("empty alternative", r"\)", one_of("| )", "| EOF )")),
    Slip("left recursion", _HEAD, _left_recursive),
    Slip("new label", f"{_RULE}|{_TOKEN}|\\(", one_of("x=§", "x+=§", "§=§", "§ # Name")),
    Slip("new action", f"{_RULE}|{_TOKEN}", one_of("{f();} §", "§ {f($§.text);}", "§ {f($§);}")),
    Slip("misspelt attribute", r"(?<=\$)[\w.]+", misspelt),
    Slip("misspelt command", _COMMAND, misspelt),
    Slip("wrong command", _COMMAND, one_of(" channel", " skip(X)", " pushMode(X)", " type(X)")),
    Slip("misplaced command", r"\||(?<=\s);", one_of("-> skip §")),
    Slip("lost fragment", r"fragment\s", one_of("")),
    Slip("new fragment", r"(?m)^\w+\s*:", one_of("fragment §")),
    Slip("foreign escape", r"(?<=\[)|\\.", one_of(r"\d", r"\s", r"\.", r"\"", r"\x41", r"\u41")),
    Slip("reversed range", r"\w-\w(?=[\w-]*\])", lambda piece, _, random: piece[::-1]),
    Slip("wrong literal", r"(?<=')[^'\\\s]+(?=')", one_of("§§", "", "\\§")),
    Slip("wrong kind", r"(?:lexer |parser )?grammar ", one_of("grammar ", "lexer grammar ")),
)


class Antlr:
    """One Java process for all mutants. Each is built with the files beside its original."""

    def __init__(self) -> None:
        source = Path(__file__).with_name("AntlrJudge.java")
        self._java = subprocess.Popen(
            ["java", "-XX:TieredStopAtLevel=1", "-cp", os.environ["ANTLR_JAR"], source],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self._original = Path()

    def turn_to(self, original: Path) -> None:
        self._original = original

    def refusal(self, text: str) -> str:
        """ANTLR's first error."""
        assert self._java.stdin
        assert self._java.stdout
        with tempfile.TemporaryDirectory() as folder:
            for sibling in self._original.parent.glob("*.g4"):
                shutil.copy(sibling, folder)
            mutant = Path(folder, self._original.name)
            mutant.write_text(text, "utf-8")
            lexers = (Path(folder, f"{n}.g4") for n in re.findall(r"tokenVocab\s*=\s*(\w+)", text))
            files = [str(file) for file in (*lexers, mutant) if file.is_file()]
            options = ["-o", folder, "-lib", folder, "-no-listener", "-encoding", "UTF-8"]
            print(*options, *files, sep="\t", file=self._java.stdin, flush=True)
            if not (answer := self._java.stdout.readline()):
                raise SystemExit("Java has ended. Is ANTLR_JAR the path of ANTLR's complete jar?")
        return answer.strip()


if __name__ == "__main__":
    antlr = Antlr()
    command(antlr.refusal, SLIPS, antlr.turn_to)()
