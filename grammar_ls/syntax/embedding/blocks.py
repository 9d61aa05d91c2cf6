"""The parts of a document that hold grammar text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from grammar_ls.syntax.embedding.evidence import Sketch, sketch
from grammar_ls.syntax.expressions import Span

_WORD = re.compile(r"[\\&]?[^\W_]++")
_POSTFIX = re.compile(r"[?*+']++(?=[\s)\]}|;,\\&<$]|\Z)")
_LIKE_NOTATION = re.compile(r"[|()\[\]{}*+?;#<>]|\|\||//|\.\.\.?|\[\]|\(\)|\{\}|/\*|\*/")


class Markup(Enum):
    NONE = auto()
    MARKDOWN = auto()
    HTML = auto()
    LATEX = auto()


class Face(Enum):
    """How a piece of markup looks, which may tell what kind of symbol it is."""

    PLAIN = auto()
    BOLD = auto()
    CODE = auto()
    LAYOUT = auto()
    """No symbol is written, but the layout implies an arrow or a bar, as a new bullet does."""
    ASIDE = auto()
    """The same, with prose in it."""


class Atom(NamedTuple):
    """A piece of markup, such as `\\text{id}`, and the shorter plain text that it stands for."""

    span: Span
    plain: str
    face: Face = Face.PLAIN

    @property
    def is_implied(self) -> bool:
        return self.face in (Face.LAYOUT, Face.ASIDE)


@dataclass(frozen=True)
class Row:
    """One line of the grammar's plain text.

    A formula may have several in one line of the document. A rule whose layout implies its bars is
    one row over many lines.
    """

    span: Span
    plain: str
    """As long as the span."""
    outer: Span
    """What goes when the row is removed."""
    joint: str
    """What stands between this row's text and that of a new row after it."""
    markup: Markup = Markup.NONE
    atoms: tuple[Atom, ...] = ()
    remark: Span | None = None
    """The closing mark and the prose after it, which stay with this row."""

    @property
    def is_laid_out(self) -> bool:
        return any(atom.is_implied for atom in self.atoms)

    def with_atoms(self, text: str, atoms: Iterable[Atom]) -> Row:
        ordered = tuple(sorted(atoms, key=lambda atom: atom.span))
        return replace(self, plain=padded(text, self.span, ordered), atoms=ordered)


@dataclass(frozen=True)
class Block:
    """A fence, a formula or a run of lines."""

    start: int
    """The start of its first line, which may be an opening mark."""
    end: int
    rows: tuple[Row, ...]
    tag: str = ""
    is_fenced: bool = False

    @property
    def lines(self) -> list[str]:
        return [row.plain for row in self.rows if row.plain.strip()]

    @cached_property
    def sketch(self) -> Sketch:
        return sketch(self.lines)


def padded(text: str, span: Span, atoms: tuple[Atom, ...]) -> str:
    """The text of a span with each atom's plain text in its place, filled up with spaces."""
    if not atoms:
        return text[span[0] : span[1]]
    parts, done = [], span[0]
    for (start, end), plain, _ in atoms:
        # A name stays where it is written, so that underlines and clicks find it.
        name = re.search(r"[^\W_]+", plain)
        words = _WORD.finditer(text[start:end]) if name else ()
        found = next((word for word in words if name and word[0] == name[0]), None)
        shift = found.start() - name.start() if name and found else 0
        shift = max(0, min(shift, end - start - len(plain)))
        parts += [text[done:start], (" " * shift + plain).ljust(end - start)]
        done = end
    whole = list("".join([*parts, text[done : span[1]]]))
    for atom, following in zip_longest(atoms, atoms[1:]):
        # A postfix that touches its symbol must still do so, or it would be a terminal.
        end = atom.span[1]
        if following and following.span[0] == end:
            postfix = _POSTFIX.fullmatch(following.plain)
        else:
            postfix = _POSTFIX.match(text, end, span[1])
        if postfix and atom.plain and not atom.is_implied:
            last = end - span[0]
            first = next(at for at in range(last, 0, -1) if whole[at - 1] != " ")
            whole[first : last + len(postfix[0])] = postfix[0] + " " * (last - first)
    return "".join(whole)


def plain_text(text: str, atoms: Iterable[Atom]) -> str:
    """A whole text with each atom's plain text in its place, and no padding."""
    parts, done = [], 0
    for (start, end), plain, _ in atoms:
        parts += [text[done:start], plain or " "]
        done = end
    return " ".join("".join([*parts, text[done:]]).split())


def as_terminal(plain: str) -> str:
    """A sign that is set off in bold or as code is a terminal, even if it looks like notation."""
    return f'"{plain}"' if _LIKE_NOTATION.fullmatch(plain) else plain
