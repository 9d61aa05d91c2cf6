"""Rules to text: one writer a notation, and the edits that bring a file's rules up to date."""

from __future__ import annotations

from grammar_ls.syntax.tree import Notation
from grammar_ls.syntax.writing.bnf import (
    BnfWriter,
    IsoWriter,
    TextbookWriter,
    W3cWriter,
    WirthWriter,
)
from grammar_ls.syntax.writing.characters import AbnfWriter, GbnfWriter
from grammar_ls.syntax.writing.generators import AntlrWriter, LarkWriter, PgenWriter, YaccWriter
from grammar_ls.syntax.writing.writer import Writer

WRITERS: dict[Notation, type[Writer]] = {
    Notation.TEXTBOOK: TextbookWriter,
    Notation.BNF: BnfWriter,
    Notation.ISO: IsoWriter,
    Notation.WIRTH: WirthWriter,
    Notation.W3C: W3cWriter,
    Notation.YACC: YaccWriter,
    Notation.ABNF: AbnfWriter,
    Notation.GBNF: GbnfWriter,
    Notation.LARK: LarkWriter,
    Notation.ANTLR: AntlrWriter,
    Notation.PGEN: PgenWriter,
}
