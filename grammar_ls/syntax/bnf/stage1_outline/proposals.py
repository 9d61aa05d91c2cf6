"""What stage 1 tells the user: its doubts with their rivals, and what its audit found."""

import re
from collections import Counter
from collections.abc import Iterable

from grammar_ls.base.english import listed
from grammar_ls.syntax.bnf.doubts import UNLIKELY, Doubt, Rival
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Guess, Pin

_AS_PROSE = Pin("Read such lines as prose", "loose-lines", "prose")
_AS_BODY = Pin("Read such lines as part of the rule above", "loose-lines", "body")
_MOST_LINES = 5
_MOST_OTHER_ARROWS = 2


def about_loose_lines(lines: list[Span], code: str) -> list[Doubt]:
    if not lines:
        return []
    number = _line_numbers(code, lines[:1])
    which = f"Line {number} was" if len(lines) == 1 else f"Line {number} and others like it were"
    prose = Rival(_AS_PROSE, f"{which} read as prose, not as part of the rule above.")
    body = Rival(_AS_BODY, f"{which} read as part of the rule above, not as prose.")
    return [Doubt("Unclear lines", lines[0], (prose, body))]


def about_comments(marks: frozenset[str], doubtful: dict[str, Span]) -> list[Doubt]:
    """`doubtful` has a comment for each mark that could as well be a terminal."""
    if not doubtful:
        return []
    shown = _shown(doubtful)
    taken = Rival(
        Pin(f"Read {shown} as the start of a comment", "comments", _value(marks)),
        f"{shown} was read as the start of a comment, not as a terminal.",
    )
    others = (
        Rival(
            Pin(f"Read `{mark}` as a terminal", "comments", _value(marks - {mark})),
            f"`{mark}` was read as a terminal, not as the start of a comment.",
        )
        for mark in doubtful
    )
    return [Doubt("Comments", min(doubtful.values()), (taken, *others))]


def about_arrows(rules: list[RawRule], passed_over: list[RawRule]) -> list[Doubt]:
    """`passed_over` has the lines that begin like a rule, but were not taken for one."""
    taken = frozenset(rule.arrow for rule in rules)
    others = Counter(head.arrow for head in passed_over).most_common(_MOST_OTHER_ARROWS)
    choices = [taken, *(taken | {arrow} for arrow, _ in others)]
    choices += [frozenset([arrow]) for arrow, count in others if 2 * count >= len(rules)]
    if not taken or len(set(choices)) < 2:
        return []
    rivals = (
        Rival(
            _arrows_pin(arrows),
            f"Each line that starts with a name and {_shown(arrows, 'or')} was read as a rule.",
            UNLIKELY,
        )
        for arrows in dict.fromkeys(choices)
    )
    return [Doubt("Arrows", passed_over[0].arrow_span, tuple(rivals))]


def about_odd_arrow(arrow: str, first: RawRule) -> Guess:
    if arrow == " ":
        message = "The rules have no arrow, so the first word of each line was read as its name."
        return Guess(message, first.name_span, (Pin("Keep this reading", "arrows", "space"),))
    message = f"The first `{arrow}` of each line was read as an arrow."
    return Guess(message, first.arrow_span, (_arrows_pin([arrow]),))


def about_lost_lines(lines: list[Span], code: str, arrows: list[Doubt]) -> list[Guess]:
    if not lines:
        return []
    which = _line_numbers(code, lines)
    if len(lines) == 1:
        message = f"Line {which} was not read, but it looks like a rule or a part of one."
    else:
        message = f"Lines {which} were not read, but they look like rules or parts of rules."
    first = code[slice(*lines[0])]
    ways = [
        rival.pin
        for doubt in arrows
        for rival in doubt.rivals[1:2]
        if any(arrow in first for arrow in rival.pin.value.split(","))
    ]
    return [Guess(message, lines[0], (_AS_PROSE, *ways))]


def about_swallowed_lines(lines: list[Span], code: str) -> list[Guess]:
    if not lines:
        return []
    which = _line_numbers(code, lines)
    if len(lines) == 1:
        message = f"Line {which} was read as part of the rule above, although it is not indented."
    else:
        message = f"Lines {which} were read as parts of the rules above, but are not indented."
    advice = "To start a new rule, write its name and an arrow at the start of the line."
    return [Guess(f"{message}\n{advice}", lines[0], (_AS_BODY,))]


def about_second_grammar(rule: RawRule | None, code: str) -> list[Guess]:
    if not rule:
        return []
    message = (
        f"A second grammar seems to start at line {_line_numbers(code, [rule.name_span])}, but its"
        " rules were added to those above.\nKeep one grammar in each file."
    )
    return [Guess(message, rule.name_span, (Pin("Keep this reading", "loose-lines", "prose"),))]


def about_joined_name(rule: RawRule) -> Guess:
    message = (
        f"`{rule.key}` was read as one name. If it is several symbols, this grammar is not"
        " context-free, and the results do not hold for it."
    )
    pin = Pin(f"Read `{rule.key}` as one name", "spacing", "compact")
    return Guess(message, rule.name_span, (pin,))


def _arrows_pin(arrows: Iterable[str]) -> Pin:
    title = f"Read each line with a name and {_shown(arrows, 'or')} as a rule"
    return Pin(title, "arrows", _value(arrows))


def _shown(marks: Iterable[str], word: str = "and") -> str:
    return f" {word} ".join(f"`{mark}`" for mark in sorted(marks))


def _value(marks: Iterable[str]) -> str:
    quoted = (f'"{mark}"' if re.search(r"[ <,]", mark) else mark for mark in sorted(marks))
    return ",".join(quoted) or "none"


def _line_numbers(code: str, lines: list[Span]) -> str:
    numbers = [str(code.count("\n", 0, start) + 1) for start, _ in lines[:_MOST_LINES]]
    more = [f"{len(lines) - _MOST_LINES} more"] * (len(lines) > _MOST_LINES)
    return listed(numbers + more, most=None)
