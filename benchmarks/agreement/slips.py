"""The mistakes that a person makes while typing or editing a grammar, in any notation."""

import re
from collections.abc import Callable, Iterator, Sequence
from random import Random
from string import ascii_lowercase
from typing import NamedTuple

Change = Callable[[str, str, Random], str]
"""From a piece of a grammar and its whole text to what is written instead."""

WORD = r"[A-Za-z_]\w*"
MARK = r"[^\w\s]"
LINE = r"(?m)^.*\S.*\n"


class Slip(NamedTuple):
    name: str
    pattern: str
    """The pieces of text at which it can happen."""
    change: Change


class Mutant(NamedTuple):
    text: str
    slip: str
    """What was done and where, for a person who looks into a disagreement."""


def one_of(*templates: str) -> Change:
    """Writes one of the templates, in which `§` stands for the piece."""
    return lambda piece, _, random: random.choice(templates).replace("§", piece)


def misspelt(word: str, _: str, random: Random) -> str:
    at = random.randrange(len(word))
    before, letter, after = word[:at], word[at], word[at + 1 :]
    other = random.choice(ascii_lowercase.upper() if letter.isupper() else ascii_lowercase)
    typed = ("", letter * 2, other)
    swapped = before + after[:1] + letter + after[1:]
    return random.choice([swapped, *(before + keys + after for keys in typed)])


def another(pattern: str) -> Change:
    """Writes some other piece of the same kind from the same text."""
    return lambda _, text, random: random.choice([m[0] for m in re.finditer(pattern, text)])


COMMON_SLIPS = (
    Slip("misspelt word", WORD, misspelt),
    Slip("wrong case", WORD, lambda word, _, random: word.swapcase()),
    Slip("wrong word", WORD, another(WORD)),
    Slip("lost word", WORD, one_of("")),
    Slip("doubled word", WORD, one_of("§ §")),
    Slip("lost mark", MARK, one_of("")),
    Slip("doubled mark", MARK, one_of("§§")),
    Slip("wrong mark", MARK, another(MARK)),
    Slip("lost line", LINE, one_of("")),
    Slip("doubled line", LINE, one_of("§§")),
    Slip("lost space", r"(?<=\S) +(?=\S)", one_of("")),
    Slip("wrong quotes", r"'[^'\n]*'", lambda piece, _, random: f'"{piece[1:-1]}"'),
    Slip("wrong quotes", r'"[^"\n]*"', lambda piece, _, random: f"'{piece[1:-1]}'"),
)


def mutants(text: str, slips: Sequence[Slip], count: int, seed: int | str) -> Iterator[Mutant]:
    """Up to `count` different texts, each one slip away. Every kind of slip is equally likely."""
    random, seen = Random(seed), {text}
    places = [(slip, found) for slip in slips if (found := list(re.finditer(slip.pattern, text)))]
    for _ in range(10 * count if places else 0):
        slip, found = random.choice(places)
        piece = random.choice(found)
        written = slip.change(piece[0], text, random)
        changed = text[: piece.start()] + written + text[piece.end() :]
        if changed not in seen:
            seen.add(changed)
            line = text.count("\n", 0, piece.start()) + 1
            yield Mutant(changed, f"line {line}, {slip.name}: {piece[0]!r} to {written!r}")
            if len(seen) > count:
                return
