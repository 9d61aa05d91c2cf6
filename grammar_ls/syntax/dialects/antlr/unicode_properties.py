"""The Unicode properties of `\\p{…}`, from the tables of the `backrefs` package."""

import re
from functools import lru_cache

from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.escapes import Escapes
from grammar_ls.syntax.expressions import NOWHERE

_CLASS = Escapes("", "(?!)")
_WITHOUT_TABLE = re.compile(
    r"(?i)emoji(?:n?rk|presentation=\w+)|(?:rgi|basic)_emoji\w*|ep|nfk?[cd]_?inert|segstart"
    r"|segment_starter|(?:case_)?sensitive"
    r"|(?:[lt]ccc|(?:lead|trail)_canonical_combining_class)=\w+"
)
"""ANTLR's own properties for emoji, and those that only the ICU library has."""


@lru_cache(maxsize=256)
def unicode_property(name: str) -> Ranges:
    """The characters with a property, or none if it is not known here."""
    # Loaded here, because few grammars need it.
    from backrefs.uniprops import get_unicode_property

    name = re.sub(r"[\s_^-]", "", name.lower())
    key, _, value = name.partition("=")
    # A script's name alone means its own characters, and not those that it shares with others.
    for query in [(key, value)] if value else [("gc", key), ("sc", key), (key, None)]:
        try:
            return _CLASS.ranges(get_unicode_property(*query), NOWHERE)
        except ValueError:
            continue
    return ()


def is_property(name: str) -> bool:
    return bool(unicode_property(name) or _WITHOUT_TABLE.fullmatch(name))
