"""GBNF, the grammars that constrain sampling in llama.cpp."""

import re


def recognizes(text: str, arrow: str) -> bool:
    """Whether there is a `root`, a character class, and no sign that GBNF lacks."""
    if arrow != "::=" or not re.search(r"(?m)^[ \t]*+root[ \t]*+::=", text):
        return False
    pieces = re.compile(r'"(?:\\.|[^"\\\n])*+"?|\[(?:\\.|[^\]\\\n])*+\]?|#(?!x[0-9A-F])[^\n]*+')
    rest = re.sub(r"::=|\{[\d, ]++\}|< >", "", pieces.sub(" ", text))
    classes = [piece for piece in pieces.findall(text) if piece[0] == "["]
    if re.search(r"[^\w\s()|*+?.-]|\s-\s", rest) or any("#x" in piece for piece in classes):
        return False
    return any(re.match(r"\[\^|.*(?:\\|a-z|A-Z|\d-9)", piece) for piece in classes)
