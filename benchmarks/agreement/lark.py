"""Agreement with Lark: `python -m benchmarks.agreement.lark FILE...`."""

import warnings

import lark

from benchmarks.agreement.slips import COMMON_SLIPS, WORD, Slip, another, misspelt, one_of
from benchmarks.agreement.tally import command

_DIRECTIVE = r"(?m)(?<=^%)[a-z]+"
_TERMINAL = r"\b_?[A-Z][A-Z_]+\b"
_HEAD = r"(?m)^[?!]?\w+(?=[\w.{}, ]*:)"
_IN_PATTERN = r"(?<=[ :]/)[^/\n]+(?=/)"
SLIPS = (
    *COMMON_SLIPS,
    Slip("misspelt directive", _DIRECTIVE, misspelt),
    Slip("wrong directive", _DIRECTIVE, one_of("import", "ignore", "declare", "extend")),
    Slip("lost directive", r"(?m)^%[a-z].*\n", one_of("")),
    Slip("wrong terminal", _TERMINAL, another(_TERMINAL)),
    Slip("wrong head", _HEAD, another(_HEAD)),
    Slip("marked head", _HEAD, one_of("?§", "!§", "_§", "%override §", "%extend §", "§.2")),
    Slip("wrong operator", r"[?*+]", one_of("?", "*", "+", "§?", "~2", "")),
    Slip("optional word", rf"(?<= ){WORD}(?=\s)", one_of("[§]", "§?", "§*", "[§] [§]")),
    Slip("added alias", r"(?m)(?<=[\w\"/)])$", one_of(" -> other", " -> OTHER")),
    Slip("broken line", r"(?<=\S) (?=\S)", one_of("\n    ")),
    Slip("wrong pattern", _IN_PATTERN, one_of("(§", "§)", "(§)?", "*§", "[§", "(?i)§", "§\\")),
    Slip("wrong escape", r'(?<=")[^"\s]+(?=")', one_of("\\§", "§\\", "\\x§", "\\u§", "")),
)


def refusal(text: str) -> str:
    """Why Lark cannot make its default parser."""
    try:
        with warnings.catch_warnings(action="ignore"):
            lark.Lark(text)
    except Exception as error:  # Some faults end in an assertion or in an error of `re`.
        return " ".join(f"{type(error).__name__}: {error}".split())[:160]
    return ""


if __name__ == "__main__":
    command(refusal, SLIPS)()
