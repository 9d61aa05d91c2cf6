"""Which dialect a text is in, if any.

A file name is believed unless the content speaks against it. With no such name, a text is claimed
only on marks that the BNF family does not have.
"""

import re
from collections import Counter
from importlib import import_module
from pathlib import PurePath

from grammar_ls.syntax.dialects import antlr, fa, yacc
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import ReadOptions

DIALECTS = tuple(notation for notation, traits in TRAITS.items() if traits.is_dialect)

_BY_SUFFIX = {suffix: dialect for dialect in DIALECTS for suffix in TRAITS[dialect].suffixes}
_SAMPLE = 60_000
"""Characters that are looked at, except for yacc's `%%`, which may follow a long prologue."""

_HEAD = re.compile(
    r"^[ \t]*+(?:(?P<bracketed><[^<>\n]++>)|[?!]{0,2}\w[\w.'-]*?(?:\{[\w, ]*+\}[.\d]*+)?)"
    r"[ \t]*+(?:\n[ \t]*+)?(?P<arrow>::=|:=|->|→|=>|=|:)",
    re.MULTILINE,
)


def detect(text: str, options: ReadOptions) -> Notation | None:
    """The dialect of a text, or None for BNF, EBNF and textbook grammars."""
    if options.notation is not None:
        return options.notation if options.notation in DIALECTS else None
    named = _named(options)
    if named in (None, Notation.YACC) and yacc.has_sections(text):
        return Notation.YACC
    sample = text[:_SAMPLE].removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if named is Notation.FA:
        return None if fa.has_rules(sample) else named
    if not named and not options.is_plain and fa.has_moves(sample):
        return Notation.FA
    if antlr.has_header(sample):
        return Notation.ANTLR
    if len(text) > _SAMPLE:
        sample = sample[: sample.rfind("\n") + 1]
    heads = Counter(
        "other" if head["bracketed"] else head["arrow"] for head in _HEAD.finditer(sample)
    )
    if named:
        arrow = TRAITS[named].usual_style.arrow
        if 4 * heads[arrow] >= heads.total():
            return Notation.YACC if arrow == ":" and yacc.has_sections(text) else named
    return _by_content(sample, heads.most_common(1)[0][0]) if heads else None


def is_certain(text: str, options: ReadOptions, dialect: Notation) -> bool:
    """Whether more than the look of the rules speaks for the dialect that was detected."""
    if dialect is _named(options):
        return True
    if dialect is Notation.YACC:
        return yacc.has_sections(text) and yacc.recognizes(text, ":")
    return dialect is Notation.ANTLR and antlr.has_header(text[:_SAMPLE].removeprefix("\ufeff"))


def _named(options: ReadOptions) -> Notation | None:
    """The dialect that the editor's language or the file's suffix names."""
    by_language = next((n for n in DIALECTS if n == options.language_id), None)
    return by_language or _BY_SUFFIX.get(PurePath(options.file_name).suffix.lower())


def _by_content(text: str, arrow: str) -> Notation | None:
    for dialect in DIALECTS:
        if import_module(f"{__package__}.{dialect}").recognizes(text, arrow):
            return dialect
    return None
