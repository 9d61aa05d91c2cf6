"""The `Grammar` file of CPython up to 3.8, of lib2to3 and of parso."""

import re

_QUOTED = r""" "(?:\\.|[^"\\\n])*+"? | '(?:\\.|[^'\\\n])*+'? """


def recognizes(text: str, arrow: str) -> bool:
    """Whether each line outside brackets is `name: ...`, with only pgen's signs and quotes."""
    if arrow != ":":
        return False
    plain = re.sub(rf"(?x) (?=['\"\#]) (?: {_QUOTED} | \#[^\n]*+ )", _as_pgen_word, text)
    if "'" not in text or not re.search(r"[\[*+]", plain):
        return False
    depth = rules = strays = 0
    for line in filter(str.strip, plain.split("\n")):
        head = re.match(r"(?:[a-z_]|[A-Z][a-z])\w*+:", line)
        rules += bool(head)
        body = line[head.end() :] if head else line
        strays += bool(not (head or depth > 0) or re.search(r"[^\w\s()\[\]|*+]", body))
        depth = (0 if head else depth) + sum(map(body.count, "([")) - sum(map(body.count, ")]"))
    return 20 * strays < rules and bool(re.search(r"\b[A-Z]{2,}\b", plain))


def _as_pgen_word(match: re.Match[str]) -> str:
    return "" if match[0][0] == "#" else " x "
