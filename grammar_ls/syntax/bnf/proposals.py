"""The rivals for each convention of the bodies, and what to tell the user about them."""

from grammar_ls.base.english import listed
from grammar_ls.syntax.bnf.conventions import BRACKET_ROLES, Conventions
from grammar_ls.syntax.bnf.doubts import AS_LIKELY, CLOSE, RULED_OUT, Doubt, Rival
from grammar_ls.syntax.bnf.raw_rules import Lexeme, RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import is_strong_arrow
from grammar_ls.syntax.bnf.stage3_symbols.bars import OtherBar
from grammar_ls.syntax.bnf.stage3_symbols.compact import Split
from grammar_ls.syntax.bnf.stage3_symbols.empties import Sign
from grammar_ls.syntax.directives import as_value
from grammar_ls.syntax.tree import Pin

_PAIRS = {"[": "`[ ]`", "{": "`{ }`", "(": "`( )`"}
# With this many uses, a reading is no longer a guess.
_ENOUGH_POSTFIXES = 3
_ENOUGH_TERMINATORS = 5


def about_brackets(
    taken: list[str], doubtful: dict[str, Lexeme], braces_group: bool
) -> list[Doubt]:
    """`taken` has the openers read as operators, and `doubtful` a use of each guessed one."""
    if not doubtful:
        return []
    meanings = {"[": "an option", "{": "a group" if braces_group else "a loop", "(": "a group"}

    def rival(operators: list[str]) -> Rival:
        terminals = [_PAIRS[opener] for opener in doubtful if opener not in operators]
        parts = [f"{_PAIRS[o]} as {meanings[o]}" for o in doubtful if o in operators]
        how = listed(parts + [f"{listed(terminals, most=None)} as terminals"] * bool(terminals))
        value = ",".join(role for opener, role in BRACKET_ROLES.items() if opener in operators)
        message = (
            f"A bracket without quotes can be a terminal or EBNF. This file was read with {how}."
        )
        return Rival(Pin(f"Read {how}", "brackets", value or "terminals"), message, CLOSE)

    sure = [opener for opener in taken if opener not in doubtful]
    rivals = dict.fromkeys([rival(taken), rival(sure), rival([*sure, *doubtful])])
    if "[" in doubtful:  # Loops and groups say little about `a [ i ]`.
        rivals[rival([opener for opener in taken if opener != "["])] = None
    first = min(doubtful.values(), key=lambda token: token.start)
    return [Doubt("Brackets", first.span, tuple(rivals))]


def about_empties(signs: list[Sign]) -> list[Doubt]:
    if not signs:
        return []
    taken = [sign for sign in signs if sign.is_taken]
    # The sign in question: one that was taken on a guess, else one that was passed over.
    sign = min(signs, key=lambda sign: (sign.is_sure, not sign.is_taken))
    others = [other for other in taken if other is not sign]

    def value(signs: list[Sign]) -> str:
        return ",".join(as_value(sign.text) for sign in signs) or '""'

    handicap = RULED_OUT if sign.is_sure else AS_LIKELY if sign.is_taken else CLOSE
    empty = Rival(
        Pin(f"Read `{sign.text}` as the empty string", "empty", value([*others, sign])),
        f"`{sign.text}` was read as the empty string, because it always stands alone.",
        handicap,
    )
    terminal = Rival(
        Pin(f"Read `{sign.text}` as a terminal", "empty", value(others)),
        f"`{sign.text}` was read as a terminal, but it is used like a sign for the empty string.",
        handicap,
    )
    rivals = (empty, terminal) if sign.is_taken else (terminal, empty)
    return [Doubt("Sign for empty", sign.first_use.span, rivals)]


def about_splits(splits: list[Split], is_compact: bool) -> list[Doubt]:
    """`splits` has the words that were split, or that would be in compact text."""
    if not splits:
        return []
    split = min(splits, key=lambda split: split.handicap)
    word, parts = split.token.text, " ".join(split.parts)
    compact = Rival(
        Pin("Split words into symbols", "spacing", "compact"),
        f"`{word}` was read as `{parts}`, because this file writes symbols with no spaces between"
        " them.",
        split.handicap,
    )
    spaced = Rival(
        Pin("Read each word as one symbol", "spacing", "spaced"),
        f"`{word}` was read as one symbol, not as `{parts}`.",
        split.handicap,
    )
    return [Doubt("Spacing", split.token.span, (compact, spaced)[:: 1 if is_compact else -1])]


def about_bars(other: OtherBar | None, taken: tuple[str, ...]) -> list[Doubt]:
    if other is None:
        return []
    mark = other.first_use.text
    rest = [bar for bar in taken if bar != mark]
    bar = Rival(
        Pin(f"Read `{mark}` as a bar between alternatives", "bar", ",".join([*rest, mark])),
        f"`{mark}` was read as a bar between alternatives, not as a terminal.",
        other.handicap,
    )
    terminal = Rival(
        Pin(f"Do not read `{mark}` as a bar", "bar", ",".join(rest) or "|"),
        f"`{mark}` was not read as a bar between alternatives, though it could be one.",
        other.handicap,
    )
    return [Doubt("Bar", other.first_use.span, (bar, terminal)[:: 1 if mark in taken else -1])]


def about_leading_bars(bars: list[Lexeme]) -> list[Doubt]:
    if not bars:
        return []
    layout = Rival(
        Pin("Read a leading `|` as layout", "leading-bar", "layout"),
        "A `|` before a rule's first alternative was ignored. For an empty alternative, write `ε`.",
    )
    empty = Rival(
        Pin("Read a leading `|` as an empty alternative", "leading-bar", "empty"),
        "A `|` at the start of a rule was read as the end of an empty alternative, not as layout.",
    )
    return [Doubt("Leading bar", bars[0].span, (layout, empty))]


def about_postfixes(postfixes: list[Lexeme]) -> list[Doubt]:
    if not postfixes:
        return []
    shown = listed([f"`{mark}`" for mark in dict.fromkeys(token.text for token in postfixes)])
    operators = Rival(
        Pin(f"Read {shown} after a symbol as an operator", "postfix", "operators"),
        f"This file was read with {shown} after a symbol as EBNF, not as terminal text.",
    )
    terminals = Rival(
        Pin(f"Read {shown} after a symbol as a terminal", "postfix", "terminals"),
        f"This file was read with {shown} after a symbol as terminal text, not as EBNF.",
        CLOSE if len(postfixes) < _ENOUGH_POSTFIXES else RULED_OUT,
    )
    return [Doubt("Marks after a symbol", postfixes[0].span, (operators, terminals))]


def about_terminators(rules: list[RawRule], conventions: Conventions) -> list[Doubt]:
    """Where terminals are bare, a few statements may all happen to end in `;`."""
    if mark := conventions.terminator:
        ends = [rule.terminator for rule in rules if rule.terminator]
        is_usual = len(ends) == len(rules) and (mark == "." or len(ends) >= _ENOUGH_TERMINATORS)
        is_sure = conventions.is_quoted or not is_strong_arrow(conventions.arrow) or is_usual
    else:
        last = [token for rule in rules for token in rule.tokens[-1:] if token.text in (";", ".")]
        mark = last[0].text if last else ""
        ends = [token.span for token in last if token.text == mark]
        is_sure = len(ends) < 2 or 3 * len(ends) < 2 * len(rules)
    if not ends:
        return []
    handicap = RULED_OUT if is_sure else AS_LIKELY if conventions.terminator else CLOSE
    terminator = Rival(
        Pin(f"Read a final `{mark}` as the end of the rule", "last-mark", "terminator"),
        f"A final `{mark}` was read as the end of its rule, not as a terminal.",
        handicap,
    )
    terminal = Rival(
        Pin(f"Read a final `{mark}` as a terminal", "last-mark", "terminal"),
        f"A final `{mark}` was read as a terminal, not as the end of its rule.",
        handicap,
    )
    rivals = (terminator, terminal) if conventions.terminator else (terminal, terminator)
    return [Doubt("End of a rule", ends[0], rivals)]
