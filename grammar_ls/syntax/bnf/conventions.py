"""How one file writes its grammar: every choice that holds for the file as a whole.

Reading starts from the defaults and the user's pins, and each stage fills in what it detects.
A pinned field is never overwritten, so any convention can be forced to another value:

    read_under(text, conventions.with_pins(terminator=""))
"""

from collections import defaultdict
from typing import Any, NamedTuple

from grammar_ls.syntax.bnf.normalization import normalize
from grammar_ls.syntax.bnf.quirks.other_tools import OtherTool
from grammar_ls.syntax.directives import MARK, Directive, read_directives
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Pin

EBNF = frozenset({Notation.ISO, Notation.WIRTH, Notation.W3C})
BRACKET_ROLES = {"[": "option", "{": "loop", "(": "group"}
"""The word that `brackets=` has for each opener."""


class Conventions(NamedTuple):
    notation: Notation | None = None
    """The notation that the user named, if any."""
    pinned: frozenset[str] = frozenset()
    """The fields that detection leaves alone."""
    directive_keys: frozenset[str] = frozenset()
    """The keys that the `grammar-ls:` comment sets. No guess is reported about them."""
    is_settled: bool = False
    """The whole file has been read, so what a part of it suggests changes nothing."""

    # Stage 1: the outline
    tool: OtherTool | None = None
    """The parser generator whose file this is, if it has no reader of its own."""
    comment_marks: frozenset[str] = frozenset()
    """What may open a comment. Each such mark is still judged where it stands."""
    has_escapes: bool = False
    """A backslash in a string escapes the next character."""
    loose_lines_are_body: bool = False
    """A line under a rule that could be prose or symbols goes on with the rule."""
    arrows: frozenset[str] = frozenset()
    """If pinned, the only marks that may follow the name of a rule. A space stands for none."""
    arrow: str = "::="
    """The commonest arrow."""

    # Stage 2: scanning
    is_angled: bool = False
    """Names are written as `<name>`."""
    mixes_in_angles: bool = False
    """The heads are bare, but bodies write some of their names as `<name>`."""
    is_quoted: bool = False
    """Terminals are in quotes."""
    quotes_words: bool = False
    """Keywords are in quotes, so a bare word is hardly one."""
    unquoted_marks: str = ""
    """Those of `( + * - . ,` that the file never quotes, so that they may be bare terminals."""
    spells_controls: bool = False
    """`"\\n"` is a line end, even if a backslash escapes nothing elsewhere."""
    writes_postfixes: bool = False
    """Beside quoted terminals, the file writes `x?`, `x*` or `x+`."""
    trusts_last_mark: bool = False
    """The commonest final `;` or `.` is the terminator, however few rules have it."""
    terminator: str = ""
    other_terminators: str = ""
    """Further marks that end a rule where they stand last, such as `,` in a list of rules."""
    lines_are_alternatives: bool = False
    """A line break does the work of a bar, as in the C and Java standards."""

    # Stage 3: symbols
    other_bars: tuple[str, ...] = ()
    """What separates alternatives beside `|`: `/`, `||`, or the `!` of ISO EBNF."""
    has_commas: bool = False
    """Commas stand between the symbols of a sequence, as in ISO EBNF."""
    has_long_names: bool = False
    """Words with no comma between them are one name, even if it has no rule."""
    is_compact: bool = False
    """Bare words are split into symbols, so that `aSb` is `a S b`."""
    splits_every_word: bool = False
    """Where no symbols are spaced, even a word that shows no sign of being several is split."""
    is_tight: bool = False
    """Names are single letters and symbols touch, as in `E->E+T`, even with no word to split."""
    empty_signs: frozenset[str] = frozenset()
    """The words and marks that mean the empty string, in lower case."""
    leading_bar_is_layout: bool = False
    """A `|` before the first alternative does not make an empty alternative."""

    # Stage 4: operators
    punctuation_is_ebnf: bool = False
    """All bare punctuation has its EBNF meaning. If not, the next two fields say which has."""
    prefix_marks: str = ""
    """Those of `?`, `*` and `+` that stand before their operands, as in ABNF."""
    plus_joins: bool = False
    """A `+` with a space on both sides stands between symbols, and repeats nothing."""
    allows_postfixes: bool = True
    """A bare `?`, `*` or `+` after a symbol may be an operator."""
    bracket_operators: frozenset[str] = frozenset()
    """Those of `(`, `[` and `{` that open a group, an option or a loop."""
    braces_only_group: bool = False
    """`{ a | b }` is a choice, and no loop."""

    # The audit
    vouched_terminals: frozenset[str] = frozenset()
    """Text that looks like notation, but that the user has said is read right."""

    def with_pins(self, **values: Any) -> Conventions:
        """A copy in which these fields are fixed."""
        return self._replace(pinned=self.pinned.union(values), **values)

    def with_setting(self, pin: Pin) -> Conventions:
        """A copy that is pinned as if the file's comment had this setting too."""
        return _with_directives(self, read_directives(f"{MARK} {pin.key}={pin.value}"))

    def with_detected(self, **values: Any) -> Conventions:
        """A copy with these values, except in the fields that are pinned."""
        if self.is_settled:
            return self
        return self._replace(**{k: v for k, v in values.items() if k not in self.pinned})

    @property
    def has_textbook_arrow(self) -> bool:
        return self.arrow[-1] in ">→" and ":" not in self.arrow

    @property
    def may_be_compact(self) -> bool:
        """Neither brackets nor quotes show where a symbol ends."""
        return not (self.is_angled or self.is_quoted)


def pinned_conventions(notation: Notation | None, directives: tuple[Directive, ...]) -> Conventions:
    """The conventions that the user has fixed, before anything is detected."""
    return _with_directives(Conventions(notation), directives)


def _with_directives(conventions: Conventions, directives: tuple[Directive, ...]) -> Conventions:
    given: dict[str, set[str]] = defaultdict(set)
    for directive in directives:
        given[directive.key].update(normalize(value.text) for value in directive.values)
    pins: dict[str, object] = {}
    if values := given.get("comments"):
        pins["comment_marks"] = frozenset(values)
    if values := given.get("arrows"):
        pins["arrows"] = frozenset(" " if value == "space" else value for value in values)
    if values := given.get("loose-lines"):
        pins["loose_lines_are_body"] = "body" in values
    if values := given.get("last-mark"):
        pins["trusts_last_mark"] = "terminator" in values
        if "terminal" in values:
            pins["terminator"] = ""
    if values := given.get("spacing"):
        pins["splits_every_word"] = True
        if "spaced" in values:
            pins["is_compact"] = pins["is_tight"] = False
        elif "compact" in values:
            pins["is_compact"] = True
    if values := given.get("bar"):
        pins["other_bars"] = tuple(sorted(values - {"|"}))
    if values := given.get("empty"):
        pins["empty_signs"] = frozenset(value.casefold() for value in values if value)
    if values := given.get("as-written"):
        pins["vouched_terminals"] = frozenset(values)
    if values := given.get("leading-bar"):
        pins["leading_bar_is_layout"] = "empty" not in values
    if values := given.get("postfix"):
        pins["allows_postfixes"] = "terminals" not in values
        pins["plus_joins"] = False
    if values := given.get("brackets"):
        pins["bracket_operators"] = frozenset(o for o in "[{(" if BRACKET_ROLES[o] in values)
        if "terminals" in values:
            pins["punctuation_is_ebnf"] = False
    keys = conventions.directive_keys.union(key for key, values in given.items() if values)
    return conventions._replace(directive_keys=keys).with_pins(**pins)
