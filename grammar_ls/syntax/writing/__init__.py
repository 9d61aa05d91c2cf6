"""Rules to text: one writer per notation, and the edits that bring a file's rules up to date."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.writing.bnf import (
    BnfWriter,
    IsoWriter,
    TextbookWriter,
    W3cWriter,
    WirthWriter,
)
from grammar_ls.syntax.writing.writer import Writer

_BNF_FAMILY: dict[Notation, type[Writer]] = {
    Notation.TEXTBOOK: TextbookWriter,
    Notation.BNF: BnfWriter,
    Notation.ISO: IsoWriter,
    Notation.WIRTH: WirthWriter,
    Notation.W3C: W3cWriter,
}


class _Writers(Mapping[Notation, type[Writer]]):
    """The writer of each notation. That of a dialect is loaded when first needed."""

    def __getitem__(self, notation: Notation) -> type[Writer]:
        module = f"grammar_ls.syntax.dialects.{notation}.writer"
        return _BNF_FAMILY.get(notation) or import_module(module).WRITER

    def __iter__(self) -> Iterator[Notation]:
        return iter(Notation)

    def __len__(self) -> int:
        return len(Notation)


WRITERS = _Writers()
