"""What the looks of a grammar's symbols mean. Only all its rows together show that."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grammar_ls.syntax.embedding.blocks import Atom, Block, Face, Row
from grammar_ls.syntax.embedding.evidence import ARROW, HEAD, name_of

_IN_SQUARE_BRACKETS = re.compile(
    rf"\[\s*+(\{{)?(?P<name>[^\W\d][\w'-]*+(?: [\w-]++){{0,3}})(?(1)\}})\s*+"
    r"(?:(?P<postfix>[*+?])\s*+)?\]"
    rf"(?P<as_head>(?=\s*+(?:{ARROW}|:?=)))?"
)
_QUOTED = re.compile(r""""[^"]++"|(?<![\w'])'[^']++'""")
_INDEXED = re.compile(r"(?![A-Z]_)(?P<name>[^\W_]++)_[\dijkn]")
_FEWEST_BARS = 3


def with_square_names(text: str, rows: Sequence[Row]) -> tuple[Row, ...]:
    """The rows with `<name>` for `[name]`, if that is how the rules write their heads."""
    starts = (_IN_SQUARE_BRACKETS.match(one.plain.lstrip()) for one in rows)
    if not any(start and start["as_head"] is not None for start in starts):
        return tuple(rows)
    return tuple(_with_angle_brackets(text, one) for one in rows)


def _with_angle_brackets(text: str, row: Row) -> Row:
    def in_angle_brackets(found: re.Match[str]) -> str:
        return f"<{found['name']}>{'' if found['as_head'] == '' else found['postfix'] or ''}"

    atoms, offset = list(row.atoms), row.span[0]
    for found in _IN_SQUARE_BRACKETS.finditer(row.plain):
        start, end = offset + found.start(), offset + found.end()
        met = [atom for atom in atoms if atom.span[0] < end and start < atom.span[1]]
        start = min([start, *(atom.span[0] for atom in met)])
        end = max([end, *(atom.span[1] for atom in met)])
        whole = " ".join(row.plain[start - offset : end - offset].split())
        is_alone = whole == " ".join(found[0].split())
        plain = in_angle_brackets(found) if is_alone else found.re.sub(in_angle_brackets, whole)
        atoms = [*(atom for atom in atoms if atom not in met), Atom((start, end), plain)]
    return row.with_atoms(text, atoms)


def with_faces_read(text: str, blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The blocks of a grammar, where what is set off as a terminal is in quotes."""
    rows = [row for block in blocks for row in block.rows]
    changed: dict[Atom, str] = {}
    for face in (Face.BOLD, Face.CODE):
        if atoms := [atom for row in rows for atom in row.atoms if atom.face is face]:
            changed |= _terminals(rows, atoms) | _bars(text, rows, set(atoms))

    changed |= _without_indices(rows)

    def read(row: Row) -> Row:
        if changed.keys().isdisjoint(row.atoms):
            return row
        atoms = (atom._replace(plain=changed.get(atom, atom.plain)) for atom in row.atoms)
        return row.with_atoms(text, atoms)

    return tuple(replace(block, rows=tuple(map(read, block.rows))) for block in blocks)


def _without_indices(rows: list[Row]) -> dict[Atom, str]:
    """In `e → e_1 + e_2`, the subscripts only tell two uses of a rule apart."""
    atoms = [
        (atom, found["name"])
        for row in rows
        for atom in row.atoms
        if (found := _INDEXED.fullmatch(atom.plain))
    ]
    names = {name_of(head) for row in rows if atoms and (head := HEAD.match(row.plain))}
    return {atom: name for atom, name in atoms if name in names and atom.plain not in names}


def _terminals(rows: list[Row], atoms: list[Atom]) -> dict[Atom, str]:
    """The atoms of one face in quotes, if it marks terminals and bare ones could be misread."""
    heads = [(row.span[0] + head.end(), head) for row in rows if (head := HEAD.match(row.plain))]
    names = {name_of(head) for _, head in heads}
    ends = {at for end, head in heads for at in range(end - len(head[0]), end)}
    words = [re.findall(r"[\w'-]+", atom.plain) for atom in atoms]
    named = sum(not names.isdisjoint(some) for some in words)
    if any(re.fullmatch(ARROW, atom.plain) and atom.span[0] in ends for atom in atoms):
        return {atom: atom.plain.strip('"') for atom in atoms}  # It marks the notation.
    if any(atom.span[0] in ends for atom in atoms) or 3 * named > len(atoms):
        return {}
    if not named and not any(_QUOTED.search(row.plain) for row in rows):
        return {}
    return {
        atom: f"'{atom.plain}'" if '"' in atom.plain else f'"{atom.plain}"'
        for atom, some in zip(atoms, words, strict=True)
        if not _QUOTED.fullmatch(atom.plain)
        and " " not in atom.plain
        and (len(some) == 1 or names.isdisjoint(some))
        and not re.fullmatch(r"[εϵλ]|epsilon|empty|\[.+\].?|<\w.*>", atom.plain)
    }


def _bars(text: str, rows: list[Row], atoms: set[Atom]) -> dict[Atom, str]:
    """Where most rules have a `|` that is set off and no other, that is the bar and no terminal."""
    bars = [
        [
            atom
            for atom in row.atoms
            if atom in atoms
            and atom.plain == '"|"'
            and text[atom.span[0] - 1].isspace()
            and text[atom.span[1] : atom.span[1] + 1].isspace()
        ]
        for row in rows
        if "|" not in row.plain.replace('"|"', "")
    ]
    count = sum(map(bool, bars))
    is_bar = count >= _FEWEST_BARS and 2 * count > len(rows)
    return {atom: "|" for some in bars for atom in some if is_bar}
