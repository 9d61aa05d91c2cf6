"""Full-width and typeset marks, and the plain ones that they stand for."""

import re
import unicodedata

_LOOKALIKES = {
    " ": "\u00a0\u3000\ufeff\u200b\u202f\u2002\u2003\u2009\u2028\u2029\x85\f\v\x1a\0",
    "<": "⟨〈\u2329‹﹤",
    ">": "⟩〉\u232a›﹥",
    "|": "∣│¦丨❘┃︱",
    '"': "“”„",
    "'": "‘’′´ʹʼ",
    ":": "∶",
    "*": "∗",
    "-": "−",
    "…": "⋯",
    "→": "⟶⇒⟹⇨↦⟼➔➝➞➜⇾⭢🡪\uf0ae\uf0e0",
}
PLAIN_MARKS = {
    **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},
    **{other: plain for plain, others in _LOOKALIKES.items() for other in others},
}
_NOT_PLAIN = re.compile(f"[{''.join(PLAIN_MARKS)}]")


def with_plain_marks(text: str) -> str:
    """The text with `(` for `（`, `|` for `∣` and so on. It keeps its length."""
    return _NOT_PLAIN.sub(lambda match: PLAIN_MARKS[match[0]], text)


def appearance(name: str) -> str:
    """The same for names that a reader would mix up: `S'` and `S′`, `S''` and `S″`, `A1`, `A₁`."""
    if name.isascii():
        return name
    return with_plain_marks(unicodedata.normalize("NFKC", with_plain_marks(name)))
